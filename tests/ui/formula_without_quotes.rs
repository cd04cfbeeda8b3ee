use monic::ltl_monitor;

ltl_monitor!(Bare = G a);

fn main() {}
