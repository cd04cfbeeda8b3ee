use monic::monitor;

pub struct File {
    protocol: monic::AtomicMonitor<FileMonitor>,
}

#[monitor(ltl = "G(close -> X G !read)", field = protocol)]
impl File {
    fn read(&self) {}
    fn close(&self) {}
}

mod writing {
    #[super::monitor(ltl = "!write W open", field = protocol)]
    impl super::File {
        fn open(&self) {}
        fn write(&self) {}
    }
}

fn main() {}
