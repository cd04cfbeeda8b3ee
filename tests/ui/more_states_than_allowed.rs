use monic::ltl_monitor;

ltl_monitor!(Delay = "G(a -> X X X X b)", max_states = 8);

fn main() {}
