use monic::monitor;

pub struct File {
    protocol: monic::AtomicMonitor<FileMonitor>,
}

#[monitor(ltl = "!read W open", field = protocol, after(open))]
impl File {
    fn read(&self) {}
    fn open() -> std::sync::Mutex<Self> {
        Self { protocol: Default::default() }.into()
    }
}

fn main() {}
