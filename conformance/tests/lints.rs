//! When the lints for silent mistakes fire, and what they offer.

use monic_automata::lint::{self, Finding, Lint};
use monic_automata::{Frontend, MinimalMonitor, Notation, Registers, Settings, Spec};
use monic_conformance::set;

fn over(events: &[&str]) -> Settings {
    let events: Vec<_> = events.iter().map(|&event| event.to_owned()).collect();
    let events = if events.is_empty() { None } else { Some(events) };
    Settings { events, ..Settings::new(Frontend::Command) }
}

fn findings(text: &str, settings: &Settings) -> Vec<Finding> {
    let declared = settings.events.as_deref().unwrap_or_default();
    let spec = Spec::parse(Notation::Ltl, text, declared).expect(text);
    lint::check(&spec, settings, &MinimalMonitor::build(&spec, settings).expect(text), &[])
}

/// The formula that ends the help of `lint`, if it fires. That formula must not draw it again.
fn rewrite(lint: Lint, text: &str, settings: &Settings) -> Option<String> {
    let fired = |text: &str| findings(text, settings).into_iter().find(|found| found.lint == lint);
    let finding = fired(text)?;
    assert!(!lint.is_error());
    let (_, rewrite) = finding.diagnostic.helps[0].rsplit_once(": ").expect(text);
    assert!(fired(rewrite).is_none(), "{text}");
    Some(rewrite.to_owned())
}

#[test]
fn a_forgotten_always_is_offered() {
    for (text, expected) in [
        ("warn -> !muted", Some("G(warn -> !muted)")),
        ("speed < 3 | stop", Some("G(speed < 3 | stop)")),
        ("req & !busy -> F[0..3] ack", Some("G(req & !busy -> F[0..3] ack)")),
        ("req -> F ack", Some("G(req -> F ack)")),
        ("G(warn -> !muted)", None),
        ("F r -> !p U r", None),
        ("idle & G(a -> X b)", None),
        ("a | !a", None),
    ] {
        assert_eq!(rewrite(Lint::FirstStepOnly, text, &over(&[])).as_deref(), expected, "{text}");
    }
    let help = &findings("req -> F ack", &over(&[]))[0].diagnostic.helps[0];
    assert!(help.contains("`--finite`"), "{help}");
}

#[test]
fn the_first_step_may_be_meant() {
    let fires = |text, settings: &Settings| rewrite(Lint::FirstStepOnly, text, settings).is_some();
    assert!(!fires("a -> X b", &Settings { expects_class: true, ..over(&[]) }));
    let creation = vec!["Open".to_owned(), "Create".to_owned()];
    let keyed = Settings { creation, ..over(&["Open", "Create", "Read"]) };
    assert!(!fires("open -> X read", &keyed) && !fires("open | create -> X read", &keyed));
    assert!(fires("read -> X open", &keyed) && fires("!open -> X read", &keyed));
}

#[test]
fn a_trigger_that_breaks_its_own_rule_gets_a_shift() {
    let events = over(&["lock", "unlock", "work"]);
    let finite = Settings { finite: true, ..events.clone() };
    for (text, expected) in [
        ("G(lock -> !lock W unlock)", Some("G(lock -> X(!lock W unlock))")),
        ("G(lock -> work)", Some("G(lock -> X work)")),
        ("G(lock -> G[0..4] !lock)", Some("G(lock -> X G[0..4] !lock)")),
        ("G(lock -> !O lock)", Some("G(lock -> Z !O lock)")),
        ("G(unlock -> !unlock S lock)", Some("G(unlock -> Y(!unlock S lock))")),
        ("G((work -> O unlock) & (lock -> G !lock))", Some("G(lock -> X G !lock)")),
        ("G(lock -> X(!lock W unlock))", None),
        ("G(unlock -> Y lock)", None),
        ("G(lock | work -> !lock W unlock)", None),
        ("G !lock & G(lock -> X work)", None),
    ] {
        for settings in [&events, &finite] {
            assert_eq!(rewrite(Lint::SelfDefeating, text, settings).as_deref(), expected, "{text}");
        }
    }
    let fires = |text| rewrite(Lint::SelfDefeating, text, &over(&[])).is_some();
    assert!(
        fires("G(retry -> G[0..4] !retry)") && !fires("G(hot -> fan)") && !fires("G(bad -> false)")
    );
}

