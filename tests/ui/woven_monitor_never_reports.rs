use monic::monitor;

pub struct File {
    protocol: monic::AtomicMonitor<FileMonitor>,
}

#[monitor(ltl = "F close", field = protocol, events(read))]
impl File {
    fn read(&self) {}
    fn close(&self) {}
}

fn main() {}
