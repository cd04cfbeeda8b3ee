use monic::ltl_monitor;

ltl_monitor!(Safe = "G a", on_violation = handle);

fn handle() {}

fn main() {}
