use monic::monitor;

#[monitor(ltl = "G ready")]
const fn start(ready: bool) -> bool {
    ready
}

fn main() {}
