use monic::ltl_monitor;

ltl_monitor!(Io, rules(opened = "!read W open", opened = "G(close -> X G !read)"));

fn main() {}