#[test]
fn a_grouping_that_tools_disagree_on_gets_its_brackets() {
    for (text, expected) in [
        ("G(a | b xor c)", Some("(a | b) xor c")),
        ("G(a xor b | c)", Some("a xor (b | c)")),
        ("a U b U c W d", Some("a U (b U (c W d))")),
        ("G(a -> b -> c)", Some("a -> (b -> c)")),
        ("G(a <-> b -> c)", Some("a <-> (b -> c)")),
        ("G(a -> b <-> c)", Some("a -> (b <-> c)")),
        ("G(a <-> b <-> c)", None),
        ("G((a -> b) -> (c -> d))", None),
        ("a U !(b U c) & d | e", None),
        ("G(a & b xor c)", None),
    ] {
        assert_eq!(
            rewrite(Lint::AmbiguousGrouping, text, &over(&[])).as_deref(),
            expected,
            "{text}"
        );
    }
}

#[test]
fn many_responses_get_the_usual_deadline_if_registers_can_hold_it() {
    let text = "G((a -> F b) & (c -> F d) & (e -> F f) & (g -> F h))";
    for (registers, deadline) in
        [(Registers::WhereNeeded, "F[0..10]"), (Registers::Never, "F[0..2]")]
    {
        let found = findings(text, &Settings { registers, ..over(&[]) });
        let expected = format!("give it a deadline: {}", text.replace('F', deadline));
        assert_eq!(found[0].diagnostic.helps[0], expected);
    }
}

#[test]
fn each_rewrite_of_a_non_monitorable_formula_is_monitorable() {
    let settings = Settings { registers: Registers::WhereNeeded, ..over(&[]) };
    let mut offered = 0;
    for vector in set("future") {
        let found = findings(&vector.text, &settings);
        let Some(finding) = found.iter().find(|found| found.lint == Lint::NonMonitorable) else {
            continue;
        };
        for help in &finding.diagnostic.helps {
            let Some((_, text)) = help.split_once("deadline: ").or(help.split_once("precede: "))
            else {
                continue;
            };
            let spec = Spec::parse(Notation::Ltl, text, &[]).expect(text);
            let monitor = MinimalMonitor::build(&spec, &settings).expect(text);
            assert!(monitor.is_monitorable() && monitor.verdicts().len() > 1, "{text}");
            offered += 1;
        }
    }
    assert!(offered >= 100, "{offered}");
}

#[test]
fn an_assumption_is_offered_as_a_scope() {
    assert_eq!(rewrite(Lint::Irrelevant, "G a -> G b", &over(&[])).unwrap(), "b W !a");
    assert_eq!(rewrite(Lint::Irrelevant, "G !a -> G(b | c)", &over(&[])).unwrap(), "(b | c) W a");
}

#[test]
fn what_can_never_be_reported_is_named_with_finite() {
    let sentence = |text, settings: &Settings| {
        lint::unreported(&Spec::parse(Notation::Ltl, text, &[]).unwrap(), settings)
    };
    for (text, awaited) in [
        ("G(lock -> X(!lock U unlock))", "`unlock`"),
        ("G !err & F(a & b)", "`a & b`"),
        ("a M b", "`a`"),
        ("F[2..] a", "`a`"),
    ] {
        let said = sentence(text, &over(&[])).expect(text);
        assert!(said.contains(awaited) && said.contains("`--finite`"), "{said}");
        assert_eq!(sentence(text, &Settings { finite: true, ..over(&[]) }), None);
    }
    for text in ["G(lock -> X(!lock W unlock))", "G(a -> F[0..3] b)", "!F a", "F r -> !p U r"] {
        assert_eq!(sentence(text, &over(&[])), None, "{text}");
    }
}

