//! Shapes that the random clauses lack, and those that are refused in time.

use monic_automata::{Registers, Settings};
use monic_conformance::Run;
use monic_conformance::formula::{Letter, names_in};
use monic_runtime::Verdict;

use crate::{MILLISECOND, build, finite, settings, try_build};

fn in_registers() -> Settings {
    Settings { registers: Registers::Always, ..finite() }
}

/// Compares the two after `steps`, and on each way from there to four steps.
fn assert_same_runs(planned: &Run, exact: &Run, steps: &mut Vec<Letter>, text: &str) {
    assert_eq!(planned.passes(), exact.passes(), "{text} after {steps:?}");
    if steps.len() == 4 || exact.verdict() == Verdict::False {
        return;
    }
    for letter in 0..8 {
        let mut planned = planned.clone();
        let mut exact = exact.clone();
        planned.step(&names_in(letter), 0);
        exact.step(&names_in(letter), 0);
        steps.push(letter);
        assert_same_runs(&planned, &exact, steps, text);
        steps.pop();
    }
}

#[test]
fn registers_and_the_table_pass_the_same_short_runs() {
    for text in [
        // The trigger also excuses the part that stays in the table.
        "G(a -> b & F[..2] c)",
        "G(a | b | F c & X[2] !a)",
        "G(F[..2] a U[1..2] b)",
        "G(a -> F[..2] b U c)",
        "c R (a -> F[..2] b)",
        "G(a -> X F[1..2] b)",
        "G(a -> X(b & X[2] c))",
        "G X[!][2] a | b",
        "F[..1] a & X[!][2] true",
    ] {
        let planned = build(text, &in_registers());
        let exact = build(text, &Settings { registers: Registers::Never, ..finite() });
        assert_same_runs(&Run::new(&planned), &Run::new(&exact), &mut Vec::new(), text);
    }
}

#[test]
fn on_the_run_of_no_steps_an_x_belongs_to_the_timed_operator_after_it() {
    for (text, passes) in [
        ("X F[..1s] a", false),
        ("X G[..1s] a", true),
        ("X[!] G[..1s] a", false),
        ("Y H[..1s] a", true),
        ("G[..1s] a & !G[..2s] b", false),
    ] {
        assert_eq!(Run::new(&build(text, &finite())).passes(), passes, "{text}");
    }
}

#[test]
fn in_time_only_the_set_shapes_are_accepted() {
    for text in [
        "F[1s..2s] a",
        "a R[1s..2s] b",
        "G(a -> G[..1s] X b)",
        "a R (b -> F[..1s] c)",
        "G(a -> G(b -> F[..1s] c))",
    ] {
        let error = try_build(text, &settings()).expect_err(text).render(text);
        assert!(error.contains("is not supported"), "{error}");
    }
    // Steps may have the same time, so the present instant is no exception.
    assert!(build("G(a -> F[..0ms] b)", &settings()).makeup().needs_clock);
}

#[test]
fn a_refusal_offers_the_nearest_form() {
    for (text, nearest) in [
        ("G(a -> F[1s..2s] b) & G c", "G(a -> F[..2s] b) & G c\n"),
        ("G(a -> b) & G(c -> F F[..1s] d)", "G(c -> F[..1s] d)\n"),
        ("F F[..1s] d & G(a -> b)", "F[..1s] d\n"),
        ("G(a -> (X b -> F[..1s] d))", "G(a -> F[..1s] d)\n"),
    ] {
        let error = try_build(text, &settings()).expect_err(text).render(text);
        assert!(error.contains(&format!("the nearest form that works is {nearest}")), "{error}");
    }
    // Only a window on the past may open late.
    for (text, offers_window) in [("G O[5s..5s] a", true), ("G F[5s..5s] a", false)] {
        let error = try_build(text, &settings()).expect_err(text).render(text);
        assert_eq!(error.contains("or allow a window"), offers_window, "{error}");
    }
}

#[test]
fn the_deadline_that_is_missed_is_the_earliest() {
    let monitor = build("G(a -> F[..9ms] b) & G(c -> F[..2ms] d)", &settings());
    let mut run = Run::new(&monitor);
    run.step(&["a", "c"], 0);
    let registers = run.registers.unwrap();
    let missed = monitor.circuit().unwrap().missed(&registers, 20 * MILLISECOND).unwrap();
    assert_eq!(missed.awaited, "`d` within 2ms");
}

/// A pool drops an object whose registers are idle.
#[test]
fn a_register_is_idle_exactly_while_it_remembers_nothing() {
    let cases = [
        ("G(a -> O[..2] b)", [false, false, false, true]),
        ("G(a -> c S[2..] b)", [false, false, true, true]),
        ("G(a -> c S[2s..] b)", [false, false, true, true]),
    ];
    for (text, expected) in cases {
        let monitor = build(text, &Settings { registers: Registers::Always, ..settings() });
        let mut run = Run::new(&monitor);
        let idle = [&["b"][..], &["c"], &[], &[]].map(|names| {
            run.step(names, 0);
            run.registers.as_ref().unwrap().is_idle()
        });
        assert_eq!(idle, expected, "{text}");
    }
}

#[test]
fn what_registers_stand_for_is_listed_once_and_in_the_formulas_order() {
    let text = "G(a -> O[..1s] b) & G(c -> O[..1s] b) & G(d -> X[90] e)";
    assert_eq!(build(text, &settings()).makeup().registers, ["O[..1s] b", "X[90] e"]);
}
