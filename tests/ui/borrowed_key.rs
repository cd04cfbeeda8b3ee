use monic::monitor;

#[monitor(ltl = "G(open -> X !close)", keys(c))]
enum Io<'a> {
    Open { c: &'a str },
    Close { c: &'a str },
}

fn main() {}
