use monic::ltl_monitor;

ltl_monitor!(Phi6 = "G F r | (!n -> X !b)");

fn main() {}
