use monic::ltl_monitor;

ltl_monitor!(Missing, hoa = "no/such.hoa");

fn main() {}
