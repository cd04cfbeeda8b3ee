use monic::ltl_monitor;

ltl_monitor!(Past = "Y ready");

fn main() {}
