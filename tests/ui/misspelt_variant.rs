use monic::monitor;

#[monitor(ltl = "!read W opn")]
enum Io {
    Open,
    Read,
    Close,
}

fn main() {}
