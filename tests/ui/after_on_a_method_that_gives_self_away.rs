use monic::monitor;

pub struct File {
    protocol: monic::AtomicMonitor<FileMonitor>,
}

#[monitor(ltl = "G(close -> X G !read)", field = protocol, after(close))]
impl File {
    fn read(&self) {}
    fn close(self, closed: &mut Vec<Self>) {
        closed.push(self);
    }
}

fn main() {}
