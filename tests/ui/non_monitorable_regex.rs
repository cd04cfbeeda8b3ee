use monic::ltl_monitor;

ltl_monitor!(Often, regex = "(.* a)^w");

fn main() {}
