use monic::ltl_monitor;

ltl_monitor!(Safe = "G a", allow(irelevant));

fn main() {}
