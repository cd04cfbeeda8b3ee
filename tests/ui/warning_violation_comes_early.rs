#![deny(deprecated)]

use monic::monitor;

pub struct File {
    protocol: monic::AtomicMonitor<FileMonitor>,
}

#[monitor(ltl = "G(close -> X G !(read | close))", field = protocol)]
impl File {
    fn read(&self) {}
    fn close(&self) {}
}

fn main() {}
