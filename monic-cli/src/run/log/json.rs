//! JSON Lines: an object a step. An array of names, or one name, is a step too.

use monic_automata::{Diagnostic, Result, shorten};
use serde::de::IgnoredAny;

use super::PATTERN_HINT;
use super::members::Members;
use super::skim::{self, MAX_NESTING, Stop};
use crate::run::names::Sample;
use crate::run::record::Slots;
use crate::text::trim;

pub fn looks_like_object(line: &str) -> bool {
    let Some(inside) = line.strip_prefix('{') else { return false };
    inside.trim_start().starts_with('"') && inside.contains(':')
}

/// Whether a log that starts with this line lists names, rather than objects.
pub fn is_list(first: &str) -> Result<bool> {
    if let Some(inside) = first.strip_prefix('[')
        && (inside.is_empty() || inside.trim_start().starts_with('{'))
    {
        return Err(Diagnostic::new(
            "this is one JSON array, but a log has one object on each line",
        )
        .help("convert it, for example with `jq -c '.[]'`"));
    }
    Ok(names(first).is_ok())
}

fn names(line: &str) -> serde_json::Result<Vec<String>> {
    if line.starts_with('"') {
        Ok(vec![serde_json::from_str(line)?])
    } else {
        serde_json::from_str(line)
    }
}

pub fn read_list(line: &str, slots: &mut Slots) -> Result<()> {
    for name in names(trim(line)).map_err(|error| invalid(line, error))? {
        slots.push_name(&name);
    }
    Ok(())
}

pub fn read_object(line: &str, members: &mut Members, slots: &mut Slots) -> Result<()> {
    members.begin(slots);
    match skim::record(line, members, slots) {
        Ok(()) => {}
        Err(Stop::TooDeep) => {
            let message = format!("this line nests deeper than the limit of {MAX_NESTING} levels");
            return Err(Diagnostic::new(message));
        }
        // serde_json has the words for what is wrong.
        Err(Stop::Invalid) => {
            return Err(match serde_json::from_str::<IgnoredAny>(trim(line)) {
                Ok(_) => invalid(line, "expected an object"),
                Err(error) => invalid(line, error),
            });
        }
    }
    if !members.has_seen_whole_record {
        members.has_seen_whole_record = true;
        sample_paths(line, &mut members.seen);
    }
    Ok(())
}

#[cold]
fn invalid(line: &str, cause: impl ToString) -> Box<Diagnostic> {
    let cause = shorten(&cause.to_string().replace(" at line 1 column ", " at column "));
    let error = Diagnostic::new(format!("this line is not valid here: {cause}"))
        .note("JSON Lines has one whole object on each line");
    match trim(line) {
        "{" => error.help("put each object on one line, for example with `jq -c .`"),
        line if line.starts_with('[') && !line.starts_with("[\"") => error.help(PATTERN_HINT),
        _ => error,
    }
}

/// Adds the paths of all of a line's values, so that `message` can be told of `fields.message`.
fn sample_paths(line: &str, seen: &mut Sample) {
    const MAX_LENGTH: usize = 64 << 10;
    if line.len() > MAX_LENGTH {
        return;
    }
    let Ok(record) = serde_json::from_str::<serde_json::Value>(trim(line)) else { return };
    let mut pending = vec![(String::new(), &record)];
    while let Some((path, value)) = pending.pop() {
        for (key, inner) in value.as_object().into_iter().flatten() {
            seen.add(&format!("{path}{key}"));
            pending.push((format!("{path}{key}."), inner));
        }
    }
}
