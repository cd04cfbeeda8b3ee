use monic::ltl_monitor;

ltl_monitor!(Io, rules(opened = "!read W open", closed = "G(open -> F close)"));

fn main() {}
