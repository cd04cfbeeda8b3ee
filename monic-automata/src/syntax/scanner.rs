//! Splits a formula into tokens.

use super::atom::Relation;
use super::operand::Arithmetic;
use super::operator::{Bound, Infix, Prefix};
use super::words::{self, Word};
use crate::diagnostic::{Diagnostic, Result, Span, shorten};
use crate::limits::{MAX_BOUND, MAX_NESTING};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Word(Word),
    Number,
    Quoted,
    /// A name in backticks.
    Column,
    Character(char),
    /// Rust code in braces.
    Code,
    Constant(bool),
    Prefix(Prefix),
    Infix(Infix),
    Relation(Relation),
    /// `<>`, which is `F` before an operand and `!=` after one.
    Diamond,
    Arithmetic(Arithmetic),
    /// `.name`, where it is no part of a word.
    Member,
    Comma,
    /// A character that has a meaning only in Rust, among the arguments of a call.
    Other,
    /// `[n]`.
    Count(u64),
    /// `[m..n]`, `[..n]` or `[m..]`.
    Range(Bound),
    /// The `[!]` of `X[!]`.
    Strong,
    Open,
    Close,
    OpenIndex,
    CloseIndex,
    /// The `]` after a step of a regular expression, or the end of the text.
    End,
}

/// A position in a specification's text.
pub(super) struct Scanner<'a> {
    pub text: &'a str,
    pub at: usize,
}

/// White space, and the invisible characters that come along when text is pasted.
pub(super) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

pub(super) fn opens_quote(character: char) -> bool {
    matches!(character, '"' | '“' | '”' | '„')
}

