use monic::monitor;

mod door {
    pub struct Door(DoorMonitor);

    #[super::monitor(ltl = "!pass W open", field = 0, vis = pub(self))]
    impl Door {
        pub fn open(&mut self) {}
        pub fn pass(&mut self) {}
    }
}

use door::{DoorMonitor, DoorMonitorInput};

#[monitor(ltl = "G a", vis = pub(crate))]
struct Misplaced;

fn main() {}
