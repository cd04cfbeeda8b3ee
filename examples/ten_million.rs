//! Streams ten million objects through the paper's φ6. The pool drops each one as soon as it is
//! satisfied or can never reach a verdict; a map of monitors keeps them all.
//!
//! Run it with `--release`.

use std::alloc::System;
use std::collections::HashMap;

use monic::{Monitor, Pool, ltl_monitor};
use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};

#[global_allocator]
static HEAP: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

ltl_monitor!(Phi6 = "G F r | (!n -> X !b)", allow(non_monitorable, irrelevant));

/// An object's second event comes this many objects after its first.
const DELAY: u64 = 1_000;

fn heap() -> usize {
    let stats = HEAP.stats();
    stats.bytes_allocated - stats.bytes_deallocated
}

/// Feeds `objects` objects two events each, and samples the live objects and the heap five times.
fn stream(
    objects: u64,
    mut step: impl FnMut(u64, bool, Phi6Input) -> usize,
) -> [(usize, usize); 5] {
    let (mut rng, base) = (fastrand::Rng::with_seed(6), heap());
    let mut input = || Phi6Input { r: rng.bool(), n: rng.bool(), b: rng.bool() };
    let mut ids = DELAY..;
    [(); 5].map(|()| {
        let mut live = 0;
        for id in ids.by_ref().take(objects as usize / 5) {
            step(id, true, input());
            live = step(id - DELAY, false, input());
        }
        (live, heap().saturating_sub(base))
    })
}

fn compare(objects: u64) {
    let mut pool = Pool::<u64, Phi6>::new();
    let dropping = stream(objects, |id, is_new, input| {
        if is_new {
            pool.start(id);
        }
        pool.step(&id, input);
        pool.len()
    });
    let mut map = HashMap::<u64, Phi6>::new();
    let keeping = stream(objects, |id, _, input| {
        map.entry(id).or_default().step(input);
        map.len()
    });

    println!("   objects  pool: live   heap bytes   map: live   heap bytes");
    for (fifth, ((live, bytes), (kept, kept_bytes))) in (1..).zip(dropping.into_iter().zip(keeping))
    {
        println!("{:>10}{live:>12}{bytes:>13}{kept:>12}{kept_bytes:>13}", fifth * objects / 5);
        assert!(live <= DELAY as usize && bytes < 40_000);
    }
    println!("{:?}", pool.stats());
}

fn main() {
    compare(10_000_000);
}

#[test]
fn the_heap_stays_flat() {
    compare(100_000);
}
