use monic::monitor;

#[monitor(ltl = "G(overheatd -> result == 0)")]
fn throttle(overheated: bool) -> u8 {
    u8::from(!overheated)
}

fn main() {}
