//! Seeded random formulas in registers, against exact tables and against their definitions.

use fastrand::Rng;
use monic_automata::{MinimalMonitor, Registers, Settings};
use monic_conformance::Run;
use monic_conformance::formula::{self, Letter, NAMES, names_in};
use monic_runtime::Verdict;

use crate::clause::{Formula, Generator, Prefix, Step, Truth};
use crate::{build, over, settings, try_build};

fn cases(usual: u64) -> u64 {
    std::env::var("MONIC_REGISTER_CASES").map_or(usual, |cases| cases.parse().unwrap())
}

/// Either alphabet, and either kind of run.
fn random_settings(rng: &mut Rng) -> Settings {
    let alphabet = if rng.u8(..3) == 0 { over(&["a", "b", "c", "other"]) } else { settings() };
    Settings { finite: rng.bool(), registers: Registers::Always, ..alphabet }
}

/// Each name is rare, common or nearly constant, so that long windows pass without a violation.
fn random_steps(rng: &mut Rng, settings: &Settings, length: usize, pause: u64) -> Vec<Step> {
    let chances = NAMES.map(|_| [0.04, 0.2, 0.5, 0.96][rng.usize(..4)]);
    let mut now = rng.u64(..3);
    let mut step = |_| {
        let mut letter: Letter = 0;
        for (name, chance) in chances.into_iter().enumerate() {
            if rng.f64() < chance && (letter == 0 || settings.events.is_none()) {
                letter |= 1 << name;
            }
        }
        let longest = if rng.u8(..10) == 0 { pause } else { 2 };
        now += rng.u64(..=longest);
        (letter, now)
    };
    (0..length).map(&mut step).collect()
}

fn take(run: &mut Run, (letter, now): Step) {
    run.step(&if letter == 0 { vec!["other"] } else { names_in(letter) }, now);
}

fn is_decided(verdict: Verdict) -> bool {
    matches!(verdict, Verdict::True | Verdict::False)
}

#[test]
fn a_verdict_from_registers_is_never_earlier_or_other_than_the_tables() {
    let mut with_registers = 0;
    for seed in 0..cases(1_200) {
        let rng = &mut Rng::with_seed(seed);
        let text = if seed % 2 == 0 {
            Generator { rng, timed: 0, scale: 2 }.conjunction().to_string()
        } else {
            let size = rng.usize(1..6);
            let formula = formula::Formula::random(rng, size, NAMES.len());
            if rng.bool() { format!("G {formula}") } else { formula.to_string() }
        };
        let settings = random_settings(rng);
        let planned = build(&text, &settings);
        let table_only = Settings { registers: Registers::Never, ..settings.clone() };
        let Ok(exact) = try_build(&text, &table_only) else { continue };
        with_registers += u64::from(planned.circuit().is_some());
        for _ in 0..8 {
            let steps = random_steps(rng, &settings, 20, 0);
            let mut runs = [Run::new(&planned), Run::new(&exact)];
            for taken in 0..=steps.len() {
                let [planned, exact] = &runs;
                let context = || format!("{text} after {:?} with {settings:?}", &steps[..taken]);
                if is_decided(planned.verdict()) {
                    assert_eq!(planned.verdict(), exact.verdict(), "{}", context());
                }
                assert!(!settings.finite || planned.passes() == exact.passes(), "{}", context());
                if let Some(&step) = steps.get(taken) {
                    runs.iter_mut().for_each(|run| take(run, step));
                }
            }
        }
    }
    assert!(with_registers > cases(1_200) / 2, "{with_registers}");
}

fn check_against_operators(formula: &Formula, monitor: &MinimalMonitor, steps: &[Step]) {
    let mut run = Run::new(monitor);
    let read = |taken, now, has_ended| {
        formula.truths(Prefix { steps: &steps[..taken], now, has_ended })[0]
    };
    for (position, &step) in steps.iter().enumerate() {
        let context = || format!("{formula} at step {position} of {steps:?}");
        let now = step.1;
        if position > 0 {
            run.advance(now);
            let is_missed = read(position, now, false) == Truth::No;
            assert!(!is_missed || run.verdict() == Verdict::False, "{}", context());
        }
        take(&mut run, step);
        let is_violated = read(position + 1, now, false) == Truth::No;
        assert!(!is_violated || run.verdict() == Verdict::False, "{}", context());
        if monitor.is_finite() {
            let passes = read(position + 1, now, true) == Truth::Yes;
            assert_eq!(run.passes(), passes, "{}", context());
        }
        // The table may see sooner that the rest cannot matter, but then it must be right.
        if is_decided(run.verdict()) {
            let at_last = read(steps.len(), steps[steps.len() - 1].1, monitor.is_finite());
            let opposite = if run.verdict() == Verdict::True { Truth::No } else { Truth::Yes };
            assert_ne!(at_last, opposite, "{}", context());
            return;
        }
    }
}

fn check_clauses(timed: u8, seeds: std::ops::Range<u64>) {
    for seed in seeds {
        let rng = &mut Rng::with_seed(seed);
        let scale = [3, 6, 14][rng.usize(..3)];
        let formula = Generator { rng, timed, scale }.conjunction();
        let settings = random_settings(rng);
        let monitor = build(&formula.to_string(), &settings);
        for _ in 0..3 {
            check_against_operators(&formula, &monitor, &random_steps(rng, &settings, 30, scale));
        }
    }
}

#[test]
fn a_clause_in_steps_is_violated_where_its_operators_show_it() {
    check_clauses(0, 0..cases(300));
}

#[test]
fn a_clause_in_time_is_violated_where_its_operators_show_it() {
    check_clauses(8, 0..cases(600));
}

/// Every value counts here, not only the first violation, so the queues and lines go round often.
#[test]
fn late_windows_hold_in_the_right_steps_and_idle_ones_are_as_good_as_new() {
    for seed in 0..cases(300) {
        let rng = &mut Rng::with_seed(seed);
        let low = rng.u64(..150);
        let high = low + [1, 2, 9, 200][rng.usize(..4)];
        let unit = if rng.bool() { "ns" } else { "" };
        let text = format!("G(a S[{low}{unit}..{high}{unit}] b)");
        let monitor = build(&text, &Settings { registers: Registers::Always, ..settings() });
        let circuit = monitor.circuit().unwrap();
        let period = rng.u64(1..=high - low + 3);
        let mut registers = circuit.start();
        let mut sightings = Vec::new();
        for now in 0..600 {
            let held = rng.u16(..250) > 0;
            let seen = now % period == 0 && rng.u8(..8) > 0;
            if !held {
                sightings.clear();
            }
            if seen {
                sightings.push(now);
            }
            if registers.is_idle() {
                registers = circuit.start();
            }
            let mut letter = [u8::from(held) | u8::from(seen) << 1];
            circuit.step(&mut registers, &mut letter, now);
            let holds = sightings.iter().any(|then| (low..=high).contains(&(now - then)));
            assert_eq!(letter[0] >> 2 == 1, holds, "{text} at {now}, seed {seed}");
        }
    }
}
