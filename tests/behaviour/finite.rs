//! Runs that end.

use monic::Verdict::{False, PossiblyConclusive, True};
use monic::{AtomicMonitor, Cause, Monitor, Report, Verdict, ltl_monitor, monitor};

use crate::support::{heard, heard_verdicts, record};

ltl_monitor!(
    Answered = "G(ask -> F answer)",
    finite,
    events(ask, answer),
    on_violation = record,
    on_satisfaction = record
);

#[test]
fn finish_is_final_and_calls_the_handler_once() {
    let mut monitor = Answered::new();
    assert_eq!(monitor.verdict_at_end(), True);
    assert_eq!(monitor.step(AnsweredInput::Ask), PossiblyConclusive);
    assert_eq!((monitor.verdict_at_end(), monitor.verdict()), (False, PossiblyConclusive));
    assert_eq!(heard(), []);

    assert_eq!([monitor.finish(), monitor.finish()], [False; 2]);
    assert_eq!(monitor.step(AnsweredInput::Answer), False);
    assert_eq!(heard(), [(False, None, "finish")]);

    monitor.reset();
    assert_eq!(monitor.finish(), True);
    assert_eq!(heard_verdicts(), [True]);
}

#[test]
fn an_atomic_monitor_finishes_too() {
    let monitor = AtomicMonitor::<Answered>::new();
    monitor.step(AnsweredInput::Ask);
    assert_eq!([monitor.verdict_at_end(), monitor.finish(), monitor.finish()], [False; 3]);
    assert_eq!(heard(), [(False, None, "finish")]);
}

#[test]
fn a_violation_before_the_end_is_not_reported_again() {
    fn by_a_step(report: &Report) {
        assert_eq!(report.cause(), Cause::Step);
        record(report);
    }
    ltl_monitor!(
        Last = "G(close -> X false)",
        finite,
        events(read, close),
        on_violation = by_a_step
    );

    let mut monitor = Last::new();
    assert_eq!(monitor.step(LastInput::Close), PossiblyConclusive);
    assert_eq!(monitor.verdict_at_end(), True);
    assert_eq!([monitor.step(LastInput::Read), monitor.finish()], [False; 2]);
    assert_eq!(heard(), [(False, Some("read"), "step")]);
}

#[test]
fn expressions_patterns_and_machines_say_the_same() {
    #[monitor(regex = "(open (read | write)* close)*", finite, name = Whole)]
    #[monitor(
        machine = "final Closed: open -> Open
                   Open: read | write -> Open, close -> Closed",
        finite,
        name = Machine
    )]
    #[monitor(never = "(.* close)? [!open] | .* [!close] open", name = Pattern)]
    #[derive(Clone, Copy, PartialEq)]
    enum Io {
        Open,
        Read,
        Write,
        Close,
    }

    let mut random = fastrand::Rng::with_seed(1);
    let mut seen = Vec::new();
    for _ in 0..2_000 {
        let mut monitors = (Whole::new(), Machine::new(), Pattern::new());
        let mut is_open = false;
        let mut is_broken = false;
        for _ in 0..random.usize(..6) {
            let event = [Io::Open, Io::Read, Io::Write, Io::Close][random.usize(..4)];
            is_broken |= is_open == (event == Io::Open);
            is_open = event != Io::Close;
            let verdicts = [monitors.0.step(event), monitors.1.step(event), monitors.2.step(event)];
            assert_eq!(verdicts.map(|verdict| verdict == False), [is_broken; 3]);
        }
        let expected = if is_broken || is_open { False } else { True };
        assert_eq!([monitors.0.finish(), monitors.1.finish()], [expected; 2]);
        seen.push((is_broken, is_open));
    }
    assert!([(true, true), (false, true), (false, false)].iter().all(|case| seen.contains(case)));
}

#[derive(Clone, Copy)]
#[monitor(ltl = "G(a -> X[!] b)", finite, name = StrongNext)]
#[monitor(ltl = "G(a -> X b)", finite, name = WeakNext)]
#[monitor(ltl = "G(a -> a U[1..3] b)", finite, name = BoundedUntil)]
#[monitor(ltl = "F(b & H[0..2] a) | G !a", finite, name = Past)]
struct Pair {
    a: bool,
    b: bool,
}

/// Compares `finish` with `passes`, which judges a whole run, on every run of up to six steps.
macro_rules! finishes_as {
    ($monitor:ty, $passes:expr) => {
        let passes: fn(&[Pair]) -> bool = $passes;
        for length in 0..=6 {
            for bits in 0..1u32 << (2 * length) {
                let pair =
                    |at: u32| Pair { a: bits >> (2 * at) & 1 == 1, b: bits >> (2 * at) & 2 == 2 };
                let run: Vec<_> = (0..length).map(pair).collect();
                let mut monitor = <$monitor>::new();
                monitor.run(&run);
                let expected: Verdict = if passes(&run) { True } else { False };
                assert_eq!(monitor.finish(), expected, "{length} steps: {bits:b}");
            }
        }
    };
}

#[test]
fn finish_agrees_with_the_rule_written_out() {
    fn each_a(run: &[Pair], holds: impl Fn(&[Pair]) -> bool) -> bool {
        (0..run.len()).all(|at| !run[at].a || holds(&run[at..]))
    }

    finishes_as!(StrongNext, |run| each_a(run, |rest| rest.get(1).is_some_and(|next| next.b)));
    finishes_as!(WeakNext, |run| each_a(run, |rest| rest.get(1).is_none_or(|next| next.b)));
    finishes_as!(BoundedUntil, |run| each_a(run, |rest| {
        (1..rest.len().min(4)).any(|at| rest[at].b && rest[..at].iter().all(|step| step.a))
    }));
    finishes_as!(Past, |run| {
        let fits =
            |at: usize| run[at].b && run[at.saturating_sub(2)..=at].iter().all(|step| step.a);
        (0..run.len()).any(fits) || run.iter().all(|step| !step.a)
    });
}
