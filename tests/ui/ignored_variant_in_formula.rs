use monic::monitor;

#[monitor(ltl = "!read W open", ignore(Open))]
enum Io {
    Open,
    Read,
    Close,
}

fn main() {}
