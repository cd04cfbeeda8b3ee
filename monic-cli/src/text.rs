//! Reads text as people save it, and spells values for output.

use std::borrow::Cow;
use std::fmt::{Display, Write};

use encoding_rs::WINDOWS_1252;
use monic_automata::{Makeup, MinimalMonitor, shorten};

/// UTF-8, with Windows-1252 for any bytes that are not.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = std::str::from_utf8(bytes) {
        return Cow::Borrowed(text);
    }
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    Cow::Owned(text)
}

/// Without the blanks around it, invisible ones included.
#[inline]
pub fn trim(text: &str) -> &str {
    if is_tight(text.as_bytes()) {
        return text;
    }
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'))
}

/// A quick proof that there is nothing to trim.
#[inline(always)]
pub fn is_tight(text: &[u8]) -> bool {
    match text {
        [] => true,
        bytes => bytes[0].is_ascii_graphic() && bytes[bytes.len() - 1].is_ascii_graphic(),
    }
}

/// On one line, and with nothing that a terminal would obey.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// JSON needs no escape for DEL and the C1 controls, but a terminal does.
pub fn printable_json(value: &serde_json::Value) -> String {
    let mut shown = String::new();
    for character in value.to_string().chars() {
        if character.is_control() {
            let _ = write!(shown, "\\u{:04x}", u32::from(character));
        } else {
            shown.push(character);
        }
    }
    shown
}

/// A verdict or a class as JSON and HOA spell it: `possibly_true`, `non_monitorable`.
pub fn identifier(value: impl ToString) -> String {
    value.to_string().replace([' ', '-'], "_")
}

/// Which parts of a monitor are a table and which are registers, by topic. Empty if all is a table.
pub fn makeup(monitor: &MinimalMonitor) -> Vec<(&'static str, String)> {
    let Makeup { registers, table: Some(table), bytes, may_be_late, .. } = monitor.makeup() else {
        return Vec::new();
    };
    let mut lines: Vec<_> = registers.iter().map(|part| ("register", shorten(part))).collect();
    lines.push(("table", shorten(table)));
    let states = counted(monitor.verdicts().len(), "state");
    lines.push((
        "size",
        format!("{states} in the table; {} with the registers", counted(bytes, "byte")),
    ));
    if may_be_late {
        lines.push((
            "verdicts",
            "can come later than the earliest step that decides them".to_owned(),
        ));
    }
    lines
}

/// `1 step`, `2 steps`.
pub fn counted<N: Display + PartialEq + From<u8>>(count: N, noun: &str) -> String {
    if count == N::from(1) { format!("1 {noun}") } else { format!("{count} {noun}s") }
}
