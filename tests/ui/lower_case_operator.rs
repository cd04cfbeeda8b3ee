use monic::ltl_monitor;

ltl_monitor!(Broken = "a u b");

fn main() {}
