use monic::{Monitor, ltl_monitor};

ltl_monitor!(Soon = "G(ask -> F[0..3] answer)");

fn main() {
    let _ = Soon::new().finish();
}
