use monic::ltl_monitor;

ltl_monitor!(Session, regex = "open read* close", events(open, read, close));

fn main() {}
