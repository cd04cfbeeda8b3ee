//! `SharedPool`: threads, and handlers that misbehave.

use std::sync::Mutex;

use monic::{Report, SharedPool, Verdict, monitor, observe};

use crate::support::panic_message;

#[test]
fn eight_threads_lose_no_event_and_report_each_verdict_once() {
    // Exactly 800 ticks satisfy it.
    #[monitor(ltl = "X[800] tick", keys(id), creation(start), on_satisfaction = done)]
    enum Clock {
        Start { id: u32 },
        Tick { id: u32 },
    }

    static POOL: SharedPool<ClockMonitorPool> = SharedPool::new();
    static DONE: Mutex<Vec<u32>> = Mutex::new(Vec::new());

    fn done(report: &Report<u32>) {
        DONE.lock().unwrap().push(*report.key());
    }

    (0..200).for_each(|id| _ = POOL.step(Clock::Start { id }));
    assert!(!POOL.is_empty());
    std::thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|| (0..100 * 200).for_each(|n| _ = POOL.step(Clock::Tick { id: n % 200 })));
        }
    });
    let mut done = DONE.lock().unwrap().clone();
    done.sort_unstable();
    assert_eq!(done, (0..200).collect::<Vec<_>>());
    assert_eq!((POOL.len(), POOL.stats().satisfied), (0, 200));
}

#[test]
fn a_handler_may_panic_and_cause_events() {
    #[monitor(ltl = "G !fail", keys(id), creation(start), on_violation = restart)]
    enum Job {
        Start { id: u32 },
        Fail,
    }

    static POOL: SharedPool<JobMonitorPool> = SharedPool::with_limit(3);

    fn restart(report: &Report<u32>) {
        start(report.key() + 10);
        assert!(*report.key() > 2, "job {}", report.key());
    }

    #[observe(POOL, before = Job::Start { id })]
    fn start(id: u32) {}

    (1..=4).for_each(start);
    assert_eq!(panic_message(|| POOL.step(Job::Fail)), "job 1");
    let reports: Vec<_> =
        POOL.step(Job::Fail).iter().map(|report| (*report.key(), report.verdict())).collect();
    assert_eq!(reports, [11, 12, 13].map(|id| (id, Verdict::False)));
    assert_eq!((POOL.len(), POOL.stats().refused), (3, 1));
    POOL.clear();
    assert!(POOL.is_empty() && format!("{POOL:?}").contains("refused: 1"));
}
