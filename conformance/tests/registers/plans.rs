//! What becomes a table and what a register, and what front ends are told of it.

use std::collections::HashMap;

use monic_automata::{Data, Registers, Settings};
use monic_conformance::{Run, assert_layouts_agree, assert_same_monitor, set};
use monic_runtime::registers::{Countdown, LAST_INSTANT, TimedWindow};
use monic_runtime::{Monitorability, Verdict};

use crate::{MILLISECOND, build, finite, over, parse, settings};

#[test]
fn whatever_fits_stays_one_table() {
    for vector in set("bounded").into_iter().chain(set("until")) {
        let planned = Settings { registers: Registers::WhereNeeded, ..vector.settings() };
        assert!(vector.build(&planned).unwrap().circuit().is_none(), "{}", vector.text);
    }
    // The bounds alone would put each of these far past the limit.
    for text in [
        "X[300] a",
        "F[40..90] a",
        "G(a -> G[30..100] !a)",
        "G(a -> X[24] b) & G(a -> G[1..24] !a)",
        "G(a -> F[..100] r) & G(b -> F[..200] r) & G(c -> F[..300] r)",
        "G(a -> H[18..130] b)",
        // It doubles with each step of the delay, but only for the first eight.
        "G[..7](a -> X[24] b)",
        // Its smallest miniatures contradict themselves.
        "F a & G(a -> F[..130] b) & G(a -> G[..124] !b) & G(a -> G[1..130] !a)",
    ] {
        let planned = build(text, &settings());
        assert!(planned.circuit().is_none(), "{text}");
        let table = build(text, &Settings { registers: Registers::Never, ..settings() });
        assert_same_monitor(&planned, &table, text);
    }
}

#[test]
fn the_limit_on_states_is_where_registers_begin() {
    let text = "G(a -> F[..298] b)";
    assert!(build(text, &Settings { max_states: 300, ..settings() }).circuit().is_none());
    assert!(build(text, &Settings { max_states: 299, ..settings() }).circuit().is_some());
    let text = "G(H[..3] !a | H[1..5] a) & G(b -> F[2..3] a)";
    assert!(build(text, &Settings { max_states: 4, ..over(&["a", "b", "c"]) }).circuit().is_none());
}

#[test]
fn a_wide_conjunction_has_a_register_a_clause_and_a_small_table() {
    for count in [3, 40] {
        let clauses: Vec<_> = (0..count).map(|i| format!("G(a{i} -> F[..100] b{i})")).collect();
        let monitor = build(&clauses.join(" & "), &settings());
        assert_eq!(monitor.circuit().unwrap().registers().len(), count);
        assert_eq!(monitor.verdicts().len(), 2);
        assert_eq!(build(&clauses.join(" & "), &finite()).verdicts().len(), 4);
    }
}

#[test]
fn narrow_operators_stay_in_the_table_beside_registers() {
    let monitor = build("G(a -> X b) & G !b & G(c -> O[..1s] d)", &settings());
    assert_eq!(monitor.makeup().registers, ["O[..1s] d"]);
    let mut run = Run::new(&monitor);
    run.step(&["a"], 0);
    assert_eq!(run.verdict(), Verdict::False);
}

