use monic::ltl_monitor;

ltl_monitor!(Phi4 = "G(r -> !u U n)", on_satisfaction = handle);

fn handle(_: &monic::Report) {}

fn main() {}
