use monic::monitor;

#[monitor(ltl = "G a")]
trait Kept {}

impl Kept for () {}

fn main() {}
