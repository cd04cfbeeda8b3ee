use monic::ltl_monitor;

ltl_monitor!(Safe = "G a", expect = "negativ");

fn main() {}
