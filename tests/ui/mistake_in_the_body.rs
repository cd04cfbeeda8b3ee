use monic::monitor;

pub struct File {
    protocol: monic::AtomicMonitor<FileMonitor>,
}

#[monitor(ltl = "G(close -> X G !read)", field = protocol, after(read))]
impl File {
    fn read(&self) -> u8 {
        let count: u8 = "three";
        count
    }
    fn close(&self) {}
}

fn main() {}
