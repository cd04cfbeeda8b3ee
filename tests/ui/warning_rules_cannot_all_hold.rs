#![deny(deprecated)]

use monic::ltl_monitor;

ltl_monitor!(Fan, rules(cools = "G(hot -> fan)", quiet = "G(hot -> !fan)", warms = "F hot"));

fn main() {}
