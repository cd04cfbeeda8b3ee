use monic::ltl_monitor;

ltl_monitor!(Clash = "G !read_all", events(read_all, ReadAll));

fn main() {}
