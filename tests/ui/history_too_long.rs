use monic::ltl_monitor;

ltl_monitor!(Quiet = "G !error", history = 5000);

fn main() {}
