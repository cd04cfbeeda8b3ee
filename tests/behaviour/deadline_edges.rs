//! Deadlines beside ignored inputs, resets, crowds of objects, and handlers that want a key.

use std::cell::RefCell;
use std::hash::{BuildHasherDefault, Hasher};
use std::time::Duration;

use monic::Verdict::{False, PossiblyConclusive};
use monic::{Monitor, Pool, Report, SharedPool, Watch, monitor};

use crate::alone::alone;

thread_local! {
    static LATE: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

fn note(report: &Report<u8>) {
    LATE.with_borrow_mut(|late| late.push(*report.key()));
}

fn ms(count: u64) -> Duration {
    Duration::from_millis(count)
}

#[monitor(ltl = "G(ask -> F[..50ms] answer)", finite, keys(id), ignore(Tick), name = Heard, on_violation = note)]
#[monitor(ltl = "G(ask -> F[..50ms] answer)", keys(id), ignore(Tick), name = Unheard, clock = || ms(99))]
enum Call {
    Ask { id: u8 },
    Answer { id: u8 },
    Tick,
}
use Call::{Answer, Ask, Tick};

fn keys(reports: &[Report<u8>]) -> Vec<u8> {
    reports.iter().map(|report| *report.key()).collect()
}

#[test]
fn an_ignored_input_is_no_step_but_lets_time_pass() {
    assert_eq!(Unheard::new().run([Tick, Ask { id: 0 }, Tick]), 1);

    let mut monitor = Heard::new();
    monitor.step_at(Ask { id: 0 }, ms(0));
    assert_eq!(monitor.step_at(Tick, ms(50)), PossiblyConclusive);
    assert_eq!(monitor.step_at(Tick, ms(51)), False);

    let mut pool = Pool::<u8, Heard>::new();
    pool.start(0);
    pool.step_at(&0, Ask { id: 0 }, ms(0));
    let verdicts = [50, 51, 52].map(|time| pool.step_at(&0, Tick, ms(time)));
    assert_eq!(verdicts, [Some(PossiblyConclusive), Some(False), None]);
}

#[test]
fn advance_calls_a_pools_handler() {
    let mut pool = HeardPool::new();
    pool.step_at(Ask { id: 7 }, ms(0));
    assert_eq!(keys(pool.advance(ms(51))), [7]);
    assert_eq!(LATE.take(), [7]);
}

#[test]
fn clear_and_finish_forget_a_pools_deadlines_and_its_time() {
    let endings: [fn(&mut HeardPool); 2] = [HeardPool::clear, |pool| drop(pool.finish())];
    for end in endings {
        let mut pool = HeardPool::new();
        pool.step_at(Ask { id: 1 }, ms(100));
        end(&mut pool);
        assert_eq!(pool.next_deadline(), None);
        pool.step_at(Ask { id: 1 }, ms(0));
        assert_eq!(pool.next_deadline(), Some(ms(50)));
    }
}

#[test]
fn a_watch_forgets_its_deadline_at_a_reset() {
    let watch = Watch::<Unheard>::new();
    watch.step_at(Ask { id: 0 }, ms(0));
    watch.reset();
    assert_eq!(watch.next_deadline(), None);
}

/// Gives every key the same hash.
#[derive(Default)]
struct Colliding;

impl Hasher for Colliding {
    fn write(&mut self, _: &[u8]) {}

    fn finish(&self) -> u64 {
        0
    }
}

#[test]
fn in_a_crowd_with_one_hash_only_the_unanswered_are_late() {
    let mut pool = UnheardPool::<BuildHasherDefault<Colliding>>::default();
    // Each round finds the queue as the one before has left it.
    for (start, unanswered) in [(0, &[][..]), (100, &[3, 90]), (200, &[99])] {
        for id in 0..100 {
            pool.step_at(Ask { id }, ms(start));
        }
        // The first object that the hash finds is not late.
        pool.step_at(Answer { id: 0 }, ms(start));
        pool.step_at(Ask { id: 0 }, ms(start + 10));
        for id in (1..100).rev().filter(|id| !unanswered.contains(id)) {
            pool.step_at(Answer { id }, ms(start + 10));
        }
        assert_eq!(keys(pool.advance(ms(start + 51))), unanswered);
        pool.step_at(Answer { id: 0 }, ms(start + 51));
        assert_eq!(pool.next_deadline(), None);
    }
}

#[test]
fn a_deadline_that_nobody_asked_about_goes_to_standard_error() {
    let errors = alone(|| {
        let mut pool = Pool::<u8, Unheard>::new();
        for id in 0..3 {
            pool.start(id);
            pool.step_at(&id, Ask { id }, ms(0));
        }
        assert_eq!(pool.step_at(&0, Answer { id: 0 }, ms(51)), Some(False));
    });
    if let Some(errors) = errors {
        assert_eq!(errors.matches("monic: Unheard violated by a missed").count(), 2, "{errors}");
    }
}

#[test]
fn a_handler_never_gets_one_objects_deadline_with_anothers_key() {
    let errors = alone(|| {
        let mut pool = Pool::<u8, Heard>::new();
        pool.start(1);
        pool.start(2);
        pool.step_at(&1, Ask { id: 1 }, ms(0));
        assert_eq!(pool.step_at(&2, Ask { id: 2 }, ms(51)), Some(PossiblyConclusive));
        assert_eq!(LATE.take(), []);
    });
    if let Some(errors) = errors {
        assert!(errors.starts_with("monic: no key to call the handler with: Heard"), "{errors}");
        assert_eq!(errors.matches("monic: ").count(), 1, "{errors}");
    }
}

#[test]
fn a_timer_without_a_handler_writes_to_standard_error() {
    static POOL: SharedPool<UnheardPool> = SharedPool::new();

    let errors = alone(|| {
        POOL.step_at(Ask { id: 4 }, ms(0));
        let _timer = POOL.spawn_timer();
        while !POOL.is_empty() {
            std::thread::yield_now();
        }
    });
    if let Some(errors) = errors {
        assert!(errors.starts_with("monic: Unheard violated for key 4 by a missed"), "{errors}");
    }
}
