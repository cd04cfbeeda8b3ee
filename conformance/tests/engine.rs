//! Every vector through the engine: with each shortcut on and off, and in every table layout.

use std::collections::BTreeSet;

use monic::{Monitorability, Verdict};
use monic_automata::{
    Frontend, MinimalMonitor, Notation, Settings, Shortcuts, Spec, StateId, Step, Witnesses,
};
use monic_conformance::{
    FINITE_SETS, SETS, Trace, Vector, assert_layouts_agree, assert_same_monitor, families, ltl,
    outside, set, spelling, step, steps, verdict_after,
};
use monic_runtime::__private::VERDICT_ORDER;

const CONFIGURATIONS: [Shortcuts; 11] = [
    Shortcuts::ALL,
    Shortcuts::NONE,
    Shortcuts { split_above: 0, ..Shortcuts::ALL },
    Shortcuts { split_above: usize::MAX, ..Shortcuts::ALL },
    Shortcuts { rewrite: false, ..Shortcuts::ALL },
    Shortcuts { explore_first: false, ..Shortcuts::ALL },
    Shortcuts { group_fairness: false, ..Shortcuts::ALL },
    Shortcuts { join_promises_above: 0, ..Shortcuts::NONE },
    Shortcuts { use_known_past: false, ..Shortcuts::ALL },
    Shortcuts { drop_responses_above: 0, ..Shortcuts::ALL },
    Shortcuts { drop_responses_above: usize::MAX, ..Shortcuts::ALL },
];

fn check(vector: &Vector) {
    if let Some(word) = vector.json["refuse"].as_str() {
        let error = vector.build(&vector.settings()).expect_err(&vector.name);
        return assert!(error.message.contains(word), "{}: {error:?}", vector.name);
    }
    let has_shortcuts = vector.notation == Notation::Ltl || vector.finite;
    let configurations = if has_shortcuts { &CONFIGURATIONS[..] } else { &CONFIGURATIONS[..1] };
    let usual = vector.build(&vector.settings()).expect(&vector.name);
    for &shortcuts in configurations {
        let context = format!("{} {} {shortcuts:?}", vector.name, vector.text);
        let monitor = vector.build(&Settings { shortcuts, ..vector.settings() }).expect(&context);
        if vector.finite {
            check_finite_states(vector, &monitor, &context);
        } else {
            check_states(vector, &monitor, &context);
        }
        for trace in &vector.traces {
            check_trace(trace, &monitor, &context);
        }
        if shortcuts == Shortcuts::ALL {
            assert_layouts_agree(&monitor, &context);
            check_witnesses(&monitor, &context);
        } else {
            assert_same_monitor(&usual, &monitor, &context);
        }
    }
}

fn check_states(vector: &Vector, monitor: &MinimalMonitor, context: &str) {
    assert_eq!(vector.json["monitorability"], spelling(monitor.monitorability()), "{context}");
    assert_eq!(vector.json["weak"], spelling(monitor.weak_monitorability()), "{context}");
    assert_eq!(vector.json["states"], monitor.verdicts().len(), "{context}");
    for verdict in VERDICT_ORDER {
        assert_eq!(vector.json["verdicts"][spelling(verdict)], monitor.count(verdict), "{context}");
    }
}

fn check_finite_states(vector: &Vector, monitor: &MinimalMonitor, context: &str) {
    let undecided = monitor.count(Verdict::PossiblyConclusive);
    assert_eq!(vector.json["undecided"], undecided, "{context}");
    if undecided > 0 {
        assert_eq!(monitor.verdicts()[undecided..], [Verdict::True, Verdict::False], "{context}");
    } else {
        assert_eq!(monitor.verdicts().len(), 1, "{context}");
    }
}

fn check_trace(trace: &Trace, monitor: &MinimalMonitor, context: &str) {
    let mut states = vec![monitor.initial()];
    for names in &trace.steps {
        states.push(monitor.next(states[states.len() - 1], &step(monitor, names)));
    }
    let verdicts: Vec<_> = states.iter().map(|&state| spelling(monitor.verdict(state))).collect();
    assert_eq!(verdicts, trace.verdicts, "{context}");
    if monitor.is_finite() {
        let at_end: Vec<_> = states.iter().map(|&state| monitor.passes_at_end(state)).collect();
        assert_eq!(at_end, trace.at_end, "{context}");
    }
}

fn check_witnesses(monitor: &MinimalMonitor, context: &str) {
    let Witnesses { good, bad, ugly, passing, failing } = monitor.witnesses();
    for (witness, verdict) in
        [(good, Verdict::True), (bad, Verdict::False), (ugly, Verdict::Inconclusive)]
    {
        check_shortest(monitor, witness, |state| monitor.verdict(state) == verdict, context);
    }
    for (witness, passes) in [(passing, true), (failing, false)] {
        let ends_so = |state| monitor.is_finite() && monitor.passes_at_end(state) == passes;
        check_shortest(monitor, witness, ends_so, context);
    }
}

