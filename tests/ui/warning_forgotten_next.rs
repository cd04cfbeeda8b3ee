#![deny(deprecated)]

use monic::ltl_monitor;

ltl_monitor!(Locking = "G(lock -> !lock W unlock)", events(lock, unlock));

fn main() {}
