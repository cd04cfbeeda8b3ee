//! HOA v1. Each state is named by its verdict, and the automaton accepts the words that have no
//! bad prefix.

use std::fmt::Write;

use monic_automata::{Alphabet, Diagnostic, Guard, quoted, shorten};
use monic_runtime::Verdict;

use super::{Edge, Picture};
use crate::text::identifier;

/// Refuses a monitor that a reader of HOA would take for another.
pub(super) fn check(picture: &Picture) -> monic_automata::Result<()> {
    if picture.monitor.is_finite() {
        return Err(Diagnostic::new("a `finite` monitor is not supported in HOA")
            .note("HOA's acceptance speaks of runs that go on for ever, and not of their end")
            .help("use `--format dot` or `--format text`, which mark where a run may end"));
    }
    if let Some(part) = picture.monitor.makeup().registers.first() {
        return Err(Diagnostic::new("a monitor with registers is not supported in HOA")
            .note(format!("its table alone does not check `{}`", shorten(part)))
            .help("use `--format dot` or `--format text`, which name the registers"));
    }
    Ok(())
}

pub(super) fn hoa(picture: &Picture) -> String {
    let alphabet = picture.monitor.alphabet();
    let names = alphabet.names();
    let mut out = format!(
        "HOA: v1\nname: {}\nStates: {}\nStart: 0\nAP: {}",
        quoted(&picture.title),
        picture.states.len(),
        names.len()
    );
    for name in names {
        let _ = write!(out, " {}", quoted(name));
    }
    out.push('\n');
    if alphabet.is_events() {
        out += &event_aliases(alphabet.events().len());
    }
    let complete = if alphabet.is_events() { "" } else { " complete" };
    let _ = writeln!(
        out,
        "acc-name: Buchi\nAcceptance: 1 Inf(0)\nproperties: trans-labels explicit-labels state-acc deterministic{complete}\n--BODY--"
    );
    for (number, state) in picture.states.iter().enumerate() {
        let mark = if state.verdict == Verdict::False { "" } else { " {0}" };
        let mut name = identifier(state.verdict);
        if let Some(given) = state.name {
            name = format!("{given}: {name}");
        }
        let _ = writeln!(out, "State: {number} {}{mark}", quoted(&name));
        for Edge { to, guard, .. } in &state.edges {
            let _ = writeln!(out, "[{}] {to}", label(guard, alphabet));
        }
    }
    out + "--END--\n"
}

fn label(guard: &Guard, alphabet: &Alphabet) -> String {
    let events = alphabet.events().len();
    let name = |name: usize| if name < events { format!("@e{name}") } else { name.to_string() };
    if alphabet.has_data() {
        // A guard that names no event still needs exactly one.
        format!("@any & ({})", guard.show(&name, "t"))
    } else {
        guard.show(&name, if alphabet.is_events() { "@any" } else { "t" })
    }
}

/// `@e3` is the letter in which only event 3 holds. Shared prefixes and suffixes keep the text linear.
fn event_aliases(count: usize) -> String {
    let mut out = format!("Alias: @none_below0 t\nAlias: @none_from{count} t\n");
    for (low, high) in (1..count).zip((1..count).rev()) {
        let _ = writeln!(out, "Alias: @none_below{low} @none_below{0} & !{0}", low - 1);
        let _ = writeln!(out, "Alias: @none_from{high} !{high} & @none_from{}", high + 1);
    }
    for event in 0..count {
        let _ = writeln!(
            out,
            "Alias: @e{event} @none_below{event} & {event} & @none_from{}",
            event + 1
        );
    }
    let any: Vec<_> = (0..count).map(|event| format!("@e{event}")).collect();
    out + &format!("Alias: @any {}\n", any.join(" | "))
}
