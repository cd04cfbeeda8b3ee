use monic::ltl_monitor;

ltl_monitor!(Use = "G(close -> X G !raed)", events(open, read, close));

fn main() {}
