//! Plain text: a step a line, such as `open`, `{p, q}` or `{}`. An odd name goes in quotes.

use std::borrow::Cow;

use monic_automata::{Diagnostic, Result, shorten};

use super::PATTERN_HINT;
use crate::text::trim;

/// Calls `found` with each name of the step.
pub fn read(line: &str, found: impl FnMut(&str)) -> Result<()> {
    let line = trim(line);
    if step(line, found).is_some() {
        return Ok(());
    }
    let error = Diagnostic::new(format!("expected one step, found `{}`", shorten(line)))
        .note("a step is a name such as `open`, a set such as `{p, q}`, or `{}`; a comment starts with `#`")
        .help("put a name with spaces or punctuation in double quotes; for a table, pass `--trace-format csv`");
    Err(if line.contains('=') {
        error.help("for `key=value` pairs, pass `--trace-format logfmt`").help(PATTERN_HINT)
    } else if line.contains(char::is_whitespace) {
        error.help(PATTERN_HINT)
    } else {
        error
    })
}

pub fn is_step(line: &str) -> bool {
    step(line, |_| {}).is_some()
}

fn step(line: &str, mut found: impl FnMut(&str)) -> Option<()> {
    let rest = if let Some(set) = line.strip_prefix('{') {
        set_of_names(set, found)?
    } else {
        let (name, rest) = name(line)?;
        if !line.starts_with('"') && is_value(&name) {
            return None;
        }
        found(&name);
        rest
    };
    matches!(trim(rest).as_bytes(), [] | [b'#', ..]).then_some(())
}

/// A line like this belongs to a table, and must not pass for an unknown event.
fn is_value(word: &str) -> bool {
    word.bytes().all(|byte| b"0123456789.-|".contains(&byte))
        || word.eq_ignore_ascii_case("true")
        || word.eq_ignore_ascii_case("false")
}

/// Reads up to the closing brace, and returns what follows it.
fn set_of_names(mut rest: &str, mut found: impl FnMut(&str)) -> Option<&str> {
    loop {
        rest = rest.trim_start();
        if let Some(after) = rest.strip_prefix('}') {
            return Some(after);
        }
        let (name, after) = name(rest)?;
        found(&name);
        rest = after.trim_start();
        if !rest.starts_with('}') {
            rest = rest.strip_prefix([',', ';'])?;
        }
    }
}

/// One name, and what follows it. Quotes are JSON's.
fn name(text: &str) -> Option<(Cow<'_, str>, &str)> {
    if text.starts_with('"') {
        let mut strings = serde_json::Deserializer::from_str(text).into_iter::<String>();
        let name = strings.next()?.ok()?;
        return Some((name.into(), &text[strings.byte_offset()..]));
    }
    if let Some(curly) = text.strip_prefix('“') {
        let (name, rest) = curly.split_once('”')?;
        return Some((name.into(), rest));
    }
    let ends_name = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '{' | '}' | '"');
    match text.split_at(text.find(ends_name).unwrap_or(text.len())) {
        ("", _) => None,
        (name, rest) => Some((name.into(), rest)),
    }
}
