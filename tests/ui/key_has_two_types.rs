use monic::monitor;

#[monitor(ltl = "G(open -> X !close)", keys(c))]
enum Io {
    Open { c: u64 },
    Close { c: String },
}

fn main() {}
