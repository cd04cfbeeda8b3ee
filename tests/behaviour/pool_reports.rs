//! Which reports a pool gives for a set of rules, at its limit and at the end, and who hears them.

use std::cell::RefCell;

use monic::Verdict::{False, True};
use monic::{Monitor, Pool, Report, SharedPool, Verdict, Watch, ltl_monitor, monitor};

use crate::alone::{alone, alone_and_captured};
use crate::support::{heard_verdicts, panic_message, record};

type Named = (u8, &'static str, Verdict);

thread_local! {
    static NAMED: RefCell<Vec<Named>> = const { RefCell::new(Vec::new()) };
}

fn name(report: &Report<u8>) {
    let named = (*report.key(), report.rule().unwrap(), report.verdict());
    NAMED.with_borrow_mut(|all| all.push(named));
}

#[monitor(
    rules(started = "F start", warm = "F(start | heat)", safe = "G !fail"),
    keys(id),
    name = Launch,
    on_satisfaction = name
)]
#[monitor(
    machine = "Cold: heat -> Warm; Warm: start -> Cold, fail -> Warm",
    keys(id),
    name = Cycle
)]
enum Engine {
    Start { id: u8 },
    Heat { id: u8 },
    Fail { id: u8 },
}
use Engine::{Fail, Heat, Start};

#[test]
fn an_object_that_is_dropped_undecided_still_reports_each_rule_that_its_step_decided() {
    let pool = SharedPool::<LaunchPool>::new();
    pool.step(Start { id: 1 });
    pool.step(Heat { id: 2 });
    pool.step(Start { id: 2 });
    let expected = [(1, "started"), (1, "warm"), (2, "warm"), (2, "started")];
    assert_eq!(NAMED.take(), expected.map(|(id, rule)| (id, rule, True)));
    assert_eq!((pool.len(), pool.stats().unhandled), (0, 2));
}

#[test]
fn a_handler_gets_the_key_of_an_input_however_it_comes() {
    Watch::<Launch>::new().step(Heat { id: 1 });
    Launch::new().step(&mut Heat { id: 2 });
    assert_eq!(NAMED.take(), [(1, "warm", True), (2, "warm", True)]);
}

#[test]
fn an_event_and_a_reference_to_it_reach_the_same_shard() {
    let pool = SharedPool::<CyclePool>::new();
    for id in 0..8 {
        let start = &Start { id };
        pool.step(Heat { id });
        assert!(pool.step(start).is_empty());
    }
}

#[test]
fn a_report_on_plain_events_offers_other_steps_only_for_a_violation() {
    let satisfied = format!("{:#}", LaunchPool::new().step(Heat { id: 1 })[0]);
    assert_eq!(satisfied.lines().count(), 2, "{satisfied}");
    let violated = format!("{:#}", CyclePool::new().step(Fail { id: 1 })[0]);
    assert_eq!(violated.lines().nth(1), Some("  allowed here: `Heat`"));
    assert_eq!(violated.lines().count(), 3, "{violated}");
}

#[test]
fn a_timer_says_if_it_has_nothing_to_do() {
    static POOL: SharedPool<CyclePool> = SharedPool::new();

    if let Some(errors) = alone(|| drop(POOL.spawn_timer())) {
        assert!(errors.contains("has no deadline to keep"), "{errors}");
    }
}

#[test]
fn a_refusal_names_no_rule_and_no_state_and_explains_nothing() {
    let of_set = LaunchPool::with_limit(0).step(Fail { id: 1 })[0].clone();
    let of_machine = CyclePool::with_limit(0).step(Heat { id: 1 })[0].clone();
    for report in [&of_set, &of_machine] {
        let text = format!("{report:#}");
        assert!(text.contains("(the pool is at its limit) for key 1 by `"), "{text}");
        assert_eq!(text, report.to_string());
    }
    assert!(of_set.to_string().ends_with(&of_set.location().to_string()), "{of_set}");
}

ltl_monitor!(
    Returned = "G(take -> F give)",
    finite,
    events(take, give),
    on_violation = record,
    on_satisfaction = record
);

#[test]
fn finish_tells_the_handlers_of_every_object_and_returns_only_the_violations() {
    let mut pool = Pool::<u8, Returned>::new();
    for key in 0..6 {
        pool.start(key);
        pool.step(&key, if key == 1 { ReturnedInput::Give } else { ReturnedInput::Take });
    }
    let violations = pool.finish().unwrap_err();
    assert_eq!(heard_verdicts(), [False, True, False, False, False, False]);
    // So many are still shown in full.
    assert_eq!(violations.len(), 5);
    assert!(!violations.to_string().contains(" more"), "{violations}");
}

#[test]
fn a_watch_that_a_panic_drops_calls_no_handler() {
    panic_message(|| {
        let watch = Watch::<Returned>::new();
        watch.step(ReturnedInput::Take);
        panic!("cut short");
    });
    assert_eq!(heard_verdicts(), []);
}

#[test]
fn an_end_that_passes_recalls_the_violations_that_no_handler_heard() {
    #[monitor(rules(once = "G(done -> X G !done)", ends = "G(ask -> F done)"), finite, keys(id), name = Jobs)]
    #[monitor(ltl = "G(done -> X G !done)", finite, keys(id), name = Heard, on_violation = record)]
    #[derive(Clone, Copy)]
    enum Job {
        Ask { id: u8 },
        Done { id: u8 },
    }
    ltl_monitor!(Calm = "G !fail", finite, events(fail, work));

    let errors = alone_and_captured(|| {
        let mut plain = JobsPool::new();
        let shared = SharedPool::<JobsPool>::new();
        let mut heard = HeardPool::new();
        for id in [1, 1, 2, 2, 3] {
            plain.step(Job::Done { id });
            shared.step(Job::Done { id });
            heard.step(Job::Done { id });
        }
        plain.finish().unwrap();
        shared.finish().unwrap();
        let mut by_caller = Pool::<u8, Calm>::new();
        by_caller.start(1);
        by_caller.step(&1, CalmInput::Fail);
        by_caller.finish().unwrap();

        // Each of these has been told of, or has been given up.
        heard.finish().unwrap();
        plain.finish().unwrap();
        plain.step(Job::Ask { id: 4 });
        plain.finish().unwrap_err();
        plain.finish().unwrap();
        by_caller.start(2);
        by_caller.step(&2, CalmInput::Fail);
        by_caller.clear();
        by_caller.finish().unwrap();
    });
    if let Some(errors) = errors {
        let lines: Vec<_> = errors.lines().collect();
        assert_eq!(lines.len(), 3, "{errors}");
        for (line, (name, count)) in lines.iter().zip([("Jobs", 2), ("Jobs", 2), ("Calm", 1)]) {
            assert!(line.contains(&format!("{name} was violated earlier for {count} ")), "{line}");
            assert!(line.contains("pool_reports.rs"), "{line}");
        }
    }
}
