//! The mistakes that have to do with runs that end, and what their messages offer.

use monic::{Monitorability, Verdict};
use monic_automata::Notation::{self, Hoa, Ltl, Machine, Never, Regex};
use monic_automata::{Diagnostic, Frontend, MinimalMonitor, Settings, Spec, lint};

/// `options` holds the word `finite` and the events, if any.
fn settings(options: &str) -> Settings {
    let words = options.split_whitespace();
    let events: Vec<_> = words.filter(|&word| word != "finite").map(str::to_owned).collect();
    Settings {
        finite: options.contains("finite"),
        events: Some(events).filter(|events| !events.is_empty()),
        ..Settings::new(Frontend::Command)
    }
}

/// The error, or else all findings.
fn diagnostics(notation: Notation, text: &str, settings: &Settings) -> Vec<Diagnostic> {
    let check = || {
        let spec = Spec::parse(notation, text, settings.events.as_deref().unwrap_or_default())?;
        let monitor = MinimalMonitor::build(&spec, settings)?;
        let findings = lint::check(&spec, settings, &monitor, &[]);
        Ok(findings.into_iter().map(|finding| finding.diagnostic).collect())
    };
    check().unwrap_or_else(|error: Box<Diagnostic>| vec![*error])
}

fn said(notation: Notation, text: &str, options: &str) -> String {
    let diagnostics = diagnostics(notation, text, &settings(options));
    diagnostics.iter().map(|diagnostic| diagnostic.render(text) + "\n").collect()
}

#[test]
fn finite_is_offered_where_it_mends_the_rule() {
    for (notation, text, events, complaint) in [
        (Ltl, "G(ask -> F answer)", "", "can never reach a verdict"),
        (Ltl, "G(close -> X G !(read | close))", "read close", "already counts as a violation"),
        (Ltl, "G !bad & G(ask -> F answer)", "", "never affect a verdict"),
        (Ltl, "a & X(b & X false)", "", "holds for no trace"),
        (Regex, "(open read* close)*", "open read close", "this branch ends"),
        (Never, ".* close .", "", "already counts as a violation: {close}"),
        (Machine, "A: read -> A, close -> B; B:", "read close", "violation: close"),
        (Machine, "final A: open -> B; B: close -> A", "open close", "`final` never affects"),
    ] {
        let message = said(notation, text, events);
        assert!(message.contains(complaint) && message.contains("add `--finite`"), "{message}");
        assert_eq!(said(notation, text, &format!("finite {events}")), "");
        let for_macro = Settings { frontend: Frontend::Macro, ..settings(events) };
        assert!(diagnostics(notation, text, &for_macro)[0].render(text).contains("add `finite`"));
    }
}

#[test]
fn advice_that_would_not_help_is_left_out() {
    for (notation, text, options, absent) in [
        (Ltl, "G a & G !a", "", "finite`"),
        (Ltl, "F true", "", "finite`"),
        (Ltl, "a & (b | !b)", "", "finite`"),
        (Ltl, "a & (b | !b)", "finite", "deadline"),
        (Ltl, "G(a -> X[!](!a & !b))", "a b", "finite`"),
        (Regex, "(.* a)^w", "", "finite`"),
        (Regex, "(open read* close)*", "open read close", ".^w"),
        (Regex, "(a | b)*", "a b", "help"),
        (Regex, ".* a", "", "(.* a)^w"),
        (Regex, "a^w | b", "", "add `--finite`"),
        (Regex, "a^w | b", "finite", "remove"),
        (Machine, "A: a -> A, a | b -> A", "", "--events"),
        (Machine, "A: a | b -> A, a -> A", "", "win"),
    ] {
        let message = said(notation, text, options);
        assert!(!message.is_empty() && !message.contains(absent), "{text}: {message}");
    }
}

