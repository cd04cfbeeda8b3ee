//! `SharedPool`'s shards act as one pool: against a `KeyedPool`, on real threads, and under loom.

use std::collections::BTreeSet;
use std::hash::{BuildHasherDefault, DefaultHasher};

use loom::sync::Arc;
use monic::{Report, SharedPool, monitor};

#[expect(clippy::inline_always, reason = "the file is the runtime's")]
#[path = "../../monic-runtime/src/pool/shared/shards.rs"]
pub mod protocol;

/// What `protocol` is built from.
mod sync {
    pub use std::boxed::Box;
    pub use std::sync::PoisonError;

    pub use loom::sync::atomic::{AtomicUsize, Ordering::SeqCst};
    pub use loom::sync::{Mutex, MutexGuard};
}

fn texts<K>(reports: &[Report<K>]) -> Vec<String> {
    let without_place =
        |report: &Report<K>| report.to_string().split(" at tests").next().map(String::from);
    reports.iter().filter_map(without_place).collect()
}

/// Feeds the same random events to both kinds of pool, and compares all that they say.
macro_rules! compare {
    ($pool:ty, $event:expr, |$plain:ident, $shared:ident| $end:expr) => {
        for seed in 0..20 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let limit = [3, 25, usize::MAX][rng.usize(..3)];
            let mut $plain = <$pool>::with_limit_and_hasher(limit, Default::default());
            let $shared = SharedPool::<$pool>::with_limit(limit);
            for _ in 0..3 {
                for _ in 0..400 {
                    let event = $event(rng.u8(..100), rng.u8(..12), rng.u8(..12));
                    assert_eq!(texts(&$shared.step(&event)), texts($plain.step(&event)));
                }
                assert_eq!(($shared.stats(), $shared.len()), ($plain.stats(), $plain.len()));
                $end;
            }
        }
    };
}

#[test]
fn shards_by_a_common_key_and_events_without_keys_agree_with_one_pool() {
    #[monitor(
        ltl = "G(ping -> X G !ping) & G !crash",
        keys(id, group),
        creation(open),
        disposal(close)
    )]
    enum Member {
        Open { group: String, id: u8 },
        Close { id: u8, group: String },
        Ping { group: String },
        Crash,
    }

    let event = |kind, group: u8, id| match (kind, group.to_string()) {
        (0, _) => Member::Crash,
        (1..10, group) => Member::Ping { group },
        (10..40, group) => Member::Close { id, group },
        (_, group) => Member::Open { group, id },
    };
    compare!(MemberMonitorPool<BuildHasherDefault<DefaultHasher>>, event, |plain, shared| {
        plain.clear();
        shared.clear();
    });
}

#[test]
fn events_with_no_key_in_common_agree_with_one_pool() {
    #[monitor(ltl = "G(update -> G !next)", keys(list, cursor), creation(create))]
    enum Iteration {
        Create { list: u8, cursor: u8 },
        Update { list: u8 },
        Next { cursor: u8 },
    }

    let event = |kind, list, cursor| match kind {
        0..15 => Iteration::Update { list },
        15..30 => Iteration::Next { cursor },
        _ => Iteration::Create { list, cursor },
    };
    compare!(IterationMonitorPool, event, |plain, shared| assert_eq!(
        shared.is_empty(),
        plain.is_empty()
    ));
}

#[monitor(
    rules(answered = "G(ask -> F answer)", once = "G(ask -> X(!ask W answer))"),
    finite,
    keys(id)
)]
enum Call {
    Ask { id: u32 },
    Answer { id: u32 },
}

#[test]
fn finish_reports_oldest_first_across_shards() {
    let event = |kind, high, low| {
        let id = u32::from(high) * 12 + u32::from(low);
        if kind < 50 { Call::Ask { id } } else { Call::Answer { id } }
    };
    compare!(CallMonitorPool, event, |plain, shared| {
        let expected = plain.finish().map_err(|violations| texts(&violations));
        assert_eq!(shared.finish().map_err(|violations| texts(&violations)), expected);
    });
}

