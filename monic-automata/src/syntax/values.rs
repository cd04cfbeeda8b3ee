//! The parser for the propositions that hold values: comparisons, calls and items.

use super::atom::{Atom, Comparison, Relation};
use super::lexer::Tokens;
use super::operand::{Arithmetic, Operand, Tightness};
use super::scanner::{self, Scanner, Token, too_deep};
use super::words::Word;
use crate::diagnostic::{Diagnostic, Result, Span, shorten};
use crate::limits::{MAX_NESTING, MAX_OPERAND_DEPTH};

/// A bracket in an operand takes the stack of this many in a formula.
const LEVELS_PER_BRACKET: usize = MAX_NESTING / MAX_OPERAND_DEPTH;

/// Parses the proposition that starts at `start`, inside `depth` levels of a formula. Gives the
/// position after it too.
pub(super) fn parse(tokens: &Tokens, start: usize, depth: usize) -> Result<(Atom, usize)> {
    let mut parser = Parser { tokens, at: start, depth };
    let left = parser.value(Tightness::Sum)?.operand;
    let relation = match parser.token() {
        Token::Relation(relation) => relation,
        Token::Diamond => Relation::NotEqual,
        _ => return Ok((parser.alone(left, start)?, parser.at)),
    };
    parser.at += 1;
    let right = parser.value(Tightness::Sum)?.operand;
    if let Token::Relation(_) = parser.token() {
        return Err(Diagnostic::at(parser.span(), "comparisons cannot be chained")
            .help("join them with `&`, as in `a < b & b < c`"));
    }
    Ok((Atom::Comparison(Box::new(Comparison { left, relation, right })), parser.at))
}

struct Parsed {
    operand: Operand,
    /// The most operands that lie inside one another in it.
    height: usize,
}

impl Parsed {
    fn leaf(operand: Operand) -> Self {
        Self { operand, height: 1 }
    }
}

/// What stands in the brackets of a call.
struct Arguments {
    operands: Vec<Operand>,
    /// That of the highest.
    height: usize,
}

/// What becomes of an argument that is no operand.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Strangers {
    Refused,
    Verbatim,
}

struct Parser<'a> {
    tokens: &'a Tokens<'a>,
    at: usize,
    depth: usize,
}

