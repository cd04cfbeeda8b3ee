use monic::monitor;

#[monitor(ltl = "G door_open", ignore(speed))]
struct Lift {
    door_open: bool,
    speed: u32,
}

fn main() {}
