use monic::ltl_monitor;

ltl_monitor!(Broken = "G(a -> X b)
    & G(c -> X d");

fn main() {}
