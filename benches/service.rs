//! What a service pays: for a `SharedPool` beside `DashMap`, and for the `tracing` layer.

mod support;

use std::hint::black_box;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use dashmap::DashMap;
use monic::{Layer, Report, SharedPool, monitor};
use support::race;
use tracing::{Dispatch, Subscriber, dispatcher, info, info_span};
use tracing_subscriber::prelude::*;
use tracing_subscriber::{fmt, registry};

const EVENTS: usize = 1 << 15;
const KEYS: u64 = 1000;

#[monitor(ltl = "G(ask -> !close U answer)", name = Lasting, keys(id), creation(ask))]
#[monitor(ltl = "G(ask -> F answer)", name = Fleeting, keys(id), finite)]
#[expect(dead_code, reason = "the runs violate nothing")]
enum Call {
    Ask { id: u64 },
    Answer { id: u64 },
    Close { id: u64 },
}

fn call(id: u64, is_question: bool) -> Call {
    if is_question { Call::Ask { id } } else { Call::Answer { id } }
}

/// Copies the reports out of the lock, as a `SharedPool` does for its caller.
fn step_locked<P>(pool: &Mutex<P>, step: impl Fn(&mut P) -> &[Report<u64>]) -> Vec<Report<u64>> {
    step(&mut pool.lock().unwrap()).to_vec()
}

/// Shares `EVENTS` random events among threads that have keys of their own.
fn on_threads(threads: usize, step: impl Fn(u64, bool) + Sync) {
    let ready = AtomicUsize::new(0);
    let work = |thread: usize| {
        let mut rng = fastrand::Rng::with_seed(thread as u64);
        // A round in which the threads ran one after the other would win the race.
        ready.fetch_add(1, Ordering::Relaxed);
        while ready.load(Ordering::Relaxed) < threads {
            std::hint::spin_loop();
        }
        for _ in 0..EVENTS / threads {
            let random = rng.u64(..2 * KEYS);
            step(thread as u64 * KEYS + random / 2, random.is_multiple_of(2));
        }
    };
    std::thread::scope(|scope| {
        for thread in 1..threads {
            scope.spawn(move || work(thread));
        }
        work(0);
    });
}

fn pools(threads: usize) {
    let lasting: DashMap<u64, bool> = (0..2 * KEYS).map(|id| (id, false)).collect();
    let shared = SharedPool::<LastingPool>::new();
    let locked = Mutex::new(LastingPool::new());
    let by_map = |id, asks| *lasting.get_mut(&id).unwrap() = asks;
    let by_shared = |id, asks| assert!(shared.step(call(id, asks)).is_empty());
    let by_locked =
        |id, asks| assert!(step_locked(&locked, |pool| pool.step(call(id, asks))).is_empty());
    row("stay", threads, by_map, by_locked, by_shared);

    let fleeting = DashMap::new();
    let shared = SharedPool::<FleetingPool>::new();
    let locked = Mutex::new(FleetingPool::new());
    let by_map = |id: u64, asks| match asks {
        true => _ = fleeting.insert(id, asks),
        false => _ = fleeting.remove(&id),
    };
    let by_shared = |id, asks| assert!(shared.step(call(id, asks)).is_empty());
    let by_locked =
        |id, asks| assert!(step_locked(&locked, |pool| pool.step(call(id, asks))).is_empty());
    row("come and go", threads, by_map, by_locked, by_shared);
}

fn row(
    objects: &str,
    threads: usize,
    by_map: impl Fn(u64, bool) + Sync,
    by_locked: impl Fn(u64, bool) + Sync,
    by_shared: impl Fn(u64, bool) + Sync,
) {
    let [map, locked, shared] = race(
        EVENTS,
        [
            &mut || on_threads(threads, &by_map),
            &mut || on_threads(threads, &by_locked),
            &mut || on_threads(threads, &by_shared),
        ],
    );
    println!("| {objects} | {threads} | {map:.1} | {locked:.1} | {shared:.1} |");
}

#[monitor(ltl = "G(request -> F reply) & G(reply -> status < 500)", finite, keys(id), name = Http, tracing)]
enum Event {
    #[event("request received", target = "server")]
    Request { id: u64 },
    #[event(target = "server")]
    Reply { id: u64, status: u16 },
}

struct Empty;

impl<S: Subscriber> tracing_subscriber::Layer<S> for Empty {}

/// Times `emit`, which makes `count` events for an id, under each subscriber.
fn layers(name: &str, count: usize, emit: impl Fn(u64)) {
    const ROUNDS: usize = 500;
    let layer = Layer::<HttpPool>::new();
    // They take turns at being alive, because `tracing` is slower while several disagree.
    let time = |dispatch: Dispatch| {
        dispatcher::with_default(&dispatch, || {
            (0..ROUNDS as u64).for_each(|id| emit(black_box(id)))
        });
    };
    let [empty, monitored, written] = race(
        ROUNDS * count,
        [
            &mut || time(registry().with(Empty).into()),
            &mut || time(registry().with(layer.clone()).into()),
            &mut || time(registry().with(fmt::layer().with_writer(std::io::sink)).into()),
        ],
    );
    layer.finish().unwrap();
    println!("| {name} | {empty:.1} | {monitored:.1} | {written:.0} |");
}

fn main() {
    println!("| Objects | Threads | `DashMap`, ns | One `Mutex`, ns | `SharedPool`, ns |");
    println!("|---|--:|--:|--:|--:|");
    pools(1);
    pools(2);

    println!("\n| Event | Empty layer, ns | `Layer`, ns | `fmt`, ns |\n|---|--:|--:|--:|");
    layers("No match, by its target", 1, |id| info!(target: "cache", id, "entry evicted"));
    layers("No match, by its message", 1, |id| info!(target: "server", id, "entry evicted"));
    layers("A match", 2, |id| {
        info!(target: "server", id, "request received");
        info!(target: "server", id, status = 200, "reply");
    });
    layers("A match with its key in a span, and half of that span", 2, |id| {
        let _span = info_span!("request", id).entered();
        info!(target: "server", "request received");
        info!(target: "server", status = 200, "reply");
    });
}
