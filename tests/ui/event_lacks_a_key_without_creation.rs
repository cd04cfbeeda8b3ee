use monic::monitor;

#[monitor(ltl = "G(open -> X !close)", keys(c, e))]
enum Io {
    Open { c: u64, e: u64 },
    Close { e: u64 },
}

fn main() {}
