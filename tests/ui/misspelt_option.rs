use monic::ltl_monitor;

ltl_monitor!(Safe = "G a", on_violaton = handle);

fn handle(_: &monic::Report) {}

fn main() {}
