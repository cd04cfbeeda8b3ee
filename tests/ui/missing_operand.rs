use monic::{Monitor, ltl_monitor};

ltl_monitor!(Broken = "G(a -> & b)");

fn main() {
    Broken::new().step(BrokenInput { a: true, b: true });
}
