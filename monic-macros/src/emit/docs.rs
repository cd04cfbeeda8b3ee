//! The rustdoc of generated items. The user's text goes only into code spans and blocks.

use std::fmt::Write;

use monic_automata::{lint, shorten};

use crate::checked::Checked;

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
    let monitor = &checked.monitor;
    let count = monitor.verdicts().len();
    let mut states = String::from("state  verdict              shortest trace to it\n");
    for (state, steps) in monitor.nearest_states(STATES_SHOWN) {
        let trace = if steps.is_empty() {
            "(the start)".to_owned()
        } else {
            shorten(&monitor.alphabet().show(&steps))
        };
        let _ = writeln!(states, "{:>5}  {:<19}  {trace}", state.index(), monitor.verdict(state));
    }
    if count > STATES_SHOWN {
        let _ = writeln!(states, "and {} more", count - STATES_SHOWN);
    }
    // It quotes the user's text, which may hold backticks.
    let caveat = match lint::unreported(&checked.spec, &checked.settings) {
        Some(sentence) => format!("\n\n{}", block(&format!("note: {sentence}"))),
        None => String::new(),
    };
    format!(
        "\nA monitor for this specification:\n\n{}\n\nIts class is **{}**: it {}. The monitor has {count} {}.{caveat}\n\n{}",
        block(&checked.source.text),
        monitor.monitorability(),
        lint::describe(monitor),
        if count == 1 { "state" } else { "states" },
        block(&states),
    )
}