#[test]
fn threads_fill_a_pool_exactly_to_its_limit() {
    let pool = &SharedPool::<CallMonitorPool>::with_limit(1000);
    std::thread::scope(|scope| {
        for thread in 0..8 {
            scope.spawn(move || {
                (0..500).for_each(|n| _ = pool.step(Call::Ask { id: n * 8 + thread }));
            });
        }
    });
    let stats = pool.stats();
    assert_eq!((pool.len(), stats.peak, stats.created, stats.refused), (1000, 1000, 1000, 3000));
}

/// A shard's objects, by their serial numbers.
#[derive(Default)]
pub struct Serials(Vec<usize>);

impl protocol::Population for Serials {
    fn live(&self) -> usize {
        self.0.len()
    }
}

#[derive(Clone, Copy)]
enum Operation {
    Start(usize),
    DropAllOf(usize),
    Clear,
    Look,
}

/// The serial number that it got, or the live objects and the peak that it saw.
type Answer = Vec<usize>;

const LIMIT: usize = 2;

fn on_shards(shards: &protocol::Shards<Serials, 2>, operation: Operation) -> Answer {
    match operation {
        Operation::Start(shard) => shards.with_one(shard, |part, door| {
            let serial: Answer = door.admit(part.0.len()).into_iter().collect();
            part.0.extend(&serial);
            serial
        }),
        Operation::DropAllOf(shard) => {
            shards.with_one(shard, |part, _| std::mem::take(&mut part.0))
        }
        Operation::Clear => vec![shards.with_all(|part| part.0.clear()).admitted],
        Operation::Look => {
            let mut live = 0;
            let totals = shards.with_all(|part| live += part.0.len());
            vec![live, totals.peak]
        }
    }
}

/// The same, for one thread.
#[derive(Clone, Default)]
struct Model {
    parts: [Vec<usize>; 2],
    admitted: usize,
    peak: usize,
}

impl Model {
    fn apply(&mut self, operation: Operation) -> Answer {
        let live = self.parts.iter().map(Vec::len).sum();
        match operation {
            Operation::Start(_) if live == LIMIT => Vec::new(),
            Operation::Start(shard) => {
                self.parts[shard].push(self.admitted);
                self.admitted += 1;
                self.peak = self.peak.max(live + 1);
                vec![self.admitted - 1]
            }
            Operation::DropAllOf(shard) => std::mem::take(&mut self.parts[shard]),
            Operation::Clear => {
                self.parts = Default::default();
                vec![self.admitted]
            }
            Operation::Look => vec![live, self.peak],
        }
    }

    /// For each order of two threads' operations: their answers, and a last look.
    fn outcomes(&self, threads: [&[Operation]; 2]) -> BTreeSet<[Vec<Answer>; 3]> {
        let mut outcomes = BTreeSet::new();
        for thread in 0..2 {
            let Some((&first, rest)) = threads[thread].split_first() else { continue };
            let mut model = self.clone();
            let answer = model.apply(first);
            let mut remaining = threads;
            remaining[thread] = rest;
            for mut outcome in model.outcomes(remaining) {
                outcome[thread].insert(0, answer.clone());
                outcomes.insert(outcome);
            }
        }
        if outcomes.is_empty() {
            outcomes.insert([vec![], vec![], vec![self.clone().apply(Operation::Look)]]);
        }
        outcomes
    }
}

#[test]
fn under_loom_every_schedule_is_one_order_of_the_operations() {
    use Operation::{Clear, DropAllOf, Look, Start};

    let programs: [[&[Operation]; 2]; 4] = [
        [&[Start(0), Start(0)], &[Start(1), Look]],
        [&[Start(0), DropAllOf(0)], &[Start(1), DropAllOf(1)]],
        [&[Start(0), Start(0), DropAllOf(0)], &[Start(1), Start(1)]],
        [&[Start(0), Clear], &[Start(1), Start(1), Look]],
    ];
    for threads in programs {
        let allowed = Model::default().outcomes(threads);
        loom::model(move || {
            let shards = Arc::new(protocol::Shards::new(2, LIMIT));
            let run = move |shards: &_, thread: usize| -> Vec<Answer> {
                threads[thread].iter().map(|&operation| on_shards(shards, operation)).collect()
            };
            let theirs = Arc::clone(&shards);
            let other = loom::thread::spawn(move || run(&theirs, 1));
            let outcome = [run(&shards, 0), other.join().unwrap(), vec![on_shards(&shards, Look)]];
            assert!(allowed.contains(&outcome), "{outcome:?}");
        });
    }
}
