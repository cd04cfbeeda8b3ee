use monic::ltl_monitor;

ltl_monitor!(Valid = "F p | G !p");

fn main() {}
