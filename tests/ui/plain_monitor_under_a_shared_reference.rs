use monic::{monitor, observe};

pub struct File {
    protocol: FileMonitor,
}

#[monitor(ltl = "G(close -> X G !read)", field = protocol)]
impl File {
    fn read(&self) {}
    fn close(&self) {}
}

impl File {
    #[observe(self.protocol, before = FileMonitorInput::Read)]
    fn peek(self: std::sync::Arc<Self>) {}
}

fn main() {}
