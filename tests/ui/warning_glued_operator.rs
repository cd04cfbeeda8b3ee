#![deny(deprecated)]

use monic::ltl_monitor;

ltl_monitor!(Glued = "G(req -> Fack)");

fn main() {}