#[test]
fn a_mistake_is_refused_at_its_place() {
    let automaton = "HOA: v1 Start: 0 Acceptance: 0 t --BODY-- State: 0 [t] 0 --END--";
    for (notation, text, options, words, at) in [
        (Hoa, automaton, "finite", "not supported with `--finite`", "Acceptance"),
        (Regex, "(a b)^w", "finite", "write `(a b)*`", "^w"),
        (Regex, "(a b)^w", "finite", "remove `--finite`", "^w"),
        (Regex, "a b*", "", "write `(a b*)^w`", "a b*"),
        (Never, "a b^w", "", "cannot repeat for ever", "^w"),
        (Machine, "Open: a -> Opne", "", "did you mean `Open`?", "Opne"),
        (Machine, "A: a -> A; A:", "", "described twice", "A:"),
        (Machine, "A: a -> A, b -> B; B:", "", "the step {a, b}", "b -> B"),
        (Machine, "A: a -> A, b -> B; B:", "", "`--events a,b`", "b -> B"),
        (Machine, "A: a | c -> A, b -> B; B:", "", "write `b & !(a | c)`", "b -> B"),
        (Machine, "A: a | b -> A, !c -> A", "a b c", "allow the step a,", "!c"),
        (Machine, "A: a -> A\nB: b -> A", "", "no run reaches the state `B`", "B:"),
        (Machine, "A: a & b -> B; B:", "a b", "holds in no step", "B:"),
        (Machine, "A: a -> A", "b", "there is no event `a`", "a ->"),
        (Machine, "A: F a -> A", "", "no temporal operator", "F"),
        (Machine, "", "", "expected the name of a state", ""),
        (Machine, "a -> A", "", "expected `:`", "->"),
        (Machine, "A: a", "", "expected `->`", ""),
        (Machine, "A: a\nB: b -> A", "", "expected `->`", "B:"),
        (Machine, "A: a ->", "", "expected the name of a state", ""),
        (Machine, "A: -> A", "", "expected a name or a formula", "->"),
        (Machine, "A: (a -> A", "", "to close this", "("),
        (Machine, "A: a -> A b -> A", "", "put `,` between edges", "b"),
        (Machine, "A: a -> A\nb -> A", "", "put `,` between edges", "b"),
        (Machine, "A: a -> B B: b -> A", "", "between states", "B:"),
        (Machine, "A: a -> B | b -> A; B:", "", "inside a guard", "B |"),
    ] {
        let error = diagnostics(notation, text, &settings(options)).remove(0);
        let message = error.render(text);
        assert!(message.contains(words), "{text}: {message}");
        assert!(text[error.span.expect(text).start..].starts_with(at), "{text}: {message}");
    }
}

#[test]
fn a_machine_may_be_laid_out_freely() {
    for (text, names) in [
        ("final A: a -> B; B: !a -> A;", ["A", "B"]),
        ("\n final A:\n  a -> B,\n\r\n B:\n  b & !a -> B,\n  a\n -> A\n", ["A", "B"]),
        ("final final: a->S\nS: a -> final", ["final", "S"]),
        ("final 0: x > 1 -> \"in use\"; \"in use\": {v.is_empty()} -> 0", ["0", "in use"]),
        ("final A: a -> not b -> Go; Go: a -> b | c -> A", ["A", "Go"]),
    ] {
        let spec = Spec::parse(Machine, text, &[]).expect(text);
        let monitor = MinimalMonitor::build(&spec, &settings("finite")).expect(text);
        let found: Vec<_> =
            monitor.states().filter_map(|state| monitor.state_name(state)).collect();
        assert_eq!(found, names, "{text}");
    }
}

#[test]
fn a_handler_that_only_an_end_would_call_names_the_option() {
    for (text, verdict) in [("F done", Verdict::False), ("G !error", Verdict::True)] {
        let spec = Spec::parse(Ltl, text, &[]).unwrap();
        let error = |options| {
            let settings = settings(options);
            let monitor = MinimalMonitor::build(&spec, &settings).unwrap();
            lint::inactive_handler(&spec, &settings, &monitor, verdict, "handler")
        };
        assert!(error("").unwrap().render(text).contains("add `--finite`"));
        assert_eq!(error("finite"), None);
    }
}

#[test]
fn a_finite_rule_of_another_class_is_told_why_it_is_neutral() {
    let spec = Spec::parse(Ltl, "G(a -> F b)", &[]).unwrap();
    let settings = settings("finite");
    let monitor = MinimalMonitor::build(&spec, &settings).unwrap();
    let error = lint::unexpected_class(&spec, &settings, &monitor, Monitorability::Negative);
    let message = error.unwrap().render("");
    assert!(
        message.contains("this run fails: {a}") && message.contains("the end settles"),
        "{message}"
    );
}
