//! Which words are operators, and which names only look like them.

use super::tree::{Infix, Prefix};
use crate::diagnostic::{Diagnostic, Span};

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

fn leading_operators(word: &str) -> usize {
    word.bytes().take_while(|&letter| operator_letter(letter).is_some()).count()
}

/// One lower-case letter, then digits.
fn is_short_name(word: &str) -> bool {
    matches!(word.as_bytes(), [b'a'..=b'z', rest @ ..] if rest.iter().all(u8::is_ascii_digit))
}

pub(super) fn classify(word: &str) -> Word {
    match word {
        "true" | "TRUE" => Word::Constant(true),
        "false" | "FALSE" => Word::Constant(false),
        "implies" | "imply" => Word::Infix(Infix::Implies),
        "iff" => Word::Infix(Infix::Iff),
        "xor" => Word::Infix(Infix::Xor),
        "or" => Word::Infix(Infix::Or),
        "and" => Word::Infix(Infix::And),
        "U" | "until" => Word::Infix(Infix::Until),
        "W" => Word::Infix(Infix::WeakUntil),
        "R" | "V" | "release" => Word::Infix(Infix::Release),
        "M" => Word::Infix(Infix::StrongRelease),
        "S" | "since" => Word::Infix(Infix::Since),
        "not" => Word::Prefix(Prefix::Not),
        "next" => Word::Prefix(Prefix::Next),
        "eventually" => Word::Prefix(Prefix::Eventually),
        "always" => Word::Prefix(Prefix::Always),
        "previously" => Word::Prefix(Prefix::Previously),
        "once" => Word::Prefix(Prefix::Once),
        "historically" => Word::Prefix(Prefix::Historically),
        _ => match leading_operators(word) {
            0 => Word::Name,
            count if count == word.len() => Word::Letters,
            count if is_short_name(&word[count..]) => Word::Glued(count),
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

/// Whether a name reads as itself everywhere without quotes.
pub(super) fn is_plain_name(name: &str) -> bool {
    name.starts_with(starts_word) && word_length(name) == name.len() && classify(name) == Word::Name
}

/// `read_all` as `ReadAll`. Anything but letters and digits separates words.
pub fn upper_camel_case(name: &str) -> String {
    let mut camel = String::new();
    for word in name.split(|c| c == '_' || !unicode_ident::is_xid_continue(c)) {
        let shouting = !word.contains(char::is_lowercase);
        let mut characters = word.chars();
        camel.extend(characters.next().into_iter().flat_map(char::to_uppercase));
        camel += &if shouting { characters.as_str().to_lowercase() } else { characters.collect() };
    }
    camel
}

/// The declared name that `name` stands for: itself, or else the variant that it spells.
pub fn find_declared(name: &str, declared: &[String]) -> Option<usize> {
    declared.iter().position(|known| known == name).or_else(|| {
        let variant = (!declared.is_empty()).then(|| upper_camel_case(name))?;
        // Variants such as `HTTPGet` keep capitals that `http_get` cannot show.
        let loose = |known: &String| {
            known.starts_with(char::is_uppercase) && known.eq_ignore_ascii_case(&variant)
        };
        declared.iter().position(|known| *known == variant).or_else(|| {
            let mut matches = (0..declared.len()).filter(|&at| loose(&declared[at]));
            matches
                .next()
                .filter(|_| matches.next().is_none() && name.starts_with(char::is_lowercase))
        })
    })
}

/// An unquoted, undeclared word, and how it was read.
pub(super) struct Reading<'a> {
    pub word: &'a str,
    pub span: Span,
    /// The name that it gave: all of the word, or its end.
    pub name: &'a str,
}

/// Warnings for the words that the writer may have meant the other way.
pub(super) fn doubts(readings: &[Reading], has_temporal_operator: bool) -> Vec<Diagnostic> {
    let capitalised = |name: &str| name.starts_with(char::is_uppercase);
    let names = || readings.iter().map(|reading| reading.name);
    let could_split = |name: &str| name[leading_operators(name)..].starts_with(char::is_lowercase);
    let is_operator = |name: &str| name.len() == 1 && classify(name) != Word::Name;
    let among_lower_case = !names().all(capitalised)
        && !names().any(|name| capitalised(name) && !could_split(name) && !is_operator(name));
    let among_long_names = names().any(|name| !is_short_name(name));
    let mut found: Vec<(&str, Diagnostic)> = Vec::new();
    for &Reading { word, span, name } in readings {
        let count = leading_operators(word);
        let (operators, rest) = word.split_at(count);
        let stands_alone = |name| readings.iter().any(|reading| reading.word == name);
        let doubt = if word != name {
            if !(among_long_names && word.len() == 2) || stands_alone(name) {
                continue;
            }
            Diagnostic::at(
                span,
                format!("`{word}` is read as the operator `{operators}` and the name `{rest}`"),
            )
            .help(format!(
                "write `{operators} {rest}` if that is meant, or `\"{word}\"` for one name"
            ))
        } else if is_operator(word) && (among_lower_case || readings.len() == 1 && count == 1) {
            Diagnostic::at(span, format!("`{word}` is read as a name here, not as an operator"))
                .help(format!("add the missing operand, or write `\"{word}\"` if a name is meant"))
        } else if count > 0
            && could_split(word)
            && (among_lower_case || count > 1 || !has_temporal_operator || stands_alone(rest))
        {
            Diagnostic::at(span, format!("`{word}` is read as one name")).help(format!(
                "write `{operators} {rest}` for the operator, or `\"{word}\"` for the name"
            ))
        } else if let Some(spaced) = glued_infix(word) {
            Diagnostic::at(span, format!("`{word}` is read as one name"))
                .help(format!("write `{spaced}` for the operator, or `\"{word}\"` for the name"))
        } else {
            continue;
        };
        if found.iter().all(|(known, _)| *known != word) {
            found.push((word, *doubt));
        }
        if found.len() == MAX_DOUBTS {
            break;
        }
    }
    found.into_iter().map(|(_, doubt)| doubt).collect()
}

const MAX_DOUBTS: usize = 10;

/// `aUb` as `a U b`.
fn glued_infix(word: &str) -> Option<String> {
    let at = word.bytes().position(|letter| b"UWRMS".contains(&letter))?;
    let (left, operator, right) = (&word[..at], &word[at..=at], &word[at + 1..]);
    (is_short_name(left) && is_short_name(right)).then(|| format!("{left} {operator} {right}"))
}
