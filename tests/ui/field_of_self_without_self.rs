use monic::{Watch, monitor};

struct File {
    size: usize,
    rules: Watch<FileMonitor>,
}

#[monitor(ltl = "G(read -> n <= size)", field = rules)]
impl File {
    fn read(&self, n: usize) {}
}

fn main() {}
