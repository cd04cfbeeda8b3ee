use monic::monitor;

pub struct File {
    protocol: monic::AtomicMonitor<FileMonitor>,
}

#[monitor(ltl = "G(close -> X G !read)", field = protocol)]
impl File {
    fn read() {}
    fn close(&self) {}
}

fn main() {}
