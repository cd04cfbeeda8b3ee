//! Finds a column by name, as people write headers.

use monic_automata::{Diagnostic, Result, list};

pub const EVENT_COLUMN_HINT: &str = "if one column names each step's event, pass `--event-column`";

/// Ignores letter case, and treats spaces, hyphens and underscores alike.
fn loose(name: &str) -> String {
    let words: Vec<_> = name
        .split(|c: char| c.is_whitespace() || c == '_' || c == '-')
        .filter(|word| !word.is_empty())
        .collect();
    words.join("_").to_lowercase()
}

/// The names that are exactly `wanted`, or else those that are loosely so.
pub fn matching(names: &[String], wanted: &str) -> Vec<usize> {
    let all = |same: &dyn Fn(&str) -> bool| {
        (0..names.len()).filter(|&at| same(&names[at])).collect::<Vec<_>>()
    };
    let exact = all(&|name| name == wanted);
    if !exact.is_empty() {
        return exact;
    }
    let wanted = loose(wanted);
    all(&|name| loose(name) == wanted)
}

/// A position in a row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Column(pub usize);

pub fn find(columns: &[String], wanted: &str) -> Result<Option<Column>> {
    match matching(columns, wanted)[..] {
        [] => Ok(None),
        [at] => Ok(Some(Column(at))),
        ref several => {
            let names: Vec<_> = several.iter().map(|&at| &columns[at]).collect();
            Err(Diagnostic::new(format!(
                "`{wanted}` is ambiguous: the log has the columns {}",
                list(&names, "and")
            ))
            .help("rename all but one of them"))
        }
    }
}

pub fn require(columns: &[String], wanted: &str) -> Result<Column> {
    find(columns, wanted)?.ok_or_else(|| missing(columns, wanted))
}

pub fn missing(columns: &[String], wanted: &str) -> Box<Diagnostic> {
    Diagnostic::new(format!("the log has no column `{wanted}`")).suggest(wanted, "columns", columns)
}