#[test]
fn the_cookbook_and_the_paper_draw_no_warning_of_a_silent_mistake() {
    let silent = [Lint::FirstStepOnly, Lint::SelfDefeating, Lint::AmbiguousGrouping];
    let check = |text: &str, settings: &Settings| {
        let found = findings(text, settings);
        assert!(found.iter().all(|finding| !silent.contains(&finding.lint)), "{text}: {found:?}");
    };
    let (_, cookbook) = include_str!("../../docs/syntax.md").split_once("## Cookbook").unwrap();
    let rows = cookbook.lines().filter(|line| line.starts_with('|'));
    let formulas: Vec<_> = rows.filter_map(|row| row.split('`').nth(1)).collect();
    assert!(formulas.len() >= 38);
    for formula in formulas {
        check(&formula.replace("\\|", "|"), &over(&[]));
    }
    for vector in set("paper").iter().filter(|vector| vector.notation == Notation::Ltl) {
        check(&vector.text, &Settings { expects_class: true, ..vector.settings() });
    }
}

#[test]
fn a_response_that_another_clause_hides_is_told_to_end() {
    let endless = over(&["send", "close", "other"]);
    let text = "G(send -> F close) & G(close -> X G !send)";
    let [finding] = &findings(text, &endless)[..] else { panic!("one finding") };
    assert!(finding.lint == Lint::Irrelevant && finding.diagnostic.helps[0].contains("`--finite`"));
    assert!(findings(text, &Settings { finite: true, ..endless.clone() }).is_empty());
    assert!(findings(&text.replace("F close", "F[0..3] close"), &endless).is_empty());
}

#[test]
fn a_clause_that_two_events_make_true_is_found_beside_others() {
    let events = over(&["open", "read", "close"]);
    for (text, clause) in [
        ("G(read -> !close S open) & G(close -> !read)", "`close -> !read`"),
        ("G(!(open & read) & (read -> !close S open))", "`!(open & read)`"),
    ] {
        let [finding] = &findings(text, &events)[..] else { panic!("one finding for {text}") };
        assert!(finding.lint == Lint::Irrelevant && finding.diagnostic.message.starts_with(clause));
        assert!(findings(text, &over(&[])).is_empty());
    }
    assert!(findings("G(read -> O open) & G(close -> X !read)", &events).is_empty());
}

#[test]
fn a_forbidden_pattern_that_must_start_at_once_gets_a_warning() {
    let fires = |text: &str, settings: &Settings| {
        let spec = Spec::parse(Notation::Never, text, &[]).unwrap();
        let monitor = MinimalMonitor::build(&spec, settings).unwrap();
        let findings = lint::check(&spec, settings, &monitor, &[]);
        findings.iter().any(|finding| finding.lint == Lint::FirstStepOnly)
    };
    let events = over(&["open", "close", "send"]);
    assert!(fires("close send", &events) && !fires(".* close send", &events));
    assert!(!fires("close send", &Settings { creation: vec!["close".to_owned()], ..events }));
}

#[test]
fn an_always_that_stops_before_the_arrow_gets_its_brackets() {
    for (text, expected) in [
        ("G open -> speed == 0", Some("G(open -> speed == 0)")),
        ("G !open -> X moving", Some("G(!open -> X moving)")),
        ("[] req -> <> ack", Some("G(req -> F ack)")),
        ("(G req) -> F ack", None),
        ("G(req) -> F ack", None),
        ("G powered -> G cool", None),
        ("G F req -> F ack", None),
    ] {
        let rewrite = rewrite(Lint::AmbiguousGrouping, text, &over(&[]));
        assert_eq!(rewrite.as_deref(), expected, "{text}");
    }
}
