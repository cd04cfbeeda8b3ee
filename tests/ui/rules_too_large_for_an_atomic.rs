use monic::{AtomicMonitor, ltl_monitor};

ltl_monitor!(
    Nine,
    rules(a = "G a", b = "G b", c = "G c", d = "G d", e = "G e", f = "G f", g = "G g", h = "G h", i = "G i")
);

static SHARED: Option<AtomicMonitor<Nine>> = None;

fn main() {}
