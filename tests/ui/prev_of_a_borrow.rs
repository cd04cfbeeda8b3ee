use monic::monitor;

#[monitor(ltl = "G(put -> key > prev(key))")]
enum Log<'a> {
    Put { key: &'a str },
}

fn main() {}
