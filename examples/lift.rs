//! A struct as a snapshot: a lift controller that opens its door one tick too early.

use monic::{Monitor, Verdict, monitor};

#[monitor(ltl = "G(door_open -> speed == 0) & G(floor != target -> F[0..20] floor == target)")]
#[derive(Debug, Default)]
struct Lift {
    floor: u32,
    target: u32,
    speed: u32,
    door_open: bool,
}

impl Lift {
    fn tick(&mut self) {
        let distance = self.target.abs_diff(self.floor);
        self.speed = if distance > 1 { 2 } else { self.speed.saturating_sub(1).max(distance) };
        if distance > 0 {
            self.floor = if self.target > self.floor { self.floor + 1 } else { self.floor - 1 };
        }
        // The bug: having arrived is not the same as having stopped.
        self.door_open = self.floor == self.target;
    }
}

fn main() {
    let (mut lift, mut monitor) = (Lift { target: 3, ..Lift::default() }, LiftMonitor::new());
    let caught = (1..=10).find(|_| {
        lift.tick();
        monitor.step(&lift) == Verdict::False
    });
    println!("violated at tick {}: {lift:?}", caught.expect("the bug shows"));
    assert!(lift.door_open && lift.speed > 0);
}

#[test]
fn catches_the_bug() {
    main();
}
