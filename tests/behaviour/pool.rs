//! `Pool` and generated pools.

use std::hash::{BuildHasherDefault, DefaultHasher};
use std::rc::Rc;

use monic::Verdict::{False, Inconclusive, PossiblyFalse, PossiblyTrue, True};
use monic::{AtomicMonitor, Monitor, Pool, Report, Start, ltl_monitor, monitor, observe};

use crate::support::{heard, heard_verdicts, panic_message, record};

ltl_monitor!(Notified = "G(r -> !u U n)", events(r, u, n), on_violation = record);

#[test]
fn the_caller_supplies_the_key() {
    let mut pool = Pool::<String, Notified>::new();
    assert!(pool.is_empty());
    assert_eq!(pool.step("a", NotifiedInput::R), None);
    assert_eq!([pool.start("a".into()), pool.start("b".into())], [Start::Started; 2]);
    assert_eq!(pool.step("a", NotifiedInput::R), Some(PossiblyFalse));
    assert_eq!(pool.start("a".into()), Start::AlreadyLive);
    assert_eq!(pool.step("b", NotifiedInput::U), Some(PossiblyFalse));
    assert_eq!(pool.step("a", NotifiedInput::U), Some(False));
    assert_eq!(heard(), [(False, Some("u"), "step")]);
    assert_eq!(
        (pool.verdict("a"), pool.verdict("b"), pool.len(), pool.is_empty()),
        (None, Some(PossiblyFalse), 1, false)
    );
    assert_eq!((pool.remove("b"), pool.remove("b")), (Some(PossiblyFalse), None));
    pool.start("c".into());
    pool.clear();
    let stats = pool.stats();
    assert_eq!(
        (stats.created, stats.violated, stats.disposed, stats.dropped(), stats.peak, pool.len()),
        (3, 1, 2, 3, 2, 0)
    );
    assert!(format!("{pool:?}").starts_with("Pool(\"Notified\", Stats { created: 3"));
}

#[test]
fn an_object_is_dropped_once_no_verdict_of_interest_can_follow() {
    // After `a` only a violation can follow, after `b` only a satisfaction, after `c` neither.
    macro_rules! kept {
        ($($handler:ident),*) => {{
            ltl_monitor!(Fork = "a & G !x | b & F x | c & G F x", events(a, b, c, x), allow(non_monitorable) $(, $handler = record)*);
            let mut pool = Pool::<u8, Fork, BuildHasherDefault<DefaultHasher>>::default();
            let verdicts = [(0, ForkInput::A), (1, ForkInput::B), (2, ForkInput::C)].map(|(key, input)| {
                pool.start(key);
                pool.step(&key, input)
            });
            assert_eq!(verdicts, [Some(PossiblyFalse), Some(PossiblyTrue), Some(Inconclusive)]);
            assert_eq!(pool.stats().inconclusive, 1);
            ([0, 1, 2].map(|key| pool.verdict(&key).is_some()), pool.stats().unhandled)
        }};
    }
    assert_eq!(kept!(), ([true, true, false], 0));
    assert_eq!(kept!(on_violation, on_satisfaction), ([true, true, false], 0));
    assert_eq!(kept!(on_violation), ([true, false, false], 1));
    assert_eq!(kept!(on_satisfaction), ([false, true, false], 1));
}

#[test]
fn a_start_past_the_limit_is_refused_and_counted() {
    let mut pool = Pool::<u8, Notified>::with_limit(1);
    assert_eq!([pool.start(1), pool.start(2)], [Start::Started, Start::Refused]);
    pool.remove(&1);
    assert_eq!((pool.start(2), pool.stats().refused), (Start::Started, 1));
}

#[monitor(ltl = "(r && <>u) -> ((!b && !u) U n) U u", name = Priority, keys(c, e), creation(r))]
#[derive(Clone, Copy)]
enum Bus {
    R { c: u64, e: u64 },
    U { c: u64, e: u64 },
    B { e: u64 },
    N { e: u64, c: u64 },
}

fn keys<K: Clone>(reports: &[Report<K>]) -> Vec<(K, monic::Verdict)> {
    reports.iter().map(|report| (report.key().clone(), report.verdict())).collect()
}

#[test]
fn an_event_reaches_the_objects_that_agree_with_it() {
    let mut pool = PriorityPool::new();
    for event in [
        Bus::R { c: 1, e: 1 },
        Bus::R { c: 2, e: 1 },
        Bus::R { c: 1, e: 2 },
        Bus::N { c: 2, e: 1 },
        Bus::B { e: 1 },
    ] {
        assert!(pool.step(event).is_empty());
    }
    pool.step(Bus::N { c: 1, e: 2 });
    assert_eq!(keys(pool.step(Bus::U { c: 1, e: 2 })), [((1, 2), True)]);
    let reports = pool.step(Bus::U { c: 1, e: 1 });
    assert!(reports[0].to_string().starts_with("Priority violated for key (1, 1) by `U` at "));
    assert!(format!("{:?}", reports[0]).contains("key: Some((1, 1))"));
    assert_eq!(
        (pool.step(Bus::U { c: 1, e: 1 }).len(), pool.len(), pool.is_empty()),
        (0, 1, false)
    );
    pool.clear();
    assert!(pool.is_empty() && format!("{pool:?}").contains("disposed: 1"));
}

