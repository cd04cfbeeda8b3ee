//! The tokens whose meaning depends on the brackets around them, and on the token before them.

use super::operand::Arithmetic;
use super::scanner::{Scanner, Token, WHO_TAKES_BOUNDS, opens_quote};
use super::words::Word;
use crate::diagnostic::{Diagnostic, Result, Span};

/// A token and its place.
pub(super) type Placed = (Token, Span);

/// Whether the `(` at `open` starts the arguments of `before`.
pub(super) fn opens_call((before, span): Placed, open: Span) -> bool {
    matches!(before, Token::Word(Word::Name) | Token::Member) && span.end == open.start
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Bracket {
    Group,
    Call,
    Index,
}

/// What has been read of a formula.
#[derive(Default)]
pub(super) struct Lexer {
    previous: Option<Placed>,
    /// The brackets that are open, the innermost last.
    open: Vec<Bracket>,
    /// How many of them are those of a call.
    calls: usize,
}

impl Lexer {
    /// Whether it is among the arguments of a call, where anything may stand.
    pub fn is_in_call(&self) -> bool {
        self.calls > 0
    }

    fn is_in_index(&self) -> bool {
        self.open.last() == Some(&Bracket::Index)
    }

    /// Reads the token that starts here, with `first`.
    pub fn token(&mut self, scanner: &mut Scanner, first: char) -> Result<Placed> {
        let start = scanner.at;
        let token = match first {
            '[' if self.can_index() && scanner.eat("[") => Token::OpenIndex,
            ']' if self.is_in_index() && scanner.eat("]") => Token::CloseIndex,
            '.' | ':' if self.is_in_index() && !self.is_in_call() && starts_range(scanner) => {
                return Err(scanner.expected("an index").help(WHO_TAKES_BOUNDS));
            }
            '!' if self.is_macro_call(scanner) => {
                return Err(Diagnostic::at(scanner.here(), "expected an operator before this `!`")
                    .help("a macro goes in braces, as in `{matches!(a, 1..=3)}`"));
            }
            _ => match scanner.token(first) {
                Ok(token) => token,
                // A stray character may be part of an argument, but not an open quote or brace.
                Err(_) if self.is_in_call() && !opens_quote(first) && !"{`]".contains(first) => {
                    Token::Other
                }
                Err(error) => return Err(error),
            },
        };
        let span = scanner.since(start);
        match token {
            Token::Open if self.previous.is_some_and(|before| opens_call(before, span)) => {
                self.open.push(Bracket::Call);
                self.calls += 1;
            }
            Token::Open => self.open.push(Bracket::Group),
            Token::OpenIndex => self.open.push(Bracket::Index),
            Token::Close | Token::CloseIndex => {
                self.calls -= usize::from(self.open.pop() == Some(Bracket::Call));
            }
            _ => {}
        }
        self.previous = Some((token, span));
        Ok((token, span))
    }

    /// Whether the `!(` of a macro comes next. What follows may be anything, so its errors would
    /// mislead.
    fn is_macro_call(&self, scanner: &mut Scanner) -> bool {
        let here = scanner.here();
        let follows_name = self.previous.is_some_and(|before| opens_call(before, here));
        follows_name && scanner.rest().starts_with("!(") && !self.is_in_call()
    }

    /// Whether a `[` here can start no bound.
    fn can_index(&self) -> bool {
        use Token::{Character, Close, CloseIndex, Code, Column, Member, Quoted};
        let follows_value = matches!(
            self.previous,
            Some((
                Token::Word(Word::Name)
                    | Close
                    | CloseIndex
                    | Member
                    | Column
                    | Code
                    | Quoted
                    | Character(_),
                _
            ))
        );
        follows_value || self.is_in_call()
    }
}

fn starts_range(scanner: &Scanner) -> bool {
    scanner.rest().starts_with("..") || scanner.rest().starts_with(':')
}

impl Scanner<'_> {
    /// The tokens up to and including the first [`Token::End`].
    pub fn tokens(&mut self) -> Result<Vec<Placed>> {
        let mut lexer = Lexer::default();
        let mut tokens = Vec::with_capacity(32);
        while let Some(first) = self.peek()
            && (first != ']' || lexer.is_in_index())
        {
            tokens.push(lexer.token(self, first)?);
        }
        tokens.push((Token::End, self.here()));
        Ok(tokens)
    }
}

