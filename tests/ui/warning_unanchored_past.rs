#![deny(deprecated)]

use monic::ltl_monitor;

ltl_monitor!(Past = "grant -> O request");

fn main() {}
