//! A sample of every set of vectors, through the real macro and the runtime.

use std::time::Duration;

use monic::{Input, Monitor, Verdict, ltl_monitor, monitor};
use monic_conformance::{spelling, windowed};
use serde_json::Value;

/// Gives `verdict_at_end` and `finish` of a finite monitor.
type Ends<M> = Option<fn(M) -> [Verdict; 2]>;

fn check_class_and_size<M: Monitor>(line: &str, vector: &Value, fresh: M) {
    if let Some(undecided) = vector.get("undecided") {
        let count = M::VERDICTS.iter().filter(|verdict| **verdict == Verdict::PossiblyConclusive);
        return assert_eq!(*undecided, count.count(), "{line}");
    }
    assert_eq!(vector["monitorability"], spelling(M::MONITORABILITY), "{line}");
    assert_eq!(vector["weak"], spelling(M::WEAK_MONITORABILITY[fresh.state()]), "{line}");
    assert_eq!(vector["states"], M::VERDICTS.len(), "{line}");
    for (verdict, count) in vector["verdicts"].as_object().unwrap() {
        assert_eq!(
            *count,
            M::VERDICTS.iter().filter(|other| spelling(other) == *verdict).count(),
            "{line}"
        );
    }
    assert_eq!(M::STATE_MONITORABILITY[fresh.state()], M::MONITORABILITY, "{line}");
}

fn check<M: Monitor, I: Input<M>>(
    line: &str,
    fresh: M,
    input: impl Fn(&[String]) -> I,
    ends: Ends<M>,
) {
    let vector: Value = serde_json::from_str(line).unwrap();
    check_class_and_size(line, &vector, fresh);
    for trace in vector["traces"].as_array().unwrap() {
        let steps: Vec<Vec<String>> = serde_json::from_value(trace["steps"].clone()).unwrap();
        let check_end = |monitor: M, taken: usize| {
            let Some(ends) = ends else { return };
            let expected =
                if trace["at_end"][taken] == true { Verdict::True } else { Verdict::False };
            assert_eq!(ends(monitor), [expected; 2], "{line}");
        };
        let mut monitor = fresh;
        check_end(monitor, 0);
        assert_eq!(trace["verdicts"][0], spelling(monitor.verdict()), "{line}");
        for (taken, step) in steps.iter().enumerate() {
            let verdict = monitor.step(input(step));
            assert_eq!(trace["verdicts"][taken + 1], spelling(verdict), "{line}");
            assert_eq!(M::VERDICTS[monitor.state()], verdict, "{line}");
            check_end(monitor, taken + 1);
        }
        let mut runner = fresh;
        runner.run(steps.iter().map(|step| input(step)));
        assert_eq!(runner.state(), monitor.state(), "{line}");
    }
}

#[test]
fn generated_monitors_match_their_vectors() {
    let cases: &[fn()] = &include!(concat!(env!("OUT_DIR"), "/cases.rs"));
    assert_eq!(cases.len(), if option_env!("MONIC_OUTSIDE").is_some() { 247 } else { 244 });
    cases.iter().for_each(|case| case());
}

fn check_windowed<M: Monitor, Ending: Monitor, I: Input<M> + Input<Ending>>(
    set: &str,
    number: usize,
    endless: M,
    ending: Ending,
    input: impl Fn([bool; 4]) -> I,
    finish: impl Fn(Ending) -> Verdict,
) {
    let vector = &windowed(set)[number];
    for trace in &vector.traces {
        let mut monitors = (endless, ending);
        let mut violated_at = None;
        for (taken, (holding, time)) in trace.steps.iter().enumerate() {
            let step = input(["p", "q", "r", "s"].map(|name| holding.contains(&name)));
            let time = Duration::from_millis(*time);
            monitors.1.step_at(&step, time);
            if monitors.0.step_at(&step, time) == Verdict::False {
                violated_at.get_or_insert(taken + 1);
            }
        }
        assert_eq!(violated_at, trace.violated_at, "{}", vector.text);
        assert_eq!(finish(monitors.1) == Verdict::True, trace.at_end, "{}", vector.text);
    }
}

#[test]
fn generated_registers_match_their_vectors() {
    let cases: &[fn()] = &include!(concat!(env!("OUT_DIR"), "/windowed_cases.rs"));
    assert_eq!(cases.len(), 36);
    cases.iter().for_each(|case| case());
}
