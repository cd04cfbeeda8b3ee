use monic::monitor;

#[monitor(ltl = "G(put -> key > prev(key))")]
enum Log {
    Put { key: String },
}

fn main() {}
