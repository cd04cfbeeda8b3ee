use monic::monitor;

pub struct File {
    protocol: monic::AtomicMonitor<FileMonitor>,
}

#[monitor(ltl = "G(close -> X G !read)", field = protocol, after(close))]
impl File {
    fn read(&self) {}
    fn close(self) -> std::io::Result<()> {
        self.read();
        self.finish(true)
    }
}

impl File {
    fn finish(self, _flush: bool) -> std::io::Result<()> {
        Ok(())
    }
}

fn main() {}
