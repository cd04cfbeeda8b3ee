use monic::ltl_monitor;

ltl_monitor!(Io, rules("!read W open", "G(close -> X G !read)"));

fn main() {}
