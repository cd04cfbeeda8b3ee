use monic::monitor;

pub struct File {
    protocol: monic::AtomicMonitor<FileMonitor>,
}

#[monitor(ltl = "G(clse -> X G !read)", field = protocol)]
impl File {
    fn read(&self) {}
    fn close(&self) {}
}

fn main() {}
