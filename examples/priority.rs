//! The paper's Figure 1: one monitor for each pair of a component and an event.

use monic::{Report, SharedPool, monitor, observe};

#[monitor(ltl = "(r && <>u) -> ((!b && !u) U n) U u", name = Priority,
          keys(c, e), creation(r), on_satisfaction = log, on_violation = alarm)]
enum Bus {
    R { c: u64, e: u64 },
    U { c: u64, e: u64 },
    B { e: u64 },
    N { c: u64, e: u64 },
}

static PRIORITY: SharedPool<PriorityPool> = SharedPool::new();

fn log(report: &Report<(u64, u64)>) {
    let (c, e) = report.key();
    println!("component {c} had priority for event {e}");
}

fn alarm(report: &Report<(u64, u64)>) {
    let (c, e) = report.key();
    println!("component {c} was passed over for event {e}, found at {}", report.location());
}

#[observe(PRIORITY, after = Bus::R { c, e })]
fn reg_component(c: u64, e: u64) {}

#[observe(PRIORITY, after = Bus::U { c, e })]
fn unreg_component(c: u64, e: u64) {}

#[observe(PRIORITY, before = Bus::B { e })]
fn broadcast(e: u64) {}

#[observe(PRIORITY, after = Bus::N { c, e })]
fn notify(c: u64, e: u64) {}

fn main() {
    reg_component(1, 10);
    reg_component(2, 20);

    notify(1, 10);
    unreg_component(1, 10);

    // Everybody hears of event 20 before component 2 does.
    broadcast(20);
    notify(2, 20);
    unreg_component(2, 20);

    let stats = PRIORITY.stats();
    assert_eq!((stats.satisfied, stats.violated, PRIORITY.len()), (1, 1, 0));
}

#[test]
fn reports_both_verdicts() {
    main();
}
