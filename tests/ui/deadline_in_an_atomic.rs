use monic::{AtomicMonitor, ltl_monitor};

ltl_monitor!(Prompt = "G(request -> F[..50ms] reply)");

static SHARED: Option<AtomicMonitor<Prompt>> = None;

fn main() {}
