//! Deadlines in time, and windows of steps that no table can hold.

use std::cell::{Cell, RefCell};
use std::time::Duration;

use monic::Verdict::{False, PossiblyFalse, True};
use monic::{Cause, Monitor, Pool, Report, Watch, ltl_monitor, monitor};

use crate::support::{called_at, panic_message};

thread_local! {
    static NOW: Cell<Duration> = const { Cell::new(Duration::ZERO) };
    static REPORTS: RefCell<Vec<Report>> = const { RefCell::new(Vec::new()) };
}

fn now() -> Duration {
    NOW.get()
}

fn ms(count: u64) -> Duration {
    Duration::from_millis(count)
}

fn keep(report: &Report) {
    REPORTS.with_borrow_mut(|reports| reports.push(report.clone()));
}

fn causes() -> Vec<Cause> {
    REPORTS.take().iter().map(Report::cause).collect()
}

ltl_monitor!(
    Prompt = "G(request -> F[..50ms] reply)",
    events(request, reply),
    clock = now,
    on_violation = keep
);
use PromptInput::{Reply, Request};

#[test]
fn a_deadline_is_inclusive_and_is_reported_once() {
    let mut monitor = Prompt::new();
    monitor.step_at(Request, ms(10));
    monitor.step_at(Request, ms(30));
    assert_eq!(monitor.next_deadline(), Some(ms(60)));
    assert_eq!(monitor.advance(ms(60)), PossiblyFalse);
    let mut answered = monitor;
    assert_eq!(answered.step_at(Reply, ms(60)), PossiblyFalse);
    assert_eq!((answered.next_deadline(), answered), (None, Prompt::new()));

    assert_eq!(monitor.advance(ms(60) + Duration::from_nanos(1)), False);
    assert_eq!([monitor.advance(ms(99)), monitor.step_at(Reply, ms(99))], [False; 2]);
    assert_eq!((monitor.next_deadline(), causes()), (None, vec![Cause::Deadline]));
}

#[test]
fn step_reads_the_clock_and_time_that_goes_back_stands_still() {
    let mut monitor = Prompt::new();
    NOW.set(ms(100));
    monitor.step(Reply);
    NOW.set(ms(20));
    monitor.step(Request);
    assert_eq!(monitor.next_deadline(), Some(ms(150)));
    NOW.set(ms(151));
    assert_eq!(monitor.step(Reply), False);
    // The late reply does not hide what was missed.
    let report = REPORTS.with_borrow(|reports| format!("{:#}", reports[0]));
    assert!(report.contains("still awaited: `reply` within 50ms"), "{report}");
    assert_eq!(causes(), [Cause::Deadline]);
}

#[test]
fn times_do_not_overflow() {
    let years = Duration::from_secs(400 * 365 * 86_400);
    let mut monitor = Prompt::new();
    monitor.step_at(Request, years);
    assert_eq!(monitor.next_deadline(), Some(years + ms(50)));
    assert_eq!(monitor.advance(Duration::MAX), False);
    causes();
}

#[derive(Default)]
struct Link {
    rules: Watch<LinkMonitor>,
}

#[monitor(
    ltl = "G(send -> F[..1s] ack) & G(ping -> X F[..10ms] ping)",
    field = rules,
    clock = now,
    history = 2
)]
impl Link {
    fn send(&self) {}
    fn ack(&self) {}
    fn ping(&self) {}
}

#[test]
fn a_missed_deadline_shows_the_step_that_started_it() {
    let link = Link::default();
    link.send();
    link.ack();
    link.ping();
    link.send();
    let message = panic_message(|| {
        for time in 1..2_000 {
            NOW.set(ms(time));
            link.ping();
        }
    });
    assert_eq!(now(), ms(1_001));
    let lines: Vec<_> = message.lines().collect();
    assert!(lines[0].starts_with("LinkMonitor violated by a missed deadline, noticed at "));
    assert_eq!((lines[1], lines[3]), ("  still awaited: `ack` within 1s", "  …"));
    assert_eq!(called_at(lines[2].rsplit_once(" at ").unwrap().1), "send");
}

