use monic::monitor;

#[monitor(ltl = "G(door_open -> !speed)")]
struct Lift {
    door_open: bool,
    speed: u32,
}

fn main() {}
