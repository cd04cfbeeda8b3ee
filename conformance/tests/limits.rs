//! Large input is built or clearly refused, on the 2 MiB stack of a test's thread.

use monic_automata::limits::{MAX_NESTING, MAX_TEXT};
use monic_automata::{Encoding, Frontend, MinimalMonitor, Notation, Settings, Spec, lint};

/// Does all that a front end does, and returns the number of states.
fn states(
    notation: Notation,
    text: &str,
    events: Option<Vec<String>>,
) -> monic_automata::Result<usize> {
    let (spec, settings) =
        (Spec::parse(notation, text, &[])?, Settings { events, ..Settings::new(Frontend::Macro) });
    let monitor = MinimalMonitor::build(&spec, &settings)?;
    let _ = (
        spec.reading(),
        lint::check(&spec, &settings, &monitor, &[]),
        monitor.witnesses(),
        Encoding::new(&monitor),
    );
    Ok(monitor.verdicts().len())
}

fn nest(open: &str, inner: &str, close: &str, depth: usize) -> String {
    format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
}

fn clauses(count: usize, clause: impl Fn(usize) -> String) -> String {
    (0..count).map(clause).collect::<Vec<_>>().join(" & ")
}

fn label(text: &str) -> String {
    format!("HOA: v1 Start: 0 AP: 1 \"a\" Acceptance: 0 t --BODY-- State: 0 [{text}] 0 --END--")
}

#[test]
fn input_past_a_limit_is_refused_with_a_short_message() {
    use Notation::{Hoa, Ltl, Machine, Never, Regex};
    for (notation, text) in [
        (Ltl, nest("(", "a", ")", 100_000)),
        (Ltl, nest("!", "a", "", 100_000)),
        (Ltl, nest("X", "a", "", 100_000)),
        (Ltl, nest("a U ", "a", "", 100_000)),
        (Ltl, nest("a & (b | ", "a", ")", 100_000)),
        (Ltl, "F[0..4000000000] p".into()),
        (Ltl, "F[0..99999999999999999999999] p".into()),
        (Ltl, nest("X[100000] ", "a", "", 500)),
        (Ltl, "G(a -> X[40] b)".into()),
        (Ltl, " ".repeat(MAX_TEXT) + "a"),
        (Regex, "a{1000}{1000}{1000}".into()),
        (Regex, "(a?){100000} b^w".into()),
        (Regex, nest("(", "a", ")", 100_000)),
        (Regex, nest("(", &format!("[{}]", nest("(", "a", ")", 900)), ")", 400)),
        (Never, "a{1000}{1000}{1000}".into()),
        (Machine, format!("A: {} -> A", nest("(", "a", ")", 100_000))),
        (Ltl, nest("a U[100000..] ", "a", "", 500)),
        (Hoa, "HOA: v1 States: 4000000000 Acceptance: 0 t --BODY-- --END--".into()),
        (Hoa, "HOA: v1 Start: 4000000000 Acceptance: 0 t --BODY-- --END--".into()),
        (Hoa, label(&nest("(", "0", ")", 100_000))),
        (Hoa, label(&nest("!", "0", "", 100_000))),
    ] {
        let message =
            states(notation, &text, None).expect_err(&text[..text.len().min(40)]).render(&text);
        assert!(message.contains("limit") && message.len() < 1_000, "{message}");
    }
}

#[test]
fn nesting_up_to_the_limit_is_fine() {
    use Notation::{Hoa, Ltl, Regex};
    let acceptance = format!(
        "HOA: v1 Start: 0 Acceptance: 2 {} --BODY-- State: 0 [t] 0 {{0}} --END--",
        nest("Inf(1) | Inf(0) & (", "Fin(1)", ")", 490)
    );
    for (notation, text, expected) in [
        (Ltl, nest("(", "a", ")", MAX_NESTING - 1), 3),
        (Ltl, nest("!", "a", "", MAX_NESTING - 1), 3),
        (Ltl, nest("X(a & ", "b", ")", 256), 259),
        (Ltl, nest("(", "a", " U a & b | c xor d -> e)", 256), 4),
        (Regex, nest("(", "a^w", ")", MAX_NESTING / 2), 2),
        (Hoa, label(&nest("(", "0", ")", MAX_NESTING / 2)), 2),
        (Hoa, acceptance, 1),
    ] {
        assert_eq!(states(notation, &text, None), Ok(expected), "{}", &text[text.len() - 40..]);
    }
}

