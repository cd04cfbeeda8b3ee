#![deny(deprecated)]

use monic::ltl_monitor;

ltl_monitor!(Safe = "G powered -> G braking");

fn main() {}
