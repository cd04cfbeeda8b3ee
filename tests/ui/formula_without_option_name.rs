use monic::monitor;

#[monitor("G door_open")]
struct Lift {
    door_open: bool,
    speed: u32,
}

fn main() {}
