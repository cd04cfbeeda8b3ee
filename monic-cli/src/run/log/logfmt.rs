//! logfmt: `key=value` pairs parted by blanks. A value with blanks goes in quotes, with JSON's
//! escapes, and a key alone is true.

use monic_automata::{Diagnostic, Result, shorten};

use super::members::{Members, ScopeId};
use super::{PATTERN_HINT, skim};
use crate::run::record::{Slots, Type, Value};
use crate::text::trim;

/// What follows a key.
#[derive(Clone, Copy)]
enum Spelt<'a> {
    Nothing,
    Bare(&'a str),
    /// With its quotes.
    Quoted(&'a str),
}

/// Whether a log that starts with this line is logfmt.
pub fn looks_like_pairs(line: &str) -> bool {
    let Some((key, value)) = line.split_once('=') else { return false };
    let is_key = |c: char| c.is_alphanumeric() || "_-.@/:".contains(c);
    // Excel's line that names a table's delimiter.
    let names_delimiter = key == "sep" && value.len() <= 1;
    !key.is_empty() && key.chars().all(is_key) && !names_delimiter
}

pub fn read(line: &str, members: &mut Members, slots: &mut Slots) -> Result<()> {
    members.begin(slots);
    let mut has_pair = false;
    let mut rest = trim(line);
    while !rest.is_empty() {
        let (key, spelt, after) = pair(rest)?;
        rest = after.trim_ascii_start();
        has_pair |= !matches!(spelt, Spelt::Nothing);
        let member = members.find(ScopeId::RECORD, key.as_bytes());
        if !member.is_field() {
            continue;
        }
        let string;
        let value = match spelt {
            Spelt::Nothing => Value { kind: Type::Truth, text: "true" },
            Spelt::Bare("") => Value::ABSENT,
            Spelt::Bare(text) => Value { kind: Type::Cell, text },
            Spelt::Quoted(quoted) => {
                string = skim::unescape(quoted);
                Value { kind: Type::Text, text: &string }
            }
        };
        members.store(member, value, line, slots);
    }
    if !has_pair {
        return Err(expected_pair(line));
    }
    Ok(())
}

/// The first key of `text`, its value, and what follows.
#[inline]
fn pair(text: &str) -> Result<(&str, Spelt<'_>, &str)> {
    let length_until = |text: &str, also: u8| {
        text.bytes()
            .position(|byte| byte.is_ascii_whitespace() || byte == also)
            .unwrap_or(text.len())
    };
    let (key, rest) = text.split_at(length_until(text, b'='));
    if key.is_empty() || key.contains('"') {
        return Err(expected_pair(text));
    }
    let Some(value) = rest.strip_prefix('=') else { return Ok((key, Spelt::Nothing, rest)) };
    if !value.starts_with('"') {
        let (bare, rest) = value.split_at(length_until(value, b' '));
        return Ok((key, Spelt::Bare(bare), rest));
    }
    let Some(length) = quoted_length(value) else {
        return Err(Diagnostic::new(format!(
            "the quote after `{}=` is never closed",
            shorten(key)
        )));
    };
    let (quoted, rest) = value.split_at(length);
    if rest.starts_with(|c: char| !c.is_ascii_whitespace()) {
        let message = format!("text follows the closing quote of `{}`", shorten(key));
        return Err(Diagnostic::new(message).note("a quote within a value is written `\\\"`"));
    }
    Ok((key, Spelt::Quoted(quoted), rest))
}

/// The bytes up to and including the quote that closes the one that `text` starts with.
fn quoted_length(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().skip(1);
    loop {
        match bytes.next()? {
            (at, b'"') => return Some(at + 1),
            (_, b'\\') => _ = bytes.next(),
            _ => {}
        }
    }
}

#[cold]
fn expected_pair(found: &str) -> Box<Diagnostic> {
    Diagnostic::new(format!("expected `key=value`, found `{}`", shorten(found))).help(PATTERN_HINT)
}
