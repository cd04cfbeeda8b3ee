//! Lints on monitors that have registers.

use monic_automata::lint::{self, Lint};
use monic_automata::{MinimalMonitor, RuleFile, Settings};
use monic_conformance::Run;
use monic_runtime::Verdict;

use crate::{build, finite, over, parse, settings};

fn findings(text: &str, settings: &Settings) -> Vec<(Lint, String)> {
    let findings = lint::check(&parse(text).unwrap(), settings, &build(text, settings), &[]);
    findings.into_iter().map(|finding| (finding.lint, finding.diagnostic.render(text))).collect()
}

#[test]
fn a_sound_rule_draws_no_finding() {
    for text in [
        "G(a -> F[..50ms] b)",
        "G(a -> X F[..1s] a) & G(b -> O a)",
        "G(a -> X G[..100ms] !a) & G(b -> Y O[..1s] a)",
        "G(a -> O[..30s] b)",
        "G(a -> F[300..1000] b)",
        "G(a -> !a S[1s..2s] b | Y b)",
        "G[..1h](a -> X(!a U[..1s] b))",
    ] {
        let finite_events = Settings { finite: true, ..over(&["a", "b"]) };
        for settings in [settings(), finite(), over(&["a", "b"]), finite_events] {
            assert_eq!(findings(text, &settings), [], "{settings:?}");
        }
    }
}

#[test]
fn mistakes_in_time_are_found_and_mended() {
    for (text, lint, says) in [
        ("G F[..1s] beat", Lint::UnnoticedSilence, "G(beat -> X F[..1s] beat)"),
        ("G(beat -> F[..1s] beat)", Lint::Trivial, "G(beat -> X F[..1s] beat)"),
        ("G(a & b -> F[..1s](a | c))", Lint::Trivial, "checks nothing"),
        ("G(a -> F[..1s] b) & G(c -> F[..1s] c)", Lint::Irrelevant, "`c` never affects"),
        ("G(a -> G[..100ms] !a)", Lint::SelfDefeating, "G(a -> X G[..100ms] !a)"),
        ("G(a -> !O[..100ms] a)", Lint::SelfDefeating, "G(a -> !Y O[..100ms] a)"),
        ("G(a -> H[..100ms] !a)", Lint::SelfDefeating, "G(a -> Z H[..100ms] !a)"),
        ("G(a -> !F[..100ms] a)", Lint::SelfDefeating, "G(a -> !X F[..100ms] a)"),
        ("G(a -> !a U[..1s](b & !a))", Lint::SelfDefeating, "G(a -> X(!a U[..1s] (b & !a)))"),
        ("a -> F[..1s] b", Lint::FirstStepOnly, "G(a -> F[..1s] b)"),
    ] {
        let found = findings(text, &settings());
        assert!(
            matches!(&found[..], [(only, message)] if *only == lint && message.contains(says)),
            "{found:?}"
        );
    }
}

#[test]
fn a_violation_is_one_that_the_registers_bear_out_or_is_called_a_sketch() {
    let bad = |text| {
        let monitor = build(text, &settings());
        monitor.show_violation(&monitor.witnesses().bad.unwrap())
    };
    assert_eq!(bad("G(write -> O[..30s] renew)"), "{write}");
    assert!(bad("G(a -> F[300..1000] b)").contains("a sketch"));
    assert_eq!(bad("G(a -> F[..1s] b)"), "{a}, and then no `b` within 1s");
    assert_eq!(bad("G(a -> X G[..1s] !a)"), "{a} {a}");
}

#[test]
fn rules_in_a_file_have_their_own_registers() {
    let text = "events a, b\nlet fresh = O[..5ns] a\n\
                rule early = G[..9ns](b -> fresh)\nfinite rule late = G(a -> F[..9ns] b)";
    let file = RuleFile::parse(text, &[]).unwrap();
    let settings = Settings { events: file.event_names(), ..settings() };
    let build = |position: usize| {
        let rule = &file.rules[position];
        MinimalMonitor::build(&rule.spec, &rule.settings(&settings)).unwrap()
    };
    let monitors = [build(0), build(1)];
    let members: Vec<_> = file.rules.iter().zip(&monitors).collect();
    assert!(lint::check_set(&members, &settings, &[]).is_empty());
    let verdicts = monitors.each_ref().map(|monitor| {
        let mut run = Run::new(monitor);
        run.step(&["a"], 0);
        run.step(&["b"], 6);
        run.verdict()
    });
    assert_eq!(verdicts, [Verdict::False, Verdict::PossiblyConclusive]);
}
