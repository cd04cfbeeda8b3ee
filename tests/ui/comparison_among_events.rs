use monic::ltl_monitor;

ltl_monitor!(Use = "G(read -> size > 0)", events(open, read));

fn main() {}
