//! What pools allocate. The allocator counts for the whole process, so this is one test.

use std::alloc::System;
use std::time::Duration;

use monic::{Pool, monitor};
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
fn pools_hold_little_memory() {
    // The harness allocates on its own thread just after it starts a test.
    std::thread::sleep(Duration::from_millis(300));
    only_creation_allocates_and_an_emptied_pool_gives_its_memory_back();
    an_object_takes_at_most_forty_bytes_even_as_others_come_and_go();
}

fn an_object_takes_at_most_forty_bytes_even_as_others_come_and_go() {
    const LIVE: u64 = 3_000;
    let (mut pool, region) = (Pool::<u64, JobMonitor>::new(), Region::new(HEAP));
    for key in 0..20 * LIVE {
        pool.start(key);
        pool.remove(&key.wrapping_sub(LIVE));
        assert!(pool.len() < 500 || held(&region) <= 40 * (pool.len() + 1));
    }
    assert!(region.change().allocations < 200);

    let newest = 20 * LIVE - 1;
    (19 * LIVE..newest).for_each(|key| _ = pool.remove(&key));
    pool.start(0);
    assert!(held(&region) < 1_000);
    (1..100).for_each(|key| _ = pool.start(key));
    (0..100).chain([newest]).for_each(|key| _ = pool.remove(&key));
    assert_eq!(held(&region), 0);

    pool.start(0);
    let region = Region::new(HEAP);
    (0..100).for_each(|key| _ = (pool.remove(&key), pool.start(key + 1)));
    assert_eq!(region.change().allocations, 0);
}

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
