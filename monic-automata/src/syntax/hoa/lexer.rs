//! The tokens of HOA v1.

use crate::diagnostic::{Diagnostic, Result, Span};
use crate::syntax::scanner::{Scanner, expected};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// Without its colon.
    Header(&'a str),
    /// Also `t` and `f`.
    Identifier(&'a str),
    Alias(&'a str),
    Text(String),
    /// Saturated.
    Number(u32),
    Symbol(char),
    Body,
    End,
    Abort,
    /// A lexical error, kept as a token because a later `--ABORT--` would excuse it.
    Invalid(&'static str),
    Finish,
}

/// All tokens, ending with [`Token::Finish`].
pub(super) fn tokens(text: &str) -> Vec<(Token<'_>, Span)> {
    let mut scanner = Scanner { text, at: 0 };
    let mut tokens = Vec::new();
    while let Some(first) = scanner.peek() {
        let start = scanner.at;
        if scanner.comment().is_none()
            && let Some(token) = token(&mut scanner, first)
        {
            tokens.push((token, scanner.since(start)));
        }
    }
    tokens.push((Token::Finish, scanner.here()));
    tokens
}

/// Reads the token that starts with `first`, or skips a comment.
fn token<'a>(scanner: &mut Scanner<'a>, first: char) -> Option<Token<'a>> {
    let in_name = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
    Some(match first {
        '/' if scanner.eat("/*") => return comment(scanner),
        '-' if scanner.eat("--BODY--") => Token::Body,
        '-' if scanner.eat("--END--") => Token::End,
        '-' if scanner.eat("--ABORT--") => Token::Abort,
        '"' => match scanner.quoted() {
            Ok(text) => Token::Text(text),
            Err(_) => {
                scanner.at = scanner.text.len();
                Token::Invalid("this quote is never closed")
            }
        },
        '0'..='9' => {
            Token::Number(scanner.take_while(|c| c.is_ascii_digit()).parse().unwrap_or(u32::MAX))
        }
        '@' if scanner.eat("@") => Token::Alias(scanner.take_while(in_name)),
        'a'..='z' | 'A'..='Z' | '_' => {
            // Later versions such as `v1.1` hold a dot.
            let name = scanner.take_while(|c| in_name(c) || c == '.');
            if scanner.eat(":") { Token::Header(name) } else { Token::Identifier(name) }
        }
        _ => {
            scanner.at += first.len_utf8();
            Token::Symbol(first)
        }
    })
}

fn comment(scanner: &mut Scanner) -> Option<Token<'static>> {
    let mut depth = 1;
    while depth > 0 {
        if scanner.eat("/*") {
            depth += 1;
        } else if scanner.eat("*/") {
            depth -= 1;
        } else if let Some(character) = scanner.rest().chars().next() {
            scanner.at += character.len_utf8();
        } else {
            return Some(Token::Invalid("this comment is never closed"));
        }
    }
    None
}

/// A position among the tokens of one automaton, the last of which is never passed.
pub(super) struct Cursor<'a> {
    pub text: &'a str,
    pub rest: &'a [(Token<'a>, Span)],
}

impl<'a> Cursor<'a> {
    pub fn peek(&self) -> &'a Token<'a> {
        &self.rest[0].0
    }

    pub fn span(&self) -> Span {
        self.rest[0].1
    }

    pub fn advance(&mut self) -> Span {
        let span = self.span();
        if self.rest.len() > 1 {
            self.rest = &self.rest[1..];
        }
        span
    }

    pub fn eat(&mut self, symbol: char) -> bool {
        let found = *self.peek() == Token::Symbol(symbol);
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, symbol: char) -> Result<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.expected(&format!("`{symbol}`"))) }
    }

    pub fn number(&mut self, what: &str) -> Result<(u32, Span)> {
        match *self.peek() {
            Token::Number(number) => Ok((number, self.advance())),
            _ => Err(self.expected(what)),
        }
    }

    pub fn text(&mut self) -> Option<(&'a str, Span)> {
        match self.peek() {
            Token::Text(text) => Some((text, self.advance())),
            _ => None,
        }
    }

    pub fn expected(&self, what: &str) -> Box<Diagnostic> {
        match *self.peek() {
            Token::Invalid(problem) => Diagnostic::at(self.span(), problem),
            _ => expected(self.text, self.span(), what),
        }
    }
}
