use monic::ltl_monitor;

ltl_monitor!(Session, regex = "open (read*)^w", events(open, read));

fn main() {}
