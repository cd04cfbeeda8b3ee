use monic::monitor;

#[monitor(ltl = "G(open -> X !close)", keys(c, e), creation(open))]
enum Io {
    Open { c: u64 },
    Close { c: u64, e: u64 },
}

fn main() {}
