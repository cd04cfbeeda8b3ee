#![deny(deprecated)]

use monic::monitor;

pub struct File {
    protocol: monic::AtomicMonitor<FileMonitor>,
}

#[monitor(ltl = "G(close -> X G !write)", field = protocol, events(raed, end))]
impl File {
    fn read(&self) {}
    fn send(&self) {}
    fn write(&self) {}
    fn close(&self) {}
}

#[monitor(ltl = "!write W open", events(opne))]
enum Io {
    Open,
    Write,
}

#[monitor(ltl = "!write W open", events(opens), allow(ambiguous_name))]
enum Meant {
    Open,
    Write,
}

fn main() {}
