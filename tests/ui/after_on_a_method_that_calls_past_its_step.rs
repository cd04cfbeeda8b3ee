use monic::monitor;

pub struct File {
    protocol: monic::AtomicMonitor<FileMonitor>,
}

#[monitor(ltl = "G(close -> X G !read)", field = protocol, after(close))]
impl File {
    fn read(&self) {}
    fn close(self, drains: bool) {
        if drains {
            self.read();
            drop(self);
        }
    }
}

fn main() {}
