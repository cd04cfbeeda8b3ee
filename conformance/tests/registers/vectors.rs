//! The reference runs, and specifications that other people wrote.

use monic_automata::{Registers, Settings};
use monic_conformance::{Run, outside, spelling, windowed};
use monic_runtime::Verdict;

use crate::{MILLISECOND, build, settings};

fn check(set: &str, registers: Registers) {
    for vector in windowed(set) {
        for finite in [false, true] {
            // Larger tables take seconds to build.
            let settings = Settings { finite, registers, max_states: 1_000, ..settings() };
            let monitor = build(&vector.text, &settings);
            for trace in &vector.traces {
                let mut run = Run::new(&monitor);
                let mut violated_at = None;
                for (position, (names, ms)) in trace.steps.iter().enumerate() {
                    run.step(names, ms * MILLISECOND);
                    if run.verdict() == Verdict::False {
                        violated_at.get_or_insert(position + 1);
                    }
                }
                assert_eq!(violated_at, trace.violated_at, "{}", vector.text);
                assert!(!finite || run.passes() == trace.at_end, "{}", vector.text);
            }
        }
    }
}

#[test]
fn every_window_matches() {
    check("windows", Registers::WhereNeeded);
}

#[test]
fn every_window_matches_in_registers() {
    check("windows", Registers::Always);
}

#[test]
fn every_timed_vector_matches() {
    check("timed", Registers::WhereNeeded);
}

#[test]
#[ignore = "needs MONIC_OUTSIDE"]
fn every_specification_from_the_field_builds_as_typed() {
    let mut vectors = outside("field");
    vectors.retain(|vector| vector.json["optional"] != true);
    assert_eq!(vectors.len(), 245);
    for vector in vectors {
        let settings = Settings { registers: Registers::WhereNeeded, ..vector.settings() };
        let monitor = vector.build(&settings).expect(&vector.name);
        if let Some(states) = vector.json["states"].as_u64() {
            assert!(monitor.circuit().is_none(), "{}", vector.name);
            assert_eq!(monitor.verdicts().len() as u64, states, "{}", vector.name);
        }
        if let Some(class) = vector.json["monitorability"].as_str() {
            assert_eq!(spelling(monitor.monitorability()), class, "{}", vector.name);
        }
    }
}