impl<'a> Scanner<'a> {
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.at)
    }

    /// The next character that is not blank.
    pub fn peek(&mut self) -> Option<char> {
        self.at = self.text.len() - self.rest().trim_start_matches(is_blank).len();
        self.rest().chars().next()
    }

    /// The place of the next character, or the end of the last one.
    pub fn here(&mut self) -> Span {
        match self.peek() {
            Some(next) => Span::new(self.at, self.at + next.len_utf8()),
            None => {
                let end = self.text.trim_end_matches(is_blank).len();
                Span::new(end, end)
            }
        }
    }

    /// Takes `expected` if it comes right here.
    pub fn eat(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected);
        if found {
            self.at += expected.len();
        }
        found
    }

    /// Takes `expected` if it comes after any blanks.
    pub fn eat_spaced(&mut self, expected: &str) -> bool {
        self.peek();
        self.eat(expected)
    }

    /// Reads the token that starts here, with `first`.
    pub fn token(&mut self, first: char) -> Result<Token> {
        let start = self.at;
        if words::starts_word(first) {
            return Ok(Token::Word(words::classify(self.word())));
        }
        if opens_quote(first) {
            self.quoted()?;
            return Ok(Token::Quoted);
        }
        self.at += first.len_utf8();
        Ok(match first {
            '(' => Token::Open,
            ')' => Token::Close,
            '!' if self.eat("=") => Token::Relation(Relation::NotEqual),
            '!' | '~' | '¬' => Token::Prefix(Prefix::Not),
            '&' | '|' => {
                self.eat(&self.text[start..self.at]);
                Token::Infix(if first == '&' { Infix::And } else { Infix::Or })
            }
            '/' if self.eat("\\") => Token::Infix(Infix::And),
            '\\' if self.eat("/") => Token::Infix(Infix::Or),
            '∧' => Token::Infix(Infix::And),
            '∨' => Token::Infix(Infix::Or),
            '^' | '⊕' => Token::Infix(Infix::Xor),
            '-' | '–' | '−' | '=' if self.eat(">") || self.eat("->") => {
                Token::Infix(Infix::Implies)
            }
            '→' | '⇒' => Token::Infix(Infix::Implies),
            '<' if self.eat("->") || self.eat("=>") || self.eat("-->") => Token::Infix(Infix::Iff),
            '↔' | '⇔' => Token::Infix(Infix::Iff),
            '<' if self.eat(">") => Token::Diamond,
            '◇' | '◊' | '♢' => Token::Prefix(Prefix::Eventually),
            '[' if self.eat_spaced("]") => Token::Prefix(Prefix::Always),
            '□' | '◻' => Token::Prefix(Prefix::Always),
            '○' | '◯' => Token::Prefix(Prefix::Next),
            '⊤' | '⊥' => Token::Constant(first == '⊤'),
            '=' => {
                self.eat("=");
                Token::Relation(Relation::Equal)
            }
            '<' if self.eat("=") => Token::Relation(Relation::LessOrEqual),
            '>' if self.eat("=") => Token::Relation(Relation::GreaterOrEqual),
            '<' => Token::Relation(Relation::Less),
            '>' => Token::Relation(Relation::Greater),
            '≠' => Token::Relation(Relation::NotEqual),
            '≤' => Token::Relation(Relation::LessOrEqual),
            '≥' => Token::Relation(Relation::GreaterOrEqual),
            '[' if self.text[..start].ends_with('X') && self.eat("!]") => Token::Strong,
            '[' => self.bound(start)?,
            '{' => self.code(start)?,
            '`' => self.column(start)?,
            '0'..='9' => self.number(start),
            '-' if self.rest().starts_with(|c: char| c.is_ascii_digit()) => self.number(start),
            '+' => Token::Arithmetic(Arithmetic::Add),
            '-' | '−' => Token::Arithmetic(Arithmetic::Subtract),
            '*' => Token::Arithmetic(Arithmetic::Multiply),
            '/' => Token::Arithmetic(Arithmetic::Divide),
            '%' => Token::Arithmetic(Arithmetic::Remainder),
            ',' => Token::Comma,
            '.' if self.rest().starts_with(unicode_ident::is_xid_continue) => {
                self.word();
                Token::Member
            }
            '\'' => match self.character() {
                Some(character) => Token::Character(character),
                None => return Err(stray(first, self.since(start))),
            },
            _ => return Err(stray(first, self.since(start))),
        })
    }

    pub fn word(&mut self) -> &'a str {
        let word = &self.rest()[..words::word_length(self.rest())];
        self.at += word.len();
        word
    }

    /// Reads the text in the quotes that open here.
    pub fn quoted(&mut self) -> Result<String> {
        let opening = self.here();
        let straight = self.rest().starts_with('"');
        let mut text = String::new();
        let mut characters = self.text[opening.end..].chars();
        while let Some(character) = characters.next() {
            if character == '"' || !straight && opens_quote(character) {
                self.at = self.text.len() - characters.as_str().len();
                return Ok(text);
            }
            let escapes = character == '\\' && characters.as_str().starts_with(['"', '\\']);
            if escapes {
                text.extend(characters.next());
            } else {
                text.push(character);
            }
        }
        Err(Diagnostic::at(opening, "this quote is never closed").help("end the name with `\"`"))
    }

    /// Reads up to the backtick that closes the one at `start`.
    fn column(&mut self, start: usize) -> Result<Token> {
        let Some(length) = self.rest().find('`') else {
            return Err(Diagnostic::at(self.since(start), "this backtick is never closed"));
        };
        self.at += length + 1;
        Ok(Token::Column)
    }

    fn character(&mut self) -> Option<char> {
        let mut characters = self.rest().chars();
        let character = characters.next()?;
        if characters.next() != Some('\'') {
            return None;
        }
        self.at += character.len_utf8() + 1;
        Some(character)
    }

    fn number(&mut self, start: usize) -> Token {
        self.word();
        // `0x1e-3` and `1usize-3` are differences.
        let is_decimal =
            |digits: &str| digits.chars().all(|c| c.is_ascii_digit() || "-._".contains(c));
        let exponent = self.text[start..self.at].strip_suffix(['e', 'E']).is_some_and(is_decimal);
        if exponent && (self.eat("-") || self.eat("+")) {
            self.word();
        }
        Token::Number
    }

    /// Reads up to the brace that matches the one at `start`, skipping Rust's literals.
    fn code(&mut self, start: usize) -> Result<Token> {
        let mut depth = 1;
        while let Some(character) = self.peek() {
            if character == '"' {
                self.quoted()?;
                continue;
            }
            self.at += character.len_utf8();
            match character {
                '{' => depth += 1,
                '}' if depth == 1 => return Ok(Token::Code),
                '}' => depth -= 1,
                '\'' => {
                    self.eat("\\");
                    self.character();
                }
                _ => {}
            }
        }
        Err(Diagnostic::at(Span::new(start, start + 1), "this `{` is never closed"))
    }

    /// Reads the digits of a number, without its underscores.
    pub fn digits(&mut self) -> Result<String> {
        if !self.peek().is_some_and(|first| first.is_ascii_digit()) {
            return Err(self.expected("a number"));
        }
        Ok(self.take_while(|c| c.is_ascii_digit() || c == '_').replace('_', ""))
    }

    /// Reads a number of repetitions.
    pub fn count(&mut self) -> Result<u64> {
        self.peek();
        let start = self.at;
        match self.digits()?.parse() {
            Ok(count) if count <= u64::from(MAX_BOUND) => Ok(count),
            _ => Err(Diagnostic::at(
                self.since(start),
                format!("this bound is above the limit of {MAX_BOUND}"),
            )
            .note("a monitor needs about one state for each step that it counts")
            .help("count coarser steps, or name the event that ends the wait: `!timeout U done`")),
        }
    }

    pub fn take_while(&mut self, accepts: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !accepts(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// An error for whatever comes next.
    pub fn expected(&mut self, what: &str) -> Box<Diagnostic> {
        expected(self.text, self.here(), what)
    }
}

pub(super) fn expected(text: &str, span: Span, what: &str) -> Box<Diagnostic> {
    let message = match &text[span.range()] {
        "" => format!("expected {what}, but the text ends here"),
        found => {
            format!("expected {what}, found `{}`", shorten(found).replace(char::is_control, " "))
        }
    };
    Diagnostic::at(span, message)
}

pub(super) fn too_deep(span: Span) -> Box<Diagnostic> {
    Diagnostic::at(span, format!("nesting is deeper than the limit of {MAX_NESTING} levels"))
}

pub(super) const WHO_TAKES_BOUNDS: &str = "only X, F, G, U, R, Y, Z, O, H and S take a bound";

fn stray(character: char, span: Span) -> Box<Diagnostic> {
    let shown = if character.is_ascii_graphic() {
        character.into()
    } else {
        character.escape_debug().to_string()
    };
    Diagnostic::at(span, format!("expected an operator or a name, found `{shown}`")).help(
        match character {
            '.' => "a `.` stands between a name and its field, or between digits, as in `3.0`",
            ';' => "join requirements with `&`",
            '?' => "for \"if `a` then `b` else `c`\", write `(a -> b) & (!a -> c)`",
            '\'' => "text goes in double quotes, and the value in the step before is `prev(x)`",
            '×' | '·' | '÷' | '–' => "arithmetic is written with `+`, `-`, `*`, `/` and `%`",
            _ => "a name with unusual characters goes in double quotes",
        },
    )
}
