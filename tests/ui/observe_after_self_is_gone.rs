use monic::{monitor, observe};

pub struct File {
    protocol: FileMonitor,
}

#[monitor(ltl = "!read W open", field = protocol, events(open))]
impl File {
    fn read(&mut self) {}
}

impl File {
    #[observe(self.protocol, after = FileMonitorInput::Open)]
    fn open(self) {
        drop(self);
    }
}

fn main() {}
