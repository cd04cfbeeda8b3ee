use monic::ltl_monitor;

ltl_monitor!(Safe = "G a", regex = "a^w");

fn main() {}