impl Parser<'_> {
    fn token(&self) -> Token {
        self.tokens.token(self.at)
    }

    fn span(&self) -> Span {
        self.tokens.span(self.at)
    }

    fn since(&self, start: usize) -> Span {
        self.tokens.span(start).to(self.tokens.span(self.at - 1))
    }

    fn expected(&self, what: &str) -> Box<Diagnostic> {
        scanner::expected(self.tokens.text, self.span(), what)
    }

    /// The proposition that a value from `start` up to here is without a comparison.
    fn alone(&self, value: Operand, start: usize) -> Result<Atom> {
        use Operand::{Call, Field, Index, Method, Previous};
        if let Call(..) | Method(..) | Previous(..) | Index(..) | Field(..) = value {
            return Ok(Atom::Value(value));
        }
        let shown = shorten(&value.to_string());
        let message = format!("`{shown}` is a number, but a formula needs something true or false");
        let error = Diagnostic::at(self.since(start), message)
            .help(format!("compare it, as in `{shown} > 0`"));
        Err(match value {
            Operand::Binary(Arithmetic::Multiply, ..) => error.help("for \"and\", write `&`"),
            Operand::Binary(Arithmetic::Add, ..) => error.help("for \"or\", write `|`"),
            Operand::Negative(_) => error.help("for \"not\", write `!`"),
            Operand::Binary(Arithmetic::Subtract, ..) => {
                error.help("a name that holds `-` goes in double quotes")
            }
            _ => error,
        })
    }

    /// An operand around others, the highest of which has this `height`.
    fn around(&self, height: usize, operand: Operand) -> Result<Parsed> {
        if height >= MAX_OPERAND_DEPTH {
            let message =
                format!("this value has more levels than the limit of {MAX_OPERAND_DEPTH}");
            return Err(Diagnostic::at(self.tokens.span(self.at - 1), message));
        }
        Ok(Parsed { operand, height: height + 1 })
    }

    /// A value whose operators are at least as tight as `loosest`.
    fn value(&mut self, loosest: Tightness) -> Result<Parsed> {
        let mut left = self.signed()?;
        loop {
            // The scanner reads the `-1` of `a -1` as a number.
            let is_signed_number =
                self.token() == Token::Number && self.tokens.written(self.at).starts_with('-');
            let op = match self.token() {
                Token::Arithmetic(op) => op,
                _ if is_signed_number => Arithmetic::Subtract,
                _ => return Ok(left),
            };
            if op.tightness() < loosest {
                return Ok(left);
            }
            let right = if is_signed_number {
                self.after_sign()?
            } else {
                self.at += 1;
                self.value(op.tightness().tighter())?
            };
            left = self.joined(op, left, right)?;
        }
    }

    fn joined(&self, op: Arithmetic, left: Parsed, right: Parsed) -> Result<Parsed> {
        let height = left.height.max(right.height);
        self.around(height, Operand::Binary(op, left.operand.into(), right.operand.into()))
    }

    /// The product that starts with the digits of the negative number here.
    fn after_sign(&mut self) -> Result<Parsed> {
        let mut product = Parsed::leaf(Operand::Number(self.tokens.written(self.at)[1..].into()));
        self.at += 1;
        while let Token::Arithmetic(op) = self.token()
            && op.tightness() == Tightness::Product
        {
            self.at += 1;
            let factor = self.signed()?;
            product = self.joined(op, product, factor)?;
        }
        Ok(product)
    }

    fn signed(&mut self) -> Result<Parsed> {
        let first = self.at;
        while self.token() == Token::Arithmetic(Arithmetic::Subtract) {
            self.at += 1;
        }
        let signs = self.at - first;
        let primary = self.primary()?;
        let mut value = self.suffixes(primary)?;
        for _ in 0..signs {
            value = match value.operand {
                Operand::Number(digits) if !digits.starts_with('-') => {
                    Parsed::leaf(Operand::Number(format!("-{digits}")))
                }
                operand => self.around(value.height, Operand::Negative(operand.into()))?,
            };
        }
        Ok(value)
    }

    fn primary(&mut self) -> Result<Parsed> {
        let text = self.tokens.written(self.at);
        let operand = match self.token() {
            Token::Open => return self.bracketed(Token::Close),
            Token::Word(_)
                if self.tokens.is_called(self.at) || self.tokens.is_pre_call(self.at) =>
            {
                return self.call();
            }
            Token::Word(_) => Operand::Path(text.to_owned()),
            Token::Number => Operand::Number(text.to_owned()),
            Token::Quoted => Operand::Text(Scanner { text, at: 0 }.quoted()?),
            Token::Column => Operand::Column(text.trim_matches('`').to_owned()),
            Token::Character(character) => Operand::Character(character),
            Token::Code => Operand::Code(text[1..text.len() - 1].trim().to_owned()),
            _ => return Err(self.expected_value()),
        };
        self.at += 1;
        Ok(Parsed::leaf(operand))
    }

    fn expected_value(&self) -> Box<Diagnostic> {
        let error = self.expected("a name, a number or quoted text to compare");
        match self.token() {
            Token::Relation(_)
                if self.tokens.token(self.at - 1) == Token::Arithmetic(Arithmetic::Subtract) =>
            {
                error.help("for \"implies\", write `->` without a blank")
            }
            Token::Relation(_) => error
                .help("a comparison is `==`, `!=`, `<`, `<=`, `>` or `>=`")
                .help("a shift goes in braces, as in `{a << 2} > b`"),
            Token::Arithmetic(_) => error.help(OTHER_OPERATORS),
            Token::Member => error.help("a number starts with a digit, as in `0.5`"),
            Token::Prefix(_) | Token::Diamond => error.help(NO_FORMULAS),
            _ => error,
        }
    }

    /// The value between the bracket here and its `closer`.
    fn bracketed(&mut self, closer: Token) -> Result<Parsed> {
        let open = self.span();
        self.at += 1;
        let inner = self.nested()?;
        if self.token() != closer {
            return Err(self.unclosed(open, closer));
        }
        self.at += 1;
        Ok(inner)
    }

    fn nested(&mut self) -> Result<Parsed> {
        if self.depth + LEVELS_PER_BRACKET > MAX_NESTING {
            return Err(too_deep(self.span()));
        }
        self.depth += LEVELS_PER_BRACKET;
        let inner = self.value(Tightness::Sum);
        self.depth -= LEVELS_PER_BRACKET;
        inner
    }

    fn unclosed(&self, open: Span, closer: Token) -> Box<Diagnostic> {
        let (opening, closing) = if closer == Token::Close { ('(', ')') } else { ('[', ']') };
        let error = self.expected(&format!("an operator such as `+`, or `{closing}`"));
        match self.token() {
            Token::End => {
                Diagnostic::at(open, format!("expected a `{closing}` to close this `{opening}`"))
            }
            Token::Comma if closer == Token::CloseIndex => error.help(scanner::WHO_TAKES_BOUNDS),
            Token::Infix(_) | Token::Relation(_) | Token::Word(Word::Infix(_)) => {
                error.note("what stands in these brackets is used as a value").help(NO_FORMULAS)
            }
            _ => error,
        }
    }

    /// Takes the indexes, fields and methods after `value`.
    fn suffixes(&mut self, mut value: Parsed) -> Result<Parsed> {
        loop {
            let index = match self.token() {
                Token::Member => {
                    value = self.member(value)?;
                    continue;
                }
                Token::OpenIndex => self.bracketed(Token::CloseIndex)?,
                Token::Count(count) => {
                    self.at += 1;
                    Parsed::leaf(Operand::Number(count.to_string()))
                }
                _ => return Ok(value),
            };
            let height = value.height.max(index.height);
            value =
                self.around(height, Operand::Index(value.operand.into(), index.operand.into()))?;
        }
    }

    /// Takes `.a.b` or `.a.f(…)`.
    fn member(&mut self, mut value: Parsed) -> Result<Parsed> {
        let mut names: Vec<_> = self.tokens.written(self.at)[1..].split('.').collect();
        let method = if self.tokens.is_called(self.at) { names.pop() } else { None };
        self.at += 1;
        for name in names {
            value = match value.operand {
                Operand::Path(path) => Parsed::leaf(Operand::Path(path + "." + name)),
                whole => self.around(value.height, Operand::Field(whole.into(), name.into()))?,
            };
        }
        match method {
            Some(method) => self.method(value, method),
            None => Ok(value),
        }
    }

    fn method(&mut self, receiver: Parsed, name: &str) -> Result<Parsed> {
        let Arguments { operands, height } = self.arguments(Strangers::Verbatim)?;
        let method = Operand::Method(receiver.operand.into(), name.to_owned(), operands);
        self.around(height.max(receiver.height), method)
    }

    /// Takes a word and its arguments.
    fn call(&mut self) -> Result<Parsed> {
        let start = self.at;
        let name = self.tokens.written(start);
        self.at += 1;
        if let Some((receiver, method)) = name.rsplit_once('.') {
            return self.method(Parsed::leaf(Operand::Path(receiver.to_owned())), method);
        }
        if !matches!(name, "abs" | "min" | "max" | "prev" | "pre") {
            let Arguments { operands, height } = self.arguments(Strangers::Verbatim)?;
            return self.around(height, Operand::Call(name.to_owned(), operands));
        }
        let Arguments { operands, height } = self.arguments(Strangers::Refused)?;
        match built_in(name, operands) {
            Ok(operand) => self.around(height, operand),
            Err(usage) => Err(Diagnostic::at(self.since(start), format!("`{name}` takes {usage}"))),
        }
    }

    /// Takes the brackets here, and what stands in them.
    fn arguments(&mut self, strangers: Strangers) -> Result<Arguments> {
        let open = self.span();
        self.at += 1;
        let mut arguments = Arguments { operands: Vec::new(), height: 0 };
        while self.token() != Token::Close {
            let argument = self.argument(strangers)?;
            arguments.height = arguments.height.max(argument.height);
            arguments.operands.push(argument.operand);
            match self.token() {
                Token::Comma => self.at += 1,
                Token::Close => {}
                _ => return Err(self.unclosed(open, Token::Close)),
            }
        }
        self.at += 1;
        Ok(arguments)
    }

    fn argument(&mut self, strangers: Strangers) -> Result<Parsed> {
        let start = self.at;
        let mut end = start;
        while !matches!(self.tokens.token(end), Token::Comma | Token::Close | Token::End) {
            end = self.tokens.after(end);
        }
        let parsed = self.nested();
        if strangers == Strangers::Refused || start == end || parsed.is_ok() && self.at == end {
            return parsed;
        }
        self.at = end;
        Ok(Parsed::leaf(Operand::Verbatim(self.tokens.text[self.since(start).range()].to_owned())))
    }
}

/// A call of one of the grammar's own functions, or else what that function takes.
fn built_in(name: &str, arguments: Vec<Operand>) -> std::result::Result<Operand, &'static str> {
    let mut arguments = arguments.into_iter().map(Box::new);
    Ok(match (name, arguments.next(), arguments.next(), arguments.next()) {
        ("abs", Some(only), None, _) => Operand::Abs(only),
        ("abs", ..) => return Err("one number"),
        ("min", Some(left), Some(right), None) => Operand::Binary(Arithmetic::Min, left, right),
        ("max", Some(left), Some(right), None) => Operand::Binary(Arithmetic::Max, left, right),
        ("min" | "max", ..) => return Err("two numbers"),
        (_, Some(value), first, None) => Operand::Previous(value, first),
        _ => return Err("a value, and optionally what to use before there is an earlier one"),
    })
}

const OTHER_OPERATORS: &str = "a value may hold `+`, `-`, `*`, `/` and `%`; other Rust code goes in braces, as in `{a.pow(2)} > b`";
const NO_FORMULAS: &str =
    "formulas are compared with `<->`; Rust's `&`, `|` and `!` go in braces, as in `{a & 1} == 0`";
