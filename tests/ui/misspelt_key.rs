use monic::monitor;

#[monitor(ltl = "G(open -> X !close)", keys(clent))]
enum Io {
    Open { client: u64 },
    Close { client: u64 },
}

fn main() {}
