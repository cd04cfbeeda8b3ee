#![deny(deprecated)]

use monic::ltl_monitor;

ltl_monitor!(Lamps = "G(red | amber xor green)");

fn main() {}
