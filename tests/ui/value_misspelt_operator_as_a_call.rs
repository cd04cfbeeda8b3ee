use monic::ltl_monitor;

ltl_monitor!(Safe = "alwyas(ready)");

fn main() {}
