//! Plain text: a step a line, such as `open`, `{p, q}` or `{}`. An odd name goes in quotes.

use csv::ByteRecord;
use monic_automata::{Diagnostic, Result, shorten};

use crate::text::trim;

pub fn read(line: &str, row: &mut ByteRecord) -> Result<()> {
    row.clear();
    let parsed = match line.strip_prefix('{') {
        Some(set) => set_of_names(set, row),
        None => name(line, row).filter(|_| line.starts_with('"') || !is_value(&row[0])),
    };
    match parsed.map(trim) {
        Some(rest) if rest.is_empty() || rest.starts_with('#') => Ok(()),
        _ => Err(Diagnostic::new(format!("expected one step, found `{}`", shorten(line)))
            .note("a step is a name such as `open`, a set such as `{p, q}`, or `{}`; a comment starts with `#`")
            .help("put a name with spaces or punctuation in double quotes; for a table, pass `--trace-format csv`")),
    }
}

/// A line like this belongs to a table with one column, and must not pass for an unknown event.
fn is_value(word: &[u8]) -> bool {
    word.iter().all(|byte| b"0123456789.-".contains(byte))
        || word.eq_ignore_ascii_case(b"true")
        || word.eq_ignore_ascii_case(b"false")
}

/// Reads up to the closing brace, and returns what follows it.
fn set_of_names<'a>(mut rest: &'a str, row: &mut ByteRecord) -> Option<&'a str> {
    loop {
        rest = rest.trim_start();
        if let Some(after) = rest.strip_prefix('}') {
            return Some(after);
        }
        rest = name(rest, row)?.trim_start();
        if !rest.starts_with('}') {
            rest = rest.strip_prefix([',', ';'])?;
        }
    }
}

/// Reads one name, and returns what follows it. Quotes are JSON's.
fn name<'a>(text: &'a str, row: &mut ByteRecord) -> Option<&'a str> {
    if text.starts_with('"') {
        let mut strings = serde_json::Deserializer::from_str(text).into_iter::<String>();
        row.push_field(strings.next()?.ok()?.as_bytes());
        return Some(&text[strings.byte_offset()..]);
    }
    if let Some(curly) = text.strip_prefix('“') {
        let (name, rest) = curly.split_once('”')?;
        row.push_field(name.as_bytes());
        return Some(rest);
    }
    let (name, rest) = text.split_at(
        text.find(|c: char| c.is_whitespace() || ",;{}\"".contains(c)).unwrap_or(text.len()),
    );
    row.push_field(name.as_bytes());
    (!name.is_empty()).then_some(rest)
}