#[test]
fn a_creation_past_the_limit_is_reported() {
    #[monitor(ltl = "G !fail", keys(id), creation(open), on_limit = record)]
    enum Job {
        Open { id: u8 },
        Fail,
    }

    let mut pool = JobMonitorPool::with_limit(1);
    pool.step(Job::Open { id: 1 });
    let refusal = pool.step(Job::Open { id: 2 })[0].clone();
    assert_eq!(
        (*refusal.key(), refusal.verdict(), heard_verdicts()),
        (2, Inconclusive, vec![Inconclusive])
    );
    assert!(
        refusal
            .to_string()
            .starts_with("JobMonitor not started (the pool is at its limit) for key 2")
    );
    assert_eq!((keys(pool.step(Job::Fail)), pool.stats().refused), (vec![(1, False)], 1));
}

#[monitor(ltl = "!use U init", keys(name), disposal(free), ignore(Tick))]
enum Memory<'a> {
    Init { name: String },
    Use { name: String, bytes: &'a [u8] },
    Free { name: String },
    Tick(u8),
}

#[test]
fn a_finished_key_is_remembered_until_its_disposal() {
    let used = || Memory::Use { name: "a".into(), bytes: &[1] };
    let mut pool = MemoryMonitorPool::with_hasher(std::hash::RandomState::new());
    assert_eq!(keys(pool.step(Memory::Init { name: "a".into() })), [("a".to_owned(), True)]);
    assert!(
        pool.step(used()).is_empty() && pool.step(Memory::Tick(0)).is_empty() && pool.is_empty()
    );
    pool.step(Memory::Free { name: "a".into() });
    assert_eq!(keys(pool.step(used())), [("a".to_owned(), False)]);
    assert!(matches!((used(), Memory::Tick(1)), (Memory::Use { bytes: [1], .. }, Memory::Tick(1))));
}

#[test]
fn keys_are_not_cloned_by_a_lookup_and_are_dropped_with_their_object() {
    #[derive(Clone, PartialEq, Eq, Hash)]
    struct Opaque(Rc<u8>);

    #[monitor(ltl = "G !fail", keys(owner, id), creation(open), disposal(close))]
    enum Job {
        Open { owner: Opaque, id: u8 },
        Touch { owner: Opaque },
        Close { id: u8 },
        Fail,
    }

    #[observe(pool, before = Job::Fail)]
    fn fail(pool: &mut JobMonitorPool) {}

    let owner = Opaque(Rc::new(1));
    let (mut pool, touch) = (JobMonitorPool::new(), &Job::Touch { owner: owner.clone() });
    for id in [1, 2] {
        pool.step(Job::Open { owner: owner.clone(), id });
    }
    pool.step(touch);
    assert_eq!(Rc::strong_count(&owner.0), 4);
    pool.step(Job::Close { id: 1 });
    assert_eq!(pool.stats().disposed, 1);
    assert_eq!(Rc::strong_count(&owner.0), 3);
    assert!(
        panic_message(|| fail(&mut pool))
            .starts_with("JobMonitor violated for key (no Debug) by `Fail`")
    );
    pool.step(touch);
    assert_eq!(Rc::strong_count(&owner.0), 2);
}

#[test]
fn many_keys_are_kept_apart_until_the_pool_is_cleared() {
    let mut pool = Pool::<u32, Notified>::new();
    assert!((0..2_000).all(|key| pool.start(key) == Start::Started));
    pool.clear();
    assert_eq!(pool.verdict(&7), None);
    assert_eq!(format!("{:?}", monic::RandomState::default()), "RandomState { .. }");
}

#[test]
fn a_key_in_the_initial_state_is_no_object() {
    #[monitor(ltl = "G(ask -> X answer)", keys(id))]
    enum Call {
        Ask { id: u8 },
        Answer { id: u8 },
    }

    let mut pool = CallMonitorPool::new();
    pool.step(Call::Answer { id: 1 });
    assert_eq!(pool.stats().created, 0);
    pool.step(Call::Ask { id: 1 });
    pool.step(Call::Answer { id: 1 });
    assert_eq!((pool.stats().created, pool.stats().idle, pool.len()), (1, 1, 0));
}

#[test]
fn a_monitor_with_keys_calls_its_handler_outside_its_generated_pool_too() {
    fn seven(report: &Report<u8>) {
        assert_eq!(*report.key(), 7);
        record(report);
    }

    #[monitor(ltl = "G !(fail | crash)", keys(id), creation(open), on_violation = seven)]
    enum Job {
        Open { id: u8 },
        Fail { id: u8 },
        Crash,
    }

    #[observe(monitor, before = event)]
    fn woven(mut monitor: JobMonitor, event: Job) {}

    JobMonitor::new().step(Job::Fail { id: 7 });
    JobMonitor::new().run(&[Job::Open { id: 7 }, Job::Fail { id: 7 }]);
    AtomicMonitor::<JobMonitor>::new().step(Job::Fail { id: 7 });
    let mut pool = Pool::<&str, JobMonitor>::new();
    pool.start("job");
    pool.step("job", Job::Fail { id: 7 });
    woven(JobMonitor::new(), Job::Fail { id: 7 });
    let calls: Vec<_> = heard().into_iter().map(|(_, _, call)| call).collect();
    assert_eq!(calls, ["step", "run", "step", "step", "woven"]);

    // Without a key the handler cannot be called, but the violation is not lost.
    assert_eq!(JobMonitor::new().step(Job::Crash), False);
    let message = panic_message(|| woven(JobMonitor::new(), Job::Crash));
    assert!(message.starts_with("JobMonitor violated by `Crash`"), "{message}");
    assert_eq!(heard(), []);
}
