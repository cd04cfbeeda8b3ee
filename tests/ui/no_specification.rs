use monic::monitor;

#[monitor(events(a, b))]
struct Nothing;

fn main() {}
