//! A sample of every set of vectors, through the real macro and the runtime.

use monic::{Input, Monitor, ltl_monitor};
use monic_conformance::spelling;
use serde_json::Value;

fn check<M: Monitor, I: Input<M>>(line: &str, fresh: M, input: impl Fn(&[String]) -> I) {
    let vector: Value = serde_json::from_str(line).unwrap();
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
    for trace in vector["traces"].as_array().unwrap() {
        let steps: Vec<Vec<String>> = serde_json::from_value(trace["steps"].clone()).unwrap();
        let mut monitor = fresh;
        assert_eq!(trace["verdicts"][0], spelling(monitor.verdict()), "{line}");
        for (taken, step) in steps.iter().enumerate() {
            let verdict = monitor.step(input(step));
            assert_eq!(trace["verdicts"][taken + 1], spelling(verdict), "{line}");
            assert_eq!(M::VERDICTS[monitor.state()], verdict, "{line}");
        }
        let mut runner = fresh;
        runner.run(steps.iter().map(|step| input(step)));
        assert_eq!(runner.state(), monitor.state(), "{line}");
    }
}

#[test]
fn generated_monitors_match_their_vectors() {
    let cases: &[fn()] = &include!(concat!(env!("OUT_DIR"), "/cases.rs"));
    assert_eq!(cases.len(), if option_env!("MONIC_OUTSIDE").is_some() { 167 } else { 164 });
    cases.iter().for_each(|case| case());
}
