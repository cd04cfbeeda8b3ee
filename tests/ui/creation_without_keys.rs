use monic::monitor;

#[monitor(ltl = "!read W open", creation(open))]
enum Io {
    Open,
    Read,
    Close,
}

fn main() {}
