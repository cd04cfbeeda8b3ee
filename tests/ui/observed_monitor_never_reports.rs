use monic::{AtomicMonitor, ltl_monitor, observe};

ltl_monitor!(Safe = "F good", events(good, bad));
static SAFE: AtomicMonitor<Safe> = AtomicMonitor::new();

#[observe(SAFE, before = SafeInput::Good)]
fn run() {}

fn main() {}
