//! Warnings for words that were read as a name and may have been meant as operators, or the
//! reverse.

use super::words::{Word, classify, is_short_name, leading_operators};
use crate::diagnostic::{Diagnostic, Span};

const MAX_DOUBTS: usize = 10;

/// An unquoted, undeclared word, and how it was read.
pub(super) struct Reading<'a> {
    pub word: &'a str,
    pub span: Span,
    /// The name that it gave: all of the word, or its end.
    pub name: &'a str,
}

/// What is known of a formula beside its words.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Surroundings {
    /// It is a whole specification without a temporal operator, so one may hide in a word.
    LacksOperator,
    Ordinary,
}

/// At most one warning for each distinct word.
pub(super) fn doubts(readings: &[Reading], surroundings: Surroundings) -> Vec<Diagnostic> {
    let style = Style::of(readings, surroundings);
    let mut words = Vec::new();
    let mut doubts = Vec::new();
    for reading in readings {
        if doubts.len() == MAX_DOUBTS {
            break;
        }
        if !words.contains(&reading.word)
            && let Some(doubt) = style.doubt(reading)
        {
            words.push(reading.word);
            doubts.push(*doubt);
        }
    }
    doubts
}

/// How the writer names things, which tells what an odd word is likely to mean.
struct Style<'a> {
    readings: &'a [Reading<'a>],
    surroundings: Surroundings,
    /// Some names are in lower case, and every capital may be an operator.
    lower_case: bool,
    long_names: bool,
    /// Some name is spelt like `ackSeen`.
    camel_case: bool,
}

impl<'a> Style<'a> {
    fn of(readings: &'a [Reading<'a>], surroundings: Surroundings) -> Self {
        let names = || readings.iter().map(|reading| reading.name);
        let is_capitalised = |name: &str| name.starts_with(char::is_uppercase);
        let is_capitalised_on_purpose =
            |name: &str| is_capitalised(name) && !could_split(name) && !is_operator(name);
        let lower_case = !names().all(is_capitalised) && !names().any(is_capitalised_on_purpose);
        let long_names = !names().all(is_short_name);
        let camel_case = names().any(|name| !is_capitalised(name) && has_capital(name));
        Self { readings, surroundings, lower_case, long_names, camel_case }
    }

    fn stands_alone(&self, name: &str) -> bool {
        self.readings.iter().any(|reading| reading.word == name)
    }

    fn doubt(&self, &Reading { word, span, name }: &Reading) -> Option<Box<Diagnostic>> {
        let (operators, rest) = word.split_at(leading_operators(word));
        let was_split = word != name;
        if was_split {
            if !self.long_names || word.len() != 2 || self.stands_alone(name) {
                return None;
            }
            let message =
                format!("`{word}` is read as the operator `{operators}` and the name `{rest}`");
            let help = format!(
                "write `{operators} {rest}` if that is meant, or `\"{word}\"` for one name"
            );
            return Some(Diagnostic::at(span, message).help(help));
        }

        let is_lone_prefix = self.readings.len() == 1 && operators.len() == 1;
        if is_operator(word) && (self.lower_case || is_lone_prefix) {
            let message = format!("`{word}` is read as a name here, not as an operator");
            let help = format!("add the missing operand, or write `\"{word}\"` if a name is meant");
            return Some(Diagnostic::at(span, message).help(help));
        }

        // A later capital, as in `FuelLow`, shows that the first belongs to the name too.
        let fits_the_names = !has_capital(rest) || self.camel_case || self.stands_alone(rest);
        let may_hide_prefix = !operators.is_empty()
            && could_split(word)
            && fits_the_names
            && (self.lower_case
                || operators.len() > 1
                || self.surroundings == Surroundings::LacksOperator
                || self.stands_alone(rest));
        let spaced =
            if may_hide_prefix { format!("{operators} {rest}") } else { spaced_infix(word)? };
        let help = format!("write `{spaced}` for the operator, or `\"{word}\"` for the name");
        Some(Diagnostic::at(span, format!("`{word}` is read as one name")).help(help))
    }
}

fn could_split(name: &str) -> bool {
    name[leading_operators(name)..].starts_with(char::is_lowercase)
}

fn has_capital(name: &str) -> bool {
    name.contains(char::is_uppercase)
}

fn is_operator(name: &str) -> bool {
    name.len() == 1 && classify(name) != Word::Name
}

/// `aUb` as `a U b`.
fn spaced_infix(word: &str) -> Option<String> {
    let at = word.bytes().position(|letter| b"UWRMS".contains(&letter))?;
    let (left, rest) = word.split_at(at);
    let (operator, right) = rest.split_at(1);
    if is_short_name(left) && is_short_name(right) {
        Some(format!("{left} {operator} {right}"))
    } else {
        None
    }
}
