//! Pools whose runs end, and a naive model of them that keeps every key's whole trace.

use monic::Verdict::{self, False, True};
use monic::{Cause, Monitor, Pool, Report, SharedPool, ltl_monitor, monitor};

use crate::support::{heard, heard_verdicts, record};

#[monitor(ltl = "G(ask -> F answer)", finite, keys(id), disposal(hang_up), on_violation = record)]
enum Call {
    Ask { id: u32 },
    Answer { id: u32 },
    HangUp { id: u32 },
}

#[test]
fn finish_names_the_first_few_oldest_first_and_counts_the_rest() {
    let mut pool = CallMonitorPool::new();
    for id in (0..100).rev() {
        pool.step(Call::Ask { id });
    }
    for id in 7..100 {
        pool.step(Call::Answer { id });
    }
    let violations = pool.finish().unwrap_err();
    let keys: Vec<_> = violations.iter().map(|report| *report.key()).collect();
    assert_eq!(keys, [6, 5, 4, 3, 2, 1, 0]);
    assert_eq!(heard(), [(False, None, "finish"); 7]);

    let text = format!("{violations:?}");
    assert_eq!(text, (&violations as &dyn std::error::Error).to_string());
    assert!(
        text.starts_with("7 violations\nCallMonitor violated for key 6 when the run ended at ")
    );
    assert_eq!(text.matches("still awaited: `Answer`").count(), 5);
    assert!(text.ends_with("\nand 2 more"));
    assert!(pool.is_empty() && pool.finish().is_ok());
    assert_eq!((pool.stats().violated, pool.stats().dropped()), (7, 100));
}

#[test]
fn a_disposal_is_stepped_and_then_ends_its_object() {
    let pool = SharedPool::<CallMonitorPool>::new();
    pool.step(Call::Ask { id: 1 });
    pool.step(Call::Ask { id: 2 });
    let reports = pool.step(Call::HangUp { id: 1 });
    assert_eq!((reports[0].verdict(), reports[0].cause()), (False, Cause::End));
    assert!(reports[0].to_string().contains("for key 1 when `HangUp` ended the run at "));
    assert_eq!(*pool.finish().unwrap_err()[0].key(), 2);
    assert_eq!(heard(), [(False, Some("HangUp"), "step"), (False, None, "finish")]);
}

#[test]
fn a_pool_with_the_callers_keys_ends_an_object_on_removal_or_at_its_finish() {
    ltl_monitor!(Paid = "F pay", finite, events(order, pay), on_violation = record);
    let mut pool = Pool::<&str, Paid>::new();
    for key in ["never stepped", "ordered", "paid", "removed"] {
        pool.start(key);
    }
    pool.step("ordered", PaidInput::Order);
    pool.step("paid", PaidInput::Pay);
    assert_eq!(pool.remove("removed"), Some(False));
    assert_eq!(heard(), [(False, None, "remove")]);
    let violations = pool.finish().unwrap_err();
    let keys: Vec<_> = violations.iter().map(|report| *report.key()).collect();
    assert_eq!(keys, ["never stepped", "ordered"]);
    assert!(violations.to_string().contains("for key \"ordered\""));
    assert_eq!(heard_verdicts(), [False; 2]);
}

/// A key, its verdict, and what led to it.
type Found = (u8, Verdict, Cause);

struct Model<Input> {
    /// In the order of creation. A decided object's trace is `None`.
    objects: Vec<(u8, Option<Vec<Input>>)>,
    creation: Option<Input>,
    disposal: Option<Input>,
    /// The verdict of a trace, and its verdict if it ends.
    judge: fn(&[Input]) -> (Verdict, Verdict),
}