#[test]
fn a_dropped_watch_looks_at_its_clock_unless_it_was_given_its_times() {
    let watch = Watch::<Prompt>::new();
    watch.step(Request);
    assert_eq!(watch.next_deadline(), Some(ms(50)));
    drop(watch.clone());
    assert_eq!(causes(), []);
    NOW.set(ms(51));
    drop(watch);
    assert_eq!(causes(), [Cause::Deadline]);

    let watch = Watch::<Prompt>::new();
    watch.step_at(Request, ms(0));
    drop(watch.clone());
    assert_eq!(causes(), []);
    assert_eq!(watch.advance(ms(51)), False);
    assert_eq!(causes(), [Cause::Deadline]);
}

#[test]
fn at_the_end_of_a_run_a_running_deadline_is_owed() {
    ltl_monitor!(
        Ending = "G(ask -> F[..1h] answer)",
        finite,
        events(ask, answer),
        on_violation = keep
    );
    let mut monitor = Ending::new();
    assert_eq!(monitor.verdict_at_end(), True);
    monitor.step(EndingInput::Ask);
    assert_eq!(monitor.finish(), False);
    let report = &REPORTS.take()[0];
    assert_eq!(report.cause(), Cause::End);
    assert!(format!("{report:#}").contains("still awaited: `answer` within 1h"), "{report:#}");
}

#[test]
fn rules_in_time_and_in_steps_go_side_by_side() {
    #[monitor(
        rules(
            fresh = "G(write -> O[..30s] renew)",
            calm = "G(retry -> X G[..100ms] !retry)",
            small = "G(write -> len < 10)",
            flushed = "G(write & len > 5 -> F[300..1000] flush)"
        ),
        ignore(Tick),
        on_violation = keep
    )]
    enum Disk {
        Renew,
        Write { len: u8 },
        Retry,
        Flush,
        Tick,
    }

    let broken = |steps: Vec<(Disk, u64)>| -> Vec<_> {
        let mut monitor = DiskMonitor::new();
        for (event, time) in steps {
            monitor.step_at(event, ms(time));
        }
        REPORTS.take().iter().map(|report| report.rule().unwrap()).collect()
    };
    let write = |len| Disk::Write { len };
    assert!(broken(vec![(Disk::Renew, 0), (write(1), 30_000), (Disk::Tick, 99_000)]).is_empty());
    assert_eq!(broken(vec![(Disk::Renew, 0), (write(11), 30_001)]), ["fresh", "small"]);
    assert!(broken(vec![(Disk::Retry, 0), (Disk::Retry, 101)]).is_empty());
    assert_eq!(broken(vec![(Disk::Retry, 7), (Disk::Retry, 7)]), ["calm"]);
    for (wait, expected) in [(299, 1), (300, 0), (1_000, 0), (1_001, 1)] {
        let mut steps = vec![(Disk::Renew, 0), (write(6), 0)];
        steps.extend(
            (1..1_100).map(|step| (if step == wait { Disk::Flush } else { Disk::Renew }, 0)),
        );
        assert_eq!(broken(steps).len(), expected, "{wait}");
    }
}

#[test]
fn a_pool_with_the_callers_keys_expires_them_all() {
    let mut pool = Pool::<u8, Prompt>::new();
    for key in 0..4 {
        pool.start(key);
        pool.step_at(&key, Request, ms(key.into()));
    }
    assert_eq!(pool.remove(&0), Some(PossiblyFalse));
    assert_eq!(pool.next_deadline(), Some(ms(51)));
    assert_eq!(pool.step_at(&2, Reply, ms(53)), Some(False));
    assert_eq!((causes(), pool.len()), (vec![Cause::Deadline; 2], 1));
    assert_eq!(*pool.advance(ms(54))[0].key(), 3);
    assert_eq!((causes().len(), pool.next_deadline()), (1, None));
}

#[test]
fn a_history_does_not_show_what_registers_tell_the_table_of_the_end() {
    monic::ltl_monitor!(Owing = "G(ask -> F[..1s] reply)", finite, events(ask, reply), history = 2);

    let watch = monic::Watch::<Owing>::new();
    watch.step_at(OwingInput::Ask, Duration::ZERO);
    let failure = crate::support::panic_message(|| drop(watch));
    assert!(failure.contains("\n  still awaited: `reply` within 1s\n  ask  at "), "{failure}");
}
