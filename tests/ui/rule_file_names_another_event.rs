use monic::monitor;

#[monitor(rules = include_str!("file.monic"))]
enum Io {
    Open,
    Read,
    Closed,
}

fn main() {}