impl<Input: Copy + PartialEq> Model<Input> {
    /// An event without a key reaches every object.
    fn step(&mut self, input: Input, key: Option<u8>) -> Vec<Found> {
        if let Some(key) = key
            && self.creation.is_none_or(|creation| creation == input)
            && !self.objects.iter().any(|(other, _)| *other == key)
        {
            self.objects.push((key, Some(Vec::new())));
        }
        let disposes = self.disposal == Some(input);
        let reaches = |other: u8| key.is_none_or(|key| key == other);
        let mut found = Vec::new();
        for (key, object) in &mut self.objects {
            let Some(trace) = object else { continue };
            if !reaches(*key) {
                continue;
            }
            trace.push(input);
            let (verdict, at_end) = (self.judge)(trace);
            if matches!(verdict, True | False) {
                found.push((*key, verdict, Cause::Step));
                *object = None;
            } else if disposes {
                found.push((*key, at_end, Cause::End));
            }
        }
        let restarts = self.creation.is_some();
        self.objects
            .retain(|(key, trace)| !(disposes && reaches(*key) || restarts && trace.is_none()));
        found
    }

    fn finish(&mut self) -> Vec<Found> {
        let live = self.objects.drain(..).filter_map(|(key, trace)| Some((key, trace?)));
        live.map(|(key, trace)| (key, (self.judge)(&trace).1, Cause::End)).collect()
    }
}

fn found(reports: &[Report<u8>]) -> Vec<Found> {
    reports.iter().map(|report| (*report.key(), report.verdict(), report.cause())).collect()
}

fn by_key(mut found: Vec<Found>) -> Vec<Found> {
    found.sort_by_key(|(key, ..)| *key);
    found
}

macro_rules! compare {
    ($ltl:literal, ($($option:meta),*), $creation:expr, $disposal:expr, D { $($key:ident)? }) => {{
        ltl_monitor!(Plain = $ltl, finite, events(a, b, c, d));
        #[monitor(ltl = $ltl, finite, keys(id), $($option),*)]
        enum Keyed {
            A { id: u8 },
            B { id: u8 },
            C { id: u8 },
            D { $($key: u8)? },
        }
        use PlainInput::{A, B, C, D};

        let judge = |trace: &[PlainInput]| {
            let mut monitor = Plain::new();
            monitor.run(trace);
            (monitor.verdict(), monitor.verdict_at_end())
        };
        let mut random = fastrand::Rng::with_seed(5);
        let mut pool = KeyedMonitorPool::new();
        let mut model = Model { objects: Vec::new(), creation: $creation, disposal: $disposal, judge };
        let mut violated_at_end = 0;
        for _ in 0..60 {
            for _ in 0..random.usize(..40) {
                let id = random.u8(..8);
                let (event, input, key) = match random.u8(..7) {
                    0 | 1 => (Keyed::A { id }, A, Some(id)),
                    2 | 3 => (Keyed::B { id }, B, Some(id)),
                    4 | 5 => (Keyed::C { id }, C, Some(id)),
                    _ => (Keyed::D { $($key: id)? }, D, [$({ let $key = id; $key })?].first().copied()),
                };
                assert_eq!(found(pool.step(event)), model.step(input, key));
            }
            let all = model.finish();
            let expected: Vec<_> = all.iter().filter(|found| found.1 == False).copied().collect();
            heard();
            let actual = pool.finish().map_or_else(|violations| found(&violations), |()| Vec::new());
            violated_at_end += actual.len();
            // A key that was idle starts again as the newest, so the order may differ.
            assert_eq!(by_key(actual), by_key(expected));
            if stringify!($($option)*).contains("on_satisfaction") {
                assert_eq!(heard().len(), all.len() - all.iter().filter(|found| found.1 == False).count());
            }
            assert_eq!((pool.len(), pool.stats().created), (0, pool.stats().dropped()));
        }
        assert!(violated_at_end > 20, "{violated_at_end}");
    }};
    ($ltl:literal) => {
        compare!($ltl, (), None, None, D { id });
        compare!($ltl, (on_satisfaction = record), None, None, D { id });
        compare!($ltl, (disposal(d)), None, Some(D), D { id });
        compare!($ltl, (creation(a)), Some(A), None, D {});
        compare!($ltl, (creation(a), disposal(d)), Some(A), Some(D), D { id });
        compare!($ltl, (creation(a), disposal(d)), Some(A), Some(D), D {});
    };
}

#[test]
fn keys_that_may_end_in_the_initial_state_agree_with_the_model() {
    compare!("G(a -> !c U b)");
}

#[test]
fn keys_that_owe_something_from_the_start_agree_with_the_model() {
    compare!("!(c & X[!] c) U (b & X[!] a)");
}
