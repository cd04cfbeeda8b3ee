use monic::{Monitor, ltl_monitor};

ltl_monitor!(Safe = "G a");

fn main() {
    Safe::new().step(true);
}
