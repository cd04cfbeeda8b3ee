use monic::{AtomicMonitor, ltl_monitor, observe};

ltl_monitor!(Safe = "G !bad", events(good, bad));
static SAFE: AtomicMonitor<Safe> = AtomicMonitor::new();

#[observe(SAFE, before = 3_u8)]
fn run() {}

fn main() {}
