#![deny(deprecated)]

use monic::ltl_monitor;

ltl_monitor!(Io, rules = include_str!("file.monic"));

fn main() {}