#[test]
fn a_monitor_tells_what_it_consists_of() {
    let monitor = build("G(a -> F[..100000] b)", &settings());
    let makeup = monitor.makeup();
    assert_eq!(makeup.registers, ["F[0..100000] b"]);
    assert_eq!(makeup.table, Some(r#"G("F[0..100000] b is due" -> b)"#));
    assert_eq!(makeup.bytes, size_of::<(u8, Countdown)>());
    assert!(makeup.may_be_late && !makeup.needs_clock);

    let monitor = build("G(a -> O[10s..13s] b)", &settings());
    assert_eq!(monitor.makeup().bytes, size_of::<(u8, TimedWindow<4>)>());
    assert!(monitor.makeup().needs_clock);

    let monitor = build("G(a -> F[..300] b)", &settings());
    let makeup = monitor.makeup();
    assert_eq!((makeup.table, makeup.bytes, makeup.may_be_late), (None, 2, false));
}

#[test]
fn a_single_trigger_needs_no_line_however_long_the_delay() {
    for text in ["X[900000000] a", "b -> a U[500000000..600000000] c", "G[1h..3600001ms] a"] {
        assert!(build(text, &finite()).makeup().bytes <= 40, "{text}");
    }
}

#[test]
fn classes_are_those_of_the_formula() {
    for (text, class) in [
        ("G(a -> F[..50ms] b)", Monitorability::Negative),
        ("G(a -> O[..30s] b)", Monitorability::Negative),
        ("F[..50ms] b", Monitorability::Neutral),
        ("G[..1h](a -> F[..50ms] b)", Monitorability::Neutral),
        ("F[..1s] a & G(a -> X G[..1s] !a)", Monitorability::Negative),
        ("F(a & O[1s..] b)", Monitorability::Positive),
        ("G F O[..1s] a", Monitorability::NonMonitorable),
    ] {
        assert_eq!(build(text, &settings()).monitorability(), class, "{text}");
    }
}

#[test]
fn a_clause_is_satisfied_when_its_last_window_closes() {
    let monitor = build("G[..10ms](a -> F[..5ms] b)", &settings());
    let mut run = Run::new(&monitor);
    for (names, ms) in [(&[][..], 100), (&["a"], 110), (&["a"], 111)] {
        run.step(names, ms * MILLISECOND);
        assert_eq!(run.verdict(), Verdict::PossiblyConclusive);
    }
    run.step(&["b"], 115 * MILLISECOND);
    assert_eq!(run.verdict(), Verdict::True);
}

#[test]
fn a_deadline_is_inclusive_and_says_what_it_awaits() {
    let monitor = build("G(request -> F[..50ms] reply)", &over(&["request", "reply"]));
    let circuit = monitor.circuit().unwrap();
    let mut run = Run::new(&monitor);
    run.step(&["request"], 10 * MILLISECOND);
    run.step(&["request"], 20 * MILLISECOND);
    let registers = run.registers.clone().unwrap();
    assert_eq!(registers.next_deadline(), Some(60 * MILLISECOND));
    assert_eq!(circuit.missed(&registers, 60 * MILLISECOND), None);
    let missed = circuit.missed(&registers, 60 * MILLISECOND + 1).unwrap();
    assert_eq!(missed.awaited, "`reply` within 50ms");
    run.step(&["reply"], 60 * MILLISECOND);
    assert!(run.registers.as_ref().unwrap().is_idle());
    assert_eq!(run.verdict(), Verdict::PossiblyFalse);
}

#[test]
fn what_is_owed_at_the_end_is_named() {
    let monitor = build("G(a -> F[300..1000] b) & G(c -> X[!][90] d)", &finite());
    let circuit = monitor.circuit().unwrap();
    let mut run = Run::new(&monitor);
    run.step(&["a", "c"], 0);
    let owed = |run: &Run| -> Vec<_> {
        circuit.owed(run.registers.as_ref().unwrap()).map(|owed| owed.awaited.clone()).collect()
    };
    assert_eq!(owed(&run), ["`b` in 300 to 1000 steps", "a step for `X[!][90] d`"]);
    for _ in 0..400 {
        run.step(&["d"], 0);
    }
    assert_eq!(owed(&run), ["`b` in 300 to 1000 steps"]);
    assert!(!run.passes());
    run.step(&["b"], 0);
    assert!(owed(&run).is_empty() && run.passes());
}

#[test]
fn time_saturates_and_never_wraps() {
    let text = "G(a -> F[..876600h] b) & G(b -> O[..876600h] a & !O[1h..2h] b & !O[1h..] a)";
    let monitor = build(text, &settings());
    let mut run = Run::new(&monitor);
    for (name, now) in [("a", LAST_INSTANT - 1), ("b", LAST_INSTANT), ("b", LAST_INSTANT)] {
        run.step(&[name], now);
        assert_eq!(run.verdict(), Verdict::PossiblyFalse);
    }
}

#[test]
fn outputs_come_before_the_propositions_of_an_event() {
    let text = "G(write & big -> O[..5ms](fast & !stop)) & G(big -> !stop)";
    let spec = parse(text).unwrap();
    let atom = |position: usize| spec.atoms()[position].0.clone();
    // `fast` is the second proposition of `write`, and the first of `renew`.
    let owners = HashMap::from([(atom(1), vec![0]), (atom(2), vec![0, 1])]);
    let data = Some(Data { names: Vec::new(), owners });
    let monitor = build(text, &Settings { data, ..over(&["write", "renew", "stop"]) });
    assert_layouts_agree(&monitor, text);
    assert_eq!(monitor.alphabet().positions().len(), spec.atoms().len());
    assert_eq!(monitor.circuit().unwrap().outputs()[0].bit, 2);
    for (earlier, verdict) in [
        (&["renew", "fast"][..], Verdict::PossiblyFalse),
        (&["write", "fast"], Verdict::PossiblyFalse),
        (&["renew"], Verdict::False),
        (&["stop", "fast"], Verdict::False),
    ] {
        let mut run = Run::new(&monitor);
        run.step(earlier, 0);
        run.step(&["write", "big"], MILLISECOND);
        assert_eq!(run.verdict(), verdict, "{earlier:?}");
    }
}
