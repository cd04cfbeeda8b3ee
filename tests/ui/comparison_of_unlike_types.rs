use monic::monitor;

#[monitor(ltl = "G(write -> len <= 4096 & seq >= len)")]
enum Io {
    Write { len: usize, seq: u64 },
    Flush,
}

fn main() {}
