use monic::monitor;

#[monitor(ltl = "G(read -> count <= size)")]
enum Io {
    Open { size: u64 },
    Read { count: u64 },
}

fn main() {}