/// The tokens of one formula. Knowing where each bracket closes, a parser can tell `(a + b) > c`
/// from `(a | b) & c` without going back.
pub(super) struct Tokens<'a> {
    pub text: &'a str,
    /// Ends with [`Token::End`].
    all: &'a [Placed],
    /// For an opening bracket, the position of the closing one, or else of the end.
    closers: Vec<usize>,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, all: &'a [Placed]) -> Self {
        debug_assert!(matches!(all.last(), Some((Token::End, _))));
        let mut closers = vec![all.len() - 1; all.len()];
        let mut open = Vec::new();
        for (at, (token, _)) in all.iter().enumerate() {
            if let Token::Open | Token::OpenIndex = token {
                open.push(at);
            } else if let Token::Close | Token::CloseIndex = token
                && let Some(opener) = open.pop()
            {
                closers[opener] = at;
            }
        }
        Self { text, all, closers }
    }

    /// The token at a position, or the end if that lies past it.
    #[inline(always)]
    pub fn placed(&self, at: usize) -> Placed {
        let last = self.all.len() - 1;
        self.all[if at < last { at } else { last }]
    }

    #[inline(always)]
    pub fn token(&self, at: usize) -> Token {
        self.placed(at).0
    }

    #[inline(always)]
    pub fn span(&self, at: usize) -> Span {
        self.placed(at).1
    }

    pub fn written(&self, at: usize) -> &'a str {
        &self.text[self.span(at).range()]
    }

    /// The position after the token at `at`, or after all that it opens.
    pub fn after(&self, at: usize) -> usize {
        match self.token(at) {
            Token::Open | Token::OpenIndex => self.closers[at] + 1,
            _ => at + 1,
        }
    }

    /// Whether the word at `at` has arguments.
    pub fn is_called(&self, at: usize) -> bool {
        self.token(at + 1) == Token::Open && opens_call(self.placed(at), self.span(at + 1))
    }

    /// Whether no blank parts the token at `at` from the next.
    pub fn touches_next(&self, at: usize) -> bool {
        self.span(at).end == self.span(at + 1).start
    }
}

/// Where values start and go on.
impl Tokens<'_> {
    /// Whether what stands from `at` on, where a formula wants an operand, is a value.
    pub fn starts_value(&self, at: usize) -> bool {
        match self.token(at) {
            Token::Arithmetic(Arithmetic::Subtract) => true,
            Token::Word(_)
            | Token::Number
            | Token::Quoted
            | Token::Column
            | Token::Character(_)
            | Token::Code
            | Token::Open => self.is_called(at) || self.may_continue_value(self.after(at)),
            _ => false,
        }
    }

    /// Whether the token at `at` goes on with a value, if one stands before it.
    pub fn may_continue_value(&self, at: usize) -> bool {
        match self.token(at) {
            Token::Number => self.written(at).starts_with('-'),
            Token::Diamond | Token::Count(_) | Token::Arithmetic(_) => true,
            _ => self.must_continue_value(at),
        }
    }

    /// Whether the token at `at` can only go on with a value, so that a word before it is a name.
    pub fn must_continue_value(&self, mut at: usize) -> bool {
        while let Token::Count(_) = self.token(at) {
            at += 1;
        }
        match self.token(at) {
            // Only a minus that is spaced as in `G -x < 3` is a sign.
            Token::Arithmetic(Arithmetic::Subtract) => {
                self.touches_next(at - 1) || !self.touches_next(at)
            }
            Token::Relation(_) | Token::Arithmetic(_) | Token::Member | Token::OpenIndex => true,
            _ => false,
        }
    }

    /// Whether `pre(` stands at `at`. Among values, that is `prev`.
    pub fn is_pre_call(&self, at: usize) -> bool {
        self.token(at + 1) == Token::Open && self.written(at) == "pre"
    }
}
