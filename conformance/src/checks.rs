//! Comparisons of transitions, which the tests and the fuzzers share.

use std::collections::BTreeSet;

use monic_automata::{Encoding, LayoutKind, MinimalMonitor, Step};
use monic_runtime::Verdict;

/// Every step, or a seeded sample where they are too many.
pub fn steps(monitor: &MinimalMonitor) -> Vec<Step> {
    let alphabet = monitor.alphabet();
    if !alphabet.is_events() {
        return sets(alphabet.names().len());
    }
    let mut steps = Vec::new();
    for event in 0..alphabet.events().len() {
        let own = alphabet.propositions_of(event);
        for set in sets(own.len()) {
            steps.push(std::iter::once(event).chain(set.into_iter().map(|at| own[at])).collect());
        }
    }
    steps
}

/// Every set of so many names, or a seeded sample.
fn sets(names: usize) -> Vec<Vec<usize>> {
    if names <= 8 {
        let step = |set: usize| (0..names).filter(|name| set >> name & 1 == 1).collect();
        return (0..1 << names).map(step).collect();
    }
    let mut random = fastrand::Rng::with_seed(1);
    let mut steps = vec![Vec::new(); 256];
    for (sample, step) in steps.iter_mut().enumerate() {
        let density = sample % names;
        for name in 0..names {
            if random.usize(..names) <= density {
                step.push(name);
            }
        }
    }
    steps
}

/// Two monitors over one alphabet differ at most in how their states are numbered.
pub fn assert_same_monitor(left: &MinimalMonitor, right: &MinimalMonitor, context: &str) {
    assert_eq!(left.alphabet(), right.alphabet(), "{context}");
    assert_eq!(left.verdicts(), right.verdicts(), "{context}");
    let steps = steps(left);
    let mut twins = vec![None; left.verdicts().len()];
    let mut pending = vec![(left.initial(), right.initial())];
    while let Some((a, b)) = pending.pop() {
        if let Some(twin) = twins[a.index()].replace(b) {
            assert_eq!(twin, b, "{context}");
            continue;
        }
        assert_eq!(left.verdict(a), right.verdict(b), "{context}");
        assert_eq!(left.passes_at_end(a), right.passes_at_end(b), "{context}");
        pending.extend(steps.iter().map(|step| (left.next(a, step), right.next(b, step))));
    }
}

/// Every layout has the monitor's transitions and verdicts, in every state.
pub fn assert_layouts_agree(monitor: &MinimalMonitor, context: &str) {
    let layouts = [LayoutKind::Shift, LayoutKind::Dense, LayoutKind::Diagram];
    let encodings: Vec<_> =
        layouts.iter().filter_map(|&kind| Encoding::with_layout(monitor, kind)).collect();
    if monitor.alphabet().bits() <= 8 {
        let fitting = if monitor.verdicts().len() <= 10 { 3 } else { 2 };
        assert_eq!(encodings.len(), fitting, "{context}");
    }
    let steps = steps(monitor);
    for encoding in encodings {
        encoding.with_table(|table| {
            assert_eq!(table.states.passing.is_some(), monitor.is_finite(), "{context}");
            let passing = table.states.passing.unwrap_or(0);
            for state in monitor.states() {
                let passes = state.0 < passing || monitor.verdict(state) == Verdict::True;
                assert_eq!(passes, monitor.passes_at_end(state), "{context}");
            }
            let mut pending = vec![(monitor.initial(), table.states.start())];
            let mut seen = BTreeSet::new();
            while let Some((state, code)) = pending.pop() {
                assert_eq!(table.states.index(code), state.index(), "{context}");
                if !seen.insert(state) {
                    continue;
                }
                assert_eq!(table.states.verdict(code), monitor.verdict(state), "{context}");
                for step in &steps {
                    let letter = monitor.alphabet().letter(step);
                    pending.push((monitor.next(state, step), table.next(code, &letter)));
                }
            }
        });
    }
}
