use monic::monitor;

#[monitor(ltl = "G(open -> X !close)", keys(c), creation(open))]
enum Io {
    Open { c: u64 },
    Close(u64),
}

fn main() {}
