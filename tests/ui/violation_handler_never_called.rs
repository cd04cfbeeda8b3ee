use monic::ltl_monitor;

ltl_monitor!(Phi3 = "r -> F u", on_violation = handle);

fn handle(_: &monic::Report) {}

fn main() {}