#[test]
fn thousands_of_short_clauses_are_ordinary_input() {
    for (text, expected) in [
        (clauses(2_000, |i| format!("(a{i} | !b{i})")), 3),
        (clauses(2_000, |i| format!("G(a{i} -> b{i})")), 2),
        (clauses(2_000, |i| format!("G(p{i} -> p{})", i + 1)), 2),
        (clauses(2_000, |i| format!("G(a{i} -> ready)")), 2),
        (clauses(2_000, |i| format!("G(r{i} -> F g{i})")), 1),
        (clauses(2_000, |i| format!("G(a -> X b{i})")), 3),
        (clauses(2_000, |i| format!("G(a{i} -> X b)")), 3),
        (clauses(2_000, |i| format!("G(a{i} -> Y b)")), 3),
        (clauses(2_000, |i| format!("G(a{i} -> F b)")), 1),
        (clauses(2_000, |i| format!("(!a{i} W start)")), 3),
        (clauses(2_000, |i| format!("G F p{i}")), 1),
        (clauses(2_000, |i| format!("G(p{i} -> F p{})", i + 1)), 1),
    ] {
        assert_eq!(states(Notation::Ltl, &text, None), Ok(expected), "{}", &text[..40]);
    }
    let choice = (0..200).map(|i| format!("a{i}")).collect::<Vec<_>>().join(" | ");
    assert_eq!(states(Notation::Regex, &format!("({choice})* end .^w"), None), Ok(3));
    let events = (0..2_001).map(|i| format!("e{i}")).collect();
    assert_eq!(
        states(
            Notation::Ltl,
            &clauses(2_000, |i| format!("G(e{i} -> X e{})", i + 1)),
            Some(events)
        ),
        Ok(2_002)
    );
}

#[test]
fn a_hundred_responses_over_events_are_ordinary_input() {
    let events = (0..=100).map(|i| format!("e{i}")).collect();
    let text = clauses(100, |i| format!("G(e{i} -> F e{})", i + 1)) + " & G(e0 -> X !e0)";
    assert_eq!(states(Notation::Ltl, &text, Some(events)), Ok(3));
}

#[test]
fn long_chains_do_not_overflow_the_stack() {
    assert_eq!(states(Notation::Ltl, "X[20000] a", None), Ok(20_003));
    assert_eq!(states(Notation::Never, "a{2000} b", None), Ok(2_003));
    let ring: String = (0..5_000).map(|i| format!("s{i}: a -> s{};", (i + 1) % 5_000)).collect();
    assert_eq!(states(Notation::Machine, &ring, None), Ok(5_001));
    assert_eq!(states(Notation::Regex, "a{0,5000} [!a]^w", None), Ok(5_002));
}

#[test]
fn the_limit_on_states_counts_the_minimal_monitor() {
    let spec = Spec::parse(Notation::Ltl, "G(a -> X X b) | G F c", &[]).unwrap();
    let build = |spec, max_states| {
        MinimalMonitor::build(spec, &Settings { max_states, ..Settings::new(Frontend::Macro) })
    };
    assert!(build(&spec, 1).is_ok() && build(&spec, 0).is_err());
    let spec = Spec::parse(Notation::Ltl, "G(a -> X X b)", &[]).unwrap();
    assert!(build(&spec, 5).is_ok());
    assert!(build(&spec, 4).unwrap_err().render("").contains("`max_states = 5`"));
}
