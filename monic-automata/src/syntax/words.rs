//! Which words are operators, and which names only look like them.

use super::operator::{Infix, Prefix};

/// The combining character that draws a line above the one before it.
pub(super) const OVERLINE: char = '\u{305}';

/// What a word can be. Any but `Name` is a name too where its place or a declaration says so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Word {
    Name,
    Constant(bool),
    Infix(Infix),
    Prefix(Prefix),
    /// Operator letters only, as in `GF`.
    Letters,
    /// This many operator letters and then a short name, as in `GFa` and `Fp0`.
    Glued(usize),
}

pub(super) fn operator_letter(letter: u8) -> Option<Prefix> {
    Some(match letter {
        b'X' => Prefix::Next,
        b'F' => Prefix::Eventually,
        b'G' => Prefix::Always,
        b'Y' => Prefix::Previously,
        b'Z' => Prefix::WeakPreviously,
        b'O' => Prefix::Once,
        b'H' => Prefix::Historically,
        _ => return None,
    })
}

/// How many letters at the start of `word` are prefix operators.
pub(super) fn leading_operators(word: &str) -> usize {
    word.bytes().take_while(|&letter| operator_letter(letter).is_some()).count()
}

/// One lower-case letter, then digits.
pub(super) fn is_short_name(word: &str) -> bool {
    matches!(word.as_bytes(), [b'a'..=b'z', rest @ ..] if rest.iter().all(u8::is_ascii_digit))
}

pub(super) fn classify(word: &str) -> Word {
    match word {
        "true" | "TRUE" | "True" => Word::Constant(true),
        "false" | "FALSE" | "False" => Word::Constant(false),
        "implies" | "imply" => Word::Infix(Infix::Implies),
        "iff" | "equivalent" => Word::Infix(Infix::Iff),
        "xor" => Word::Infix(Infix::Xor),
        "or" => Word::Infix(Infix::Or),
        "and" => Word::Infix(Infix::And),
        "U" | "until" | "stronguntil" => Word::Infix(Infix::Until),
        "W" | "WU" | "weakuntil" => Word::Infix(Infix::WeakUntil),
        "R" | "V" | "release" => Word::Infix(Infix::Release),
        "M" => Word::Infix(Infix::StrongRelease),
        "S" | "since" => Word::Infix(Infix::Since),
        "not" => Word::Prefix(Prefix::Not),
        "next" | "WX" => Word::Prefix(Prefix::Next),
        "eventually" => Word::Prefix(Prefix::Eventually),
        "always" => Word::Prefix(Prefix::Always),
        "previously" | "pre" => Word::Prefix(Prefix::Previously),
        "once" => Word::Prefix(Prefix::Once),
        "historically" => Word::Prefix(Prefix::Historically),
        _ => match leading_operators(word) {
            0 => Word::Name,
            count if count == word.len() => Word::Letters,
            count if is_short_name(word[count..].trim_end_matches(OVERLINE)) => Word::Glued(count),
            _ => Word::Name,
        },
    }
}

pub(super) fn starts_word(character: char) -> bool {
    character == '_' || unicode_ident::is_xid_start(character)
}

/// The length of the word that `text` starts with. Words may hold `.` and `::` between parts.
pub(super) fn word_length(text: &str) -> usize {
    let mut length = 0;
    loop {
        let rest = &text[length..];
        length += rest.find(|c| !unicode_ident::is_xid_continue(c)).unwrap_or(rest.len());
        let rest = &text[length..];
        let after = rest.strip_prefix('.').or_else(|| rest.strip_prefix("::"));
        match after {
            Some(after) if after.starts_with(unicode_ident::is_xid_continue) => {
                length += rest.len() - after.len();
            }
            _ => return length,
        }
    }
}

/// Whether `text` is one word.
pub(super) fn is_word(text: &str) -> bool {
    text.starts_with(starts_word) && word_length(text) == text.len()
}

/// Whether a name reads as itself everywhere without quotes.
pub(super) fn is_plain_name(name: &str) -> bool {
    is_word(name) && !name.ends_with(OVERLINE) && classify(name) == Word::Name
}
