use monic::ltl_monitor;

ltl_monitor!(Delay = "G(a -> X[4] b)", max_states = 8);

fn main() {}
