#![deny(deprecated)]

use monic::ltl_monitor;

ltl_monitor!(Quiet = "G !err & G(req -> F ack)");

fn main() {}
