//! What a layer says, and when.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, mpsc};
use std::time::Duration;

use monic::{Cause, Layer, Report, monitor};
use tracing::info;
use tracing_subscriber::prelude::*;

use crate::support::{HttpPool, alone, keys, under};

#[test]
fn reports_name_the_tracing_calls() {
    let made = line!() + 1;
    let layer = Layer::<HttpPool>::new();
    under(&layer, || {
        info!(id = 1, "request received");
        info!(id = 2, "request received");
        info!(id = 2, status = 503, "reply");
    });
    let violations = layer.finish().unwrap_err();
    let at = |offset| format!("at {}:{}", file!(), made + offset);
    let [failed, unanswered] = &violations[..] else { panic!("{violations}") };
    assert!(failed.to_string().contains(&format!("key 2 by `Reply` {}: G(", at(4))), "{failed}");
    assert_eq!((*unanswered.key(), unanswered.cause()), (1, Cause::End));
    assert!(format!("{unanswered:#}").ends_with(&format!("Request  {}", at(2))), "{unanswered:#}");
    assert_eq!(failed.location().line(), made);
    layer.finish().unwrap();
}

#[test]
fn without_a_handler_a_violation_goes_to_standard_error() {
    let errors = alone(|| {
        let layer = Layer::<HttpPool>::with_limit(1);
        under(&layer, || {
            info!(id = 7, status = 500, "reply");
            (8..10).for_each(|id| info!(id, "request received"));
        });
        assert_eq!(keys(layer.finish()), [7, 8]);
    });
    if let Some(errors) = errors {
        assert!(errors.contains("monic: Http violated for key 7 by `Reply`"), "{errors}");
        assert!(errors.contains("(the pool is at its limit) for key 9"), "{errors}");
    }
}

#[test]
fn violations_past_the_cap_are_counted_and_a_monitor_that_never_ends_goes_on() {
    #[monitor(ltl = "G(close -> X G !read)", keys(file), tracing, on_violation = |_| {})]
    enum Io {
        Read { file: String },
        Close { file: String },
    }

    let layer = Layer::<IoMonitorPool>::new();
    let each = |message| (0..1200).for_each(|n| info!(file = format!("a\n{n}"), "{message}"));
    under(&layer, || each("close"));
    layer.finish().unwrap();
    under(&layer, || each("read"));
    let violations = layer.finish().unwrap_err();
    let text = violations.to_string();
    assert_eq!(violations.len(), 1000);
    assert!(text.starts_with("1200 violations\nIoMonitor violated for key \"a\\n0\" by"), "{text}");
    assert!(text.ends_with("\nand 1195 more"), "{text}");
}

#[test]
fn one_monitor_has_rules_data_and_history() {
    #[monitor(
        rules(rising = "G(write -> seq >= prev(seq))", flushed = "G(write -> F flush)"),
        finite,
        history = 4,
        tracing
    )]
    enum Journal {
        Write { seq: u64 },
        Flush,
    }

    let layer = Layer::<JournalMonitor>::new();
    for _ in 0..2 {
        under(&layer, || {
            info!(seq = 2, "write");
            info!("flush");
            info!(seq = 1, "write");
        });
        let violations = layer.finish().unwrap_err();
        let rules: Vec<_> =
            violations.iter().map(|report| (report.rule(), report.cause())).collect();
        assert_eq!(rules, [(Some("rising"), Cause::Step), (Some("flushed"), Cause::End)]);
        let history: Vec<_> = violations[1].history().filter_map(|step| step.event()).collect();
        assert_eq!(history, ["Write", "Flush", "Write"]);
    }
}

#[test]
fn a_deadline_is_noticed_at_any_step_or_at_finish() {
    static MILLISECONDS: AtomicU64 = AtomicU64::new(0);

    #[monitor(ltl = "G(ask -> F[..50ms] answer)", keys(id), tracing,
              clock = || Duration::from_millis(MILLISECONDS.load(Relaxed)))]
    enum Call {
        Ask { id: u8 },
        Answer { id: u8 },
    }

    let pool = Layer::<CallMonitorPool>::new();
    let single = Layer::<CallMonitor>::new();
    let subscriber = tracing_subscriber::registry().with(pool.clone()).with(single.clone());
    tracing::subscriber::with_default(subscriber, || {
        info!(id = 1, "ask");
        info!(id = 2, "ask");
        MILLISECONDS.store(50, Relaxed);
        info!(id = 2, "answer");
        MILLISECONDS.store(51, Relaxed);
        info!(id = 3, "ask");
    });
    assert_eq!((keys(pool.finish()), keys(single.finish())), (vec![1], vec![]));
    MILLISECONDS.store(102, Relaxed);
    assert_eq!(keys(pool.finish()), [3]);
    assert_eq!(single.finish().unwrap_err()[0].cause(), Cause::Deadline);
}

#[test]
fn a_timer_notices_a_deadline_in_silence() {
    static LATE: Mutex<Option<mpsc::Sender<u8>>> = Mutex::new(None);

    #[monitor(ltl = "G(ask -> F[..5ms] answer)", keys(id), tracing, on_violation = late)]
    enum Call {
        Ask { id: u8 },
        Answer { id: u8 },
    }

    fn late(report: &Report<u8>) {
        LATE.lock().unwrap().as_ref().unwrap().send(*report.key()).unwrap();
    }

    let (sender, receiver) = mpsc::channel();
    *LATE.lock().unwrap() = Some(sender);
    let layer = Layer::<CallMonitorPool>::new();
    let _timer = layer.spawn_timer();
    for id in [1, 2] {
        under(&layer, || info!(id, "ask"));
        assert_eq!(receiver.recv_timeout(Duration::from_secs(30)), Ok(id));
    }
    assert_eq!(keys(layer.finish()), [1, 2]);
}

/// Only a global subscriber gets the calls that are made inside another.
#[test]
fn a_handler_may_log_and_panic_and_a_proposition_may_log() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);

    #[monitor(ltl = "G(fail -> !{noisy(id)})", keys(id), tracing, on_violation = again)]
    enum Job {
        Fail { id: u32 },
    }

    fn noisy(id: u32) -> bool {
        if id == 0 {
            info!(id = 99, "fail");
        }
        true
    }

    fn again(report: &Report<u32>) {
        CALLS.fetch_add(1, Relaxed);
        info!(id = report.key() + 1, "fail");
        panic!("in the handler");
    }

    let errors = alone(|| {
        let layer = Layer::<JobMonitorPool>::new();
        tracing_subscriber::registry().with(layer.clone()).init();
        info!(id = 0, "fail");
        let violations = layer.finish().unwrap_err();
        assert!(violations.iter().map(|report| *report.key()).eq(0..5), "{violations}");
        assert!(violations.to_string().contains("emitted it during a step"), "{violations}");
        assert_eq!(CALLS.load(Relaxed), 4);
    });
    if let Some(errors) = errors {
        assert!(errors.contains("monic: JobMonitor violated for key 4"), "{errors}");
    }
}