/// `witness` leads to a `wanted` state, and no shorter prefix does. If it is missing, none does.
fn check_shortest(
    monitor: &MinimalMonitor,
    witness: Option<Vec<Step>>,
    wanted: impl Fn(StateId) -> bool,
    context: &str,
) {
    let Some(witness) = witness else {
        return assert!(!monitor.states_by_distance().into_iter().any(wanted), "{context}");
    };
    let steps = steps(monitor);
    let mut state = monitor.initial();
    let mut reached = BTreeSet::from([state]);
    for taken in &witness {
        assert!(!reached.iter().any(|&state| wanted(state)), "{context}");
        state = monitor.next(state, taken);
        let successors = |&state: &StateId| steps.iter().map(move |step| monitor.next(state, step));
        reached = reached.iter().flat_map(successors).collect();
    }
    assert!(wanted(state), "{context}");
}

#[test]
fn every_finite_vector_matches() {
    let vectors: Vec<_> = FINITE_SETS.into_iter().flat_map(set).collect();
    assert_eq!(vectors.len(), 420);
    vectors.iter().for_each(check);
}

#[test]
fn every_vector_matches() {
    let vectors: Vec<_> = SETS.into_iter().flat_map(set).collect();
    assert_eq!(vectors.len(), 1394);
    vectors.iter().for_each(check);
}

#[test]
#[ignore = "needs MONIC_OUTSIDE"]
fn every_outside_vector_matches() {
    let vectors: Vec<_> = ["survey97", "linux-rv", "hoa"].into_iter().flat_map(outside).collect();
    assert_eq!(vectors.len(), 132);
    vectors.iter().for_each(check);
}

#[test]
fn every_family_has_its_number_of_states() {
    for (name, states, text) in families() {
        let monitor = ltl(&text).expect(&name);
        assert!(
            states.is_none_or(|states| states == monitor.verdicts().len()),
            "{name}: {}",
            monitor.verdicts().len()
        );
        if monitor.verdicts().len() <= 300 {
            assert_layouts_agree(&monitor, &name);
        }
    }
}

#[test]
fn a_deadline_takes_two_states_more_than_its_bound() {
    for bound in [0, 1, 2, 3, 4, 7, 8, 255, 256, 1000] {
        for text in [format!("G(a -> F[0..{bound}] b)"), format!("G(a -> O[0..{bound}] b)")] {
            assert_eq!(ltl(&text).unwrap().verdicts().len(), bound + 2, "{text}");
        }
    }
}

#[test]
fn a_later_b_renews_since() {
    let monitor = ltl("G(c -> a S b)").unwrap();
    let steps = [&["b"][..], &[], &["b", "c"]].map(|names| step(&monitor, names));
    assert_eq!(verdict_after(&monitor, &steps), Verdict::PossiblyFalse);
    let steps = [&["b"][..], &[], &["c"]].map(|names| step(&monitor, names));
    assert_eq!(verdict_after(&monitor, &steps), Verdict::False);
}

#[test]
fn a_state_is_strongly_non_monitorable_if_it_can_become_ugly() {
    let monitor = ltl("G F r | (!n -> X !b) & (c U d)").unwrap();
    let classes = monitor.state_monitorability();
    assert_eq!(classes[monitor.initial().index()], Monitorability::NonMonitorable);
    assert!(!monitor.is_monitorable());

    let monitor = ltl("(a & X(b & G F r)) | (!a & F b)").unwrap();
    let after = |names: &[&str]| {
        monitor.state_monitorability()
            [monitor.next(monitor.initial(), &step(&monitor, names)).index()]
    };
    assert_eq!(after(&["a"]), Monitorability::NonMonitorable);
    assert_eq!(after(&[]), Monitorability::Positive);
}

#[test]
fn only_a_verdict_that_a_step_brings_about_can_be_reported() {
    let reports = |text| {
        [Verdict::True, Verdict::False].map(|verdict| ltl(text).unwrap().can_report(verdict))
    };
    assert_eq!(reports("F p"), [true, false]);
    assert_eq!(reports("G p"), [false, true]);
    assert_eq!(reports("p U q"), [true, true]);
    assert_eq!(reports("p & !p"), [false, false]);
}

#[test]
fn an_event_formula_knows_that_one_event_holds() {
    let verdict = |text, events: &[&str]| {
        let events: Vec<_> = events.iter().map(|&event| event.to_owned()).collect();
        let spec = Spec::parse(Notation::Ltl, text, &events).unwrap();
        let monitor = MinimalMonitor::build(
            &spec,
            &Settings { events: Some(events), ..Settings::new(Frontend::Command) },
        )
        .unwrap();
        monitor.verdict(monitor.initial())
    };
    assert_eq!(verdict("G(a | b)", &["a", "b"]), Verdict::True);
    assert_eq!(verdict("G(a | b | c)", &["a", "b", "c"]), Verdict::True);
    assert_eq!(verdict("G a", &["a"]), Verdict::True);
    assert_eq!(verdict("F(a & b)", &["a", "b", "c"]), Verdict::False);
}

#[test]
fn each_byte_of_a_wide_letter_counts_towards_its_class() {
    let names: Vec<_> = (0..20).map(|number| format!("p{number}")).collect();
    let text = format!("G(({}) -> X q)", names.join(" | "));
    let spec = Spec::parse(Notation::Ltl, &text, &[]).unwrap();
    let monitor = MinimalMonitor::build(&spec, &Settings::new(Frontend::Command)).unwrap();
    assert_layouts_agree(&monitor, &text);
}
