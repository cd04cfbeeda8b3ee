//! The cost of a keyed step, beside `std`'s `HashMap` and a hand-written `match`.

mod support;

use std::alloc::System;
use std::collections::HashMap;
use std::hint::black_box;

use monic::{Pool, monitor};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};
use support::race;

#[global_allocator]
static HEAP: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const LENGTH: usize = 1 << 21;

#[monitor(ltl = "G(r -> !u U n)", name = Notified, keys(id), creation(r))]
#[derive(Clone, Copy)]
enum Event {
    R { id: u64 },
    U { id: u64 },
    N { id: u64 },
}

impl Event {
    fn id(self) -> u64 {
        let (Self::R { id } | Self::U { id } | Self::N { id }) = self;
        id
    }
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Idle,
    Waiting,
    Violated,
}

fn by_hand(state: State, event: Event) -> State {
    match (state, event) {
        (State::Violated, _) | (State::Waiting, Event::U { .. }) => State::Violated,
        (_, Event::R { .. }) => State::Waiting,
        _ => State::Idle,
    }
}

/// Random events that violate nothing, whatever state the objects start a round in.
fn trace(keys: u64) -> Vec<Event> {
    let (mut rng, mut idle) = (fastrand::Rng::with_seed(4), vec![false; keys as usize]);
    let event = |_| {
        let id = rng.u64(..keys);
        let event = [Event::R { id }, Event::N { id }, Event::U { id }]
            [rng.usize(..2 + usize::from(idle[id as usize]))];
        idle[id as usize] = !matches!(event, Event::R { .. });
        event
    };
    (0..LENGTH).map(event).collect()
}

fn keyed_step(keys: u64) {
    let events = trace(keys);
    let mut map: HashMap<_, _> = (0..keys).map(|id| (id, State::Idle)).collect();
    let mut generated = NotifiedPool::new();
    (0..keys).for_each(|id| _ = generated.step(Event::R { id }));
    let (region, mut pool) = (Region::new(HEAP), Pool::<u64, Notified>::new());
    (0..keys).for_each(|id| _ = pool.start(id));
    let bytes =
        (region.change().bytes_allocated - region.change().bytes_deallocated) as f64 / keys as f64;

    let region = Region::new(HEAP);
    let [by_map, by_pool, by_generated] = race(
        LENGTH,
        [
            &mut || {
                events.iter().for_each(|&event| {
                    let state = map.get_mut(&event.id()).unwrap();
                    *state = by_hand(*state, event);
                    assert!(*state != State::Violated);
                })
            },
            &mut || {
                events.iter().for_each(|event| {
                    assert!(
                        pool.step(&event.id(), event)
                            .is_some_and(|verdict| verdict != monic::Verdict::False)
                    )
                })
            },
            &mut || events.iter().for_each(|event| assert!(generated.step(event).is_empty())),
        ],
    );
    let allocations = region.change().allocations + region.change().reallocations;
    println!(
        "| {keys} | {by_map:.1} | {by_pool:.1} | {:.2} | {by_generated:.1} | {:.2} | {bytes:.1} | {allocations} |",
        by_pool / by_map,
        by_generated / by_map
    );
}

#[monitor(ltl = "G(ping -> X !ping) | G !close", keys(group, id), creation(open), disposal(close))]
enum Member {
    Open { group: u64, id: u64 },
    Ping { group: u64 },
    Close { group: u64, id: u64 },
}

fn filled(objects: u64, group: impl Fn(u64) -> u64) -> MemberMonitorPool {
    let mut pool = MemberMonitorPool::new();
    (0..objects).for_each(|id| _ = pool.step(Member::Open { group: group(id), id }));
    pool
}

/// The same 100 groups of 10 objects, or the same 1,000 objects, in pools of growing size.
fn indexes() {
    let mut grouped = [10_000, 100_000, 1_000_000].map(|objects| filled(objects, |id| id / 10));
    let [a, b, c] = &mut grouped.each_mut().map(|pool| {
        move || (0..10_000).for_each(|n| _ = black_box(pool.step(Member::Ping { group: n % 100 })))
    });
    let pings = race(10_000, [a, b, c]);
    let mut one_bucket = [10_000, 100_000, 1_000_000].map(|objects| filled(objects, |_| 0));
    let [a, b, c] = &mut one_bucket.each_mut().map(|pool| {
        move || {
            (5_000..6_000).for_each(|id| _ = pool.step(Member::Close { group: 0, id }));
            (5_000..6_000).for_each(|id| _ = pool.step(Member::Open { group: 0, id }));
        }
    });
    let removals = race(1_000, [a, b, c]);
    println!("\n| Objects in the pool | 10,000 | 100,000 | 1,000,000 |\n|---|--:|--:|--:|");
    for (name, [a, b, c]) in [
        ("an event that reaches 10 objects, ns", pings),
        ("leaving and rejoining one bucket of all, ns", removals),
    ] {
        println!("| {name} | {a:.0} | {b:.0} | {c:.0} |");
    }
}

fn main() {
    println!(
        "| Keys | `HashMap`, ns | `Pool`, ns | Ratio | Generated pool, ns | Ratio | Bytes per object | Allocations |\n|--:|--:|--:|--:|--:|--:|--:|--:|"
    );
    keyed_step(1_000);
    keyed_step(1_000_000);
    indexes();
}
