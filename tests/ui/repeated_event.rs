use monic::ltl_monitor;

ltl_monitor!(Use = "G !read", events(read, open, read));

fn main() {}
