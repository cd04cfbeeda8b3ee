use monic::{Watch, monitor};

struct File {
    rules: Watch<FileMonitor>,
}

#[monitor(ltl = "G(write -> F close)", finite, field = rules, after(close if result))]
impl File {
    fn write(&self) {}

    fn close(self) -> bool {
        drop(self);
        true
    }
}

fn main() {}
