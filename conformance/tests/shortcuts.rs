//! The shortcuts that few vectors take, against the plain construction.

use fastrand::Rng;
use monic_automata::{Frontend, MinimalMonitor, Notation, Settings, Shortcuts, Spec, lint};
use monic_conformance::formula::{Formula, NAMES};
use monic_conformance::{SETS, assert_same_monitor, set};

fn condition(rng: &mut Rng) -> String {
    let mut literal = || format!("{}{}", ["", "", "!"][rng.usize(..3)], NAMES[rng.usize(..3)]);
    let (a, b) = (literal(), literal());
    [a.clone(), format!("({a} & {b})"), format!("({a} | {b})"), a][rng.usize(..4)].clone()
}

/// Most of them only wait, or can stand in the way of one that does.
fn clause(rng: &mut Rng) -> String {
    let (p, q, r) = (condition(rng), condition(rng), condition(rng));
    let any = Formula::random(rng, 2, NAMES.len());
    match rng.u8(..14) {
        0..3 => format!("G({p} -> F {q})"),
        3 => format!("G({any} -> X F {q})"),
        4 => format!("G({p} -> F {q} & F {r})"),
        5 => format!("G({p} -> {r} U F {q} | G F {r})"),
        6 => format!("G F {p}"),
        7 => format!("F {p}"),
        8 => format!("G({p} -> X {q})"),
        9 => format!("G({p} -> G {q})"),
        10 => format!("({p} W {q})"),
        11 => format!("G({p} -> {q} S {r})"),
        12 => format!("G({p} -> F[0..2] {q})"),
        _ => any.to_string(),
    }
}

#[test]
fn leaving_out_responses_changes_no_monitor() {
    let cases = std::env::var("MONIC_RESPONSE_CASES").map_or(600, |cases| cases.parse().unwrap());
    for seed in 0..cases {
        let rng = &mut Rng::with_seed(seed);
        let clauses: Vec<_> = (0..rng.usize(1..6)).map(|_| clause(rng)).collect();
        let text = clauses.join(" & ");
        let spec = Spec::parse(Notation::Ltl, &text, &[]).expect(&text);
        let events = (seed % 3 == 0).then(|| NAMES.map(str::to_owned).to_vec());
        let settings = Settings { events, ..Settings::new(Frontend::Command) };
        let build = |shortcuts| {
            MinimalMonitor::build(&spec, &Settings { shortcuts, ..settings.clone() }).expect(&text)
        };
        let short = build(Shortcuts { drop_responses_above: 0, ..Shortcuts::ALL });
        assert_same_monitor(&short, &build(Shortcuts::NONE), &text);
    }
}

#[test]
fn a_goal_of_several_steps_is_not_left_out() {
    let text = "G(a -> F(b & X b)) & G(b -> X !b)";
    let spec = Spec::parse(Notation::Ltl, text, &[]).unwrap();
    let build = |shortcuts| {
        let settings = Settings { shortcuts, ..Settings::new(Frontend::Command) };
        MinimalMonitor::build(&spec, &settings).unwrap()
    };
    let short = build(Shortcuts { drop_responses_above: 0, ..Shortcuts::ALL });
    assert_same_monitor(&short, &build(Shortcuts::NONE), text);
}

#[test]
fn uniting_residuals_changes_no_sentence() {
    let check = |text: &str, settings: Settings| {
        let declared = settings.events.as_deref().unwrap_or_default();
        let spec = Spec::parse(Notation::Ltl, text, declared).expect(text);
        let shortcuts = Shortcuts { unite_residuals: false, ..Shortcuts::ALL };
        let plain = lint::unreported(&spec, &Settings { shortcuts, ..settings.clone() });
        assert_eq!(lint::unreported(&spec, &settings), plain, "{text}");
    };
    for vector in SETS.into_iter().flat_map(set) {
        if vector.notation == Notation::Ltl {
            check(&vector.text, vector.settings());
        }
    }
    for seed in 0..500 {
        let formula = Formula::random(&mut Rng::with_seed(seed), 4, NAMES.len());
        check(&formula.to_string(), Settings::new(Frontend::Command));
    }
}
