use monic::ltl_monitor;

ltl_monitor!(Slow = "F[0..4000000000] p");

fn main() {}
