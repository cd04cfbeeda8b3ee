//! What pools allocate. The allocator counts for the whole process, so this is one test.

use std::alloc::System;

use monic::monitor;
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static HEAP: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

#[monitor(ltl = "G !fail", keys(group, name), creation(open), disposal(close))]
enum Job {
    Open { group: u8, name: String },
    Touch { group: u8, name: String },
    Tick { group: u8 },
    Fail { name: String },
    Close { group: u8 },
}

fn held(region: &Region<System>) -> usize {
    region.change().bytes_allocated.saturating_sub(region.change().bytes_deallocated)
}

#[test]
fn only_creation_allocates_and_an_emptied_pool_gives_its_memory_back() {
    let name = || "7".to_owned();
    let events = [
        Job::Touch { group: 1, name: name() },
        Job::Tick { group: 1 },
        Job::Fail { name: name() },
        Job::Close { group: 1 },
    ];
    let mut pool = JobMonitorPool::new();
    let since_empty = Region::new(HEAP);
    for number in 0..10_000 {
        pool.step(Job::Open { group: u8::from(number > 0), name: number.to_string() });
    }
    let (full, since_full) = (held(&since_empty), Region::new(HEAP));
    assert_eq!(events.iter().map(|event| pool.step(event).len()).sum::<usize>(), 1);
    assert_eq!(
        (since_full.change().allocations, since_full.change().reallocations, pool.len()),
        (0, 0, 1)
    );

    pool.step(Job::Open { group: 0, name: name() });
    assert!(held(&since_empty) < full / 100);
    assert_eq!(pool.step(Job::Fail { name: name() }).len(), 1);
    pool.step(Job::Close { group: 0 });
    assert_eq!((pool.len(), held(&since_empty)), (0, 0));
}
