//! Comments, which run from `#` or `//` to the end of their line.

use std::borrow::Cow;

use super::Notation;
use super::scanner::{Scanner, Token, is_blank, opens_quote};
use crate::diagnostic::is_line_end;

/// `text` with spaces in place of its comments, so that every span stays as it is. A lone carriage
/// return becomes a line feed. Text in quotes or backticks and Rust code in braces are left alone.
pub(super) fn blanked(text: &str) -> Cow<'_, str> {
    if !text.contains(['#', '\r']) && !text.contains("//") {
        return Cow::Borrowed(text);
    }
    let mut scanner = Scanner { text, at: 0 };
    let mut blanked = String::with_capacity(text.len());
    while let Some(first) = scanner.rest().chars().next() {
        let start = scanner.at;
        if let Some(comment) = scanner.comment() {
            blanked += &" ".repeat(comment.len());
        } else if !scanner.rest().starts_with("\r\n") && scanner.eat("\r") {
            blanked.push('\n');
        } else {
            skip_piece(&mut scanner, first);
            blanked += &text[start..scanner.at];
        }
    }
    Cow::Owned(blanked)
}

/// Passes one character, or a whole token inside which no comment can start.
fn skip_piece(scanner: &mut Scanner, first: char) {
    if opens_quote(first) || first == '{' || first == '`' {
        // The parser reports what is never closed.
        if scanner.token(first).is_err() {
            scanner.at = scanner.text.len();
        }
    } else if first == '\'' {
        // Even a stray one is passed.
        let _ = scanner.token(first);
    } else if !scanner.eat("\\/") && !scanner.eat("/\\") {
        scanner.at += first.len_utf8();
    }
}

impl<'a> Scanner<'a> {
    /// Takes the comment that starts right here, if one does.
    pub fn comment(&mut self) -> Option<&'a str> {
        if self.rest().starts_with('#') || self.rest().starts_with("//") {
            Some(self.take_while(|character| !is_line_end(character)))
        } else {
            None
        }
    }
}

impl Notation {
    /// A specification on one line, without its comments. It reads as `text` does.
    pub fn one_line(self, text: &str) -> String {
        let text = if self == Self::Hoa {
            super::hoa::without_comments(text).into()
        } else {
            blanked(text)
        };
        let mut joined = String::new();
        for line in text.split(is_line_end) {
            let line = line.trim_matches(is_blank);
            if line.is_empty() {
                continue;
            }
            if !joined.is_empty() {
                joined += if self.parts_states(&joined, line) { "; " } else { " " };
            }
            joined += line;
        }
        joined
    }

    /// Whether the line end between `before` and `after` is all that parts two states of a machine.
    fn parts_states(self, before: &str, after: &str) -> bool {
        self == Self::Machine && !before.ends_with(';') && starts_with_state(after)
    }
}

/// Whether `Name:` or `final Name:` opens `line`.
fn starts_with_state(line: &str) -> bool {
    let mut scanner = Scanner { text: line, at: 0 };
    for _ in 0..2 {
        let Some(first) = scanner.peek() else { return false };
        if !matches!(scanner.token(first), Ok(Token::Word(_) | Token::Quoted | Token::Number)) {
            return false;
        }
        if scanner.eat_spaced(":") {
            return true;
        }
    }
    false
}
