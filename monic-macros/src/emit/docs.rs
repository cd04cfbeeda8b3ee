//! The rustdoc of generated items. The user's text goes only into code spans and blocks.

use std::fmt::Write;

use monic_automata::{Makeup, MinimalMonitor, lint};

use crate::checked::{Built, Checked};

const STATES_SHOWN: usize = 12;

/// More backticks than any run of them in `text`.
fn fence(text: &str, at_least: usize) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(at_least.max(longest + 1))
}

pub fn code(text: &str) -> String {
    let fence = fence(text, 1);
    let text = text.replace(char::is_control, " ");
    format!("{fence} {text} {fence}")
}

fn block(text: &str) -> String {
    let fence = fence(text, 3);
    format!("{fence}text\n{}\n{fence}", text.trim().replace('\r', ""))
}

pub fn monitor(checked: &Checked) -> String {
    if let [only] = &checked.rules[..]
        && only.rule.named().is_none()
    {
        return format!(
            "\nA monitor for this specification:\n\n{}\n\n{}",
            rule(only),
            block(&states(&only.monitor))
        );
    }
    let mut docs = format!(
        "\nA monitor for these rules, which step side by side. Its class is **{}**.",
        checked.class()
    );
    for built in &checked.rules {
        let name = built.rule.named().map_or("", |named| &named.name);
        let _ = write!(docs, "\n\nThe rule {}:\n\n{}", code(name), rule(built));
    }
    docs
}

fn rule(built: &Built) -> String {
    let monitor = &built.monitor;
    let count = monitor.verdicts().len();
    // It quotes the user's text, which may hold backticks.
    let caveat = match lint::unreported(built.rule.spec(), &built.settings) {
        Some(sentence) => format!("\n\n{}", block(&format!("note: {sentence}"))),
        None => String::new(),
    };
    format!(
        "{}\n\nIts class is **{}**: it {}. The monitor has {count} {}.{}{caveat}",
        block(built.rule.text()),
        monitor.monitorability(),
        lint::describe(monitor),
        if count == 1 { "state" } else { "states" },
        registers(monitor),
    )
}

/// Which parts are registers, if any are.
fn registers(monitor: &MinimalMonitor) -> String {
    let Makeup { registers, table: Some(table), bytes, .. } = monitor.makeup() else {
        return String::new();
    };
    format!(
        " Those are the states of a table, which registers feed. The two take {bytes} bytes, and a \
         verdict can come later than the earliest step that decides it.\n\n\
         The registers stand for:\n\n{}\n\nThe table checks:\n\n{}",
        block(&registers.join("\n")),
        block(table),
    )
}

fn states(monitor: &MinimalMonitor) -> String {
    let mut states = String::from("state  verdict              shortest trace to it\n");
    let nearest = monitor.nearest_states(STATES_SHOWN);
    let hidden = monitor.verdicts().len() - nearest.len();
    for (state, steps) in nearest {
        let mut trace =
            if steps.is_empty() { "(the start)".to_owned() } else { monitor.show(&steps) };
        if let Some(name) = monitor.state_name(state) {
            let _ = write!(trace, "; it is called {name}");
        }
        if monitor.is_finite() && monitor.passes_at_end(state) {
            trace.push_str("; the run may end");
        }
        let _ = writeln!(states, "{:>5}  {:<19}  {trace}", state.index(), monitor.verdict(state));
    }
    if hidden > 0 {
        let _ = writeln!(states, "and {hidden} more");
    }
    states
}
