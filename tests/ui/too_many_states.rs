use monic::ltl_monitor;

ltl_monitor!(Delay = "G(a -> X X X X X X X X X X X X X X X X X X X X X X X X X X X X X X X X X X X X X X X X b)");

fn main() {}
