use monic::ltl_monitor;

ltl_monitor!(Phi5 = "G(r -> !u U n)", expect = "neutral");

fn main() {}
