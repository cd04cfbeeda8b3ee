use monic::{Monitor, monitor};

#[monitor(ltl = "G(door_opn -> speed == 0)")]
struct Lift {
    door_open: bool,
    speed: u32,
}

fn main() {
    LiftMonitor::new().step(&Lift { door_open: true, speed: 0 });
}
