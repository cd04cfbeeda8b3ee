use monic::monitor;

pub struct File {
    protocol: monic::AtomicMonitor<FileMonitor>,
}

type Handle = Box<File>;

#[monitor(ltl = "!read W open", field = protocol, after(open))]
impl File {
    fn read(&self) {}
    fn open() -> Handle {
        Box::new(Self { protocol: Default::default() })
    }
}

fn main() {}
