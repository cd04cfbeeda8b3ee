use monic::monitor;

#[monitor(ltl = "G {speed +}")]
struct Lift {
    door_open: bool,
    speed: u32,
}

fn main() {}
