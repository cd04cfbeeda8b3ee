//! The errors for a token that cannot stand where it does in a formula.

use super::lexer::Tokens;
use super::misspelt::operator_help;
use super::scanner::{self, Token};
use super::words::{Word, classify};
use crate::diagnostic::{Diagnostic, Span};

impl Tokens<'_> {
    pub fn expected_operand(&self, at: usize) -> Box<Diagnostic> {
        let error = scanner::expected(self.text, self.span(at), "a name or a formula");
        match self.token(at) {
            Token::Count(_) | Token::Range(_) => error.help(scanner::WHO_TAKES_BOUNDS),
            Token::Number => error.help("a number belongs in a comparison, such as `speed > 3`"),
            _ => error,
        }
    }

    /// An operand ends before `at`, inside the bracket at `open` if there is one.
    pub fn expected_operator(&self, at: usize, open: Option<Span>) -> Box<Diagnostic> {
        let what = match open {
            Some(open) if self.token(at) == Token::End => {
                return Diagnostic::at(open, "expected a `)` to close this `(`");
            }
            Some(_) => "an operator or `)`",
            None => "an operator such as `&`, `->` or `U`",
        };
        let error = scanner::expected(self.text, self.span(at), what);
        let word = self.written(at - 1);
        let capitals = self.written(at).to_uppercase();
        match (self.token(at - 1), self.token(at), operator_help(word)) {
            (_, Token::Close, _) => error.note("no `(` is open here"),
            (_, Token::Comma, _) => error.help("join requirements with `&`"),
            (_, Token::Word(Word::Name), _) if capitals == "AS" => {
                error.help("a cast goes in braces, as in `{a as u64} > b`")
            }
            (_, Token::Word(Word::Name), _) if matches!(classify(&capitals), Word::Infix(_)) => {
                error.help(format!("operator letters are capitals: `{capitals}`"))
            }
            (Token::Word(Word::Name), _, Some(help)) => error.help(help),
            (Token::Word(_), Token::Open, _) => error
                .note(format!("`{word}` is no operator, so it is read as a name"))
                .help("put an operator before the bracket; a call has no blank there"),
            (Token::Word(_), Token::Word(_), _) => error.help(
                "put an operator between names, or double quotes around a name that holds spaces",
            ),
            _ => error,
        }
    }
}
