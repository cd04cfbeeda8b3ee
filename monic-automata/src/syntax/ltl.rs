//! The parser for formulas: precedence climbing over the scanner's tokens.

use super::atom::Atom;
use super::declared::find_declared;
use super::doubts::{Reading, Surroundings, doubts};
use super::lexer::Tokens;
use super::misspelt::operator_help;
use super::operand::Operand;
use super::operator::{Binding, Bound, Infix, Prefix};
use super::scanner::{Scanner, Token, too_deep};
use super::tree::{Expr, ExprId, Tree};
use super::values;
use super::words::{self, OVERLINE, Word};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::limits::MAX_NESTING;

/// What the formulas of one specification share.
pub(super) struct Context<'a> {
    pub text: &'a str,
    pub declared: &'a [String],
    pub tree: Tree,
    pub doubts: Vec<Diagnostic>,
}

impl<'a> Context<'a> {
    pub fn new(text: &'a str, declared: &'a [String]) -> Self {
        Self { text, declared, tree: Tree::default(), doubts: Vec::new() }
    }

    /// Parses a formula that is a whole specification. The last token is [`Token::End`].
    pub fn formula(&mut self, tokens: &[(Token, Span)]) -> Result<ExprId> {
        let (root, readings) = self.parse(tokens, 0)?;
        let surroundings = match self.tree.temporal_operator_from(0) {
            Some(_) => Surroundings::Ordinary,
            None => Surroundings::LacksOperator,
        };
        self.note_doubts(&readings, surroundings);
        Ok(root)
    }

    /// Parses a condition on one step, inside `depth` levels of another notation.
    pub fn condition(&mut self, tokens: &[(Token, Span)], depth: usize) -> Result<ExprId> {
        let first = self.tree.exprs.len();
        let (root, readings) = self.parse(tokens, depth)?;
        if let Some(span) = self.tree.temporal_operator_from(first) {
            let message = "a condition speaks of one step, so it takes no temporal operator";
            return Err(Diagnostic::at(span, message)
                .help("put a name that looks like an operator in quotes"));
        }
        self.note_doubts(&readings, Surroundings::Ordinary);
        Ok(root)
    }

    fn parse(
        &mut self,
        tokens: &[(Token, Span)],
        depth: usize,
    ) -> Result<(ExprId, Vec<Reading<'a>>)> {
        self.tree.exprs.reserve(tokens.len());
        let mut parser = Parser {
            text: self.text,
            tokens: Tokens::new(self.text, tokens),
            at: 0,
            depth,
            declared: self.declared,
            tree: &mut self.tree,
            readings: Vec::with_capacity(tokens.len() / 2),
        };
        let root = parser.formula(Binding::LOOSEST)?;
        if parser.token(0) != Token::End {
            return Err(parser.tokens.expected_operator(parser.at, None));
        }
        Ok((root, parser.readings))
    }

    fn note_doubts(&mut self, readings: &[Reading], surroundings: Surroundings) {
        // Only a capital can be taken for an operator, and most formulas have none in their names.
        let has_capital = |reading: &Reading| reading.word.bytes().any(|c| c.is_ascii_uppercase());
        if readings.iter().any(has_capital) {
            self.doubts.extend(doubts(readings, surroundings));
        }
    }
}

struct Parser<'a, 'b> {
    text: &'a str,
    /// Their [`Token::End`] is never taken.
    tokens: Tokens<'b>,
    at: usize,
    depth: usize,
    declared: &'a [String],
    tree: &'b mut Tree,
    readings: Vec<Reading<'a>>,
}

/// A prefix operator whose operand is still to be read.
struct OpenPrefix {
    op: Prefix,
    bound: Option<Bound>,
    span: Span,
}

/// How a token spells prefix operators.
enum Spelling {
    Operator(Prefix),
    /// Each of its first so many letters is one.
    Letters(usize),
}

impl Parser<'_, '_> {
    fn token(&self, ahead: usize) -> Token {
        self.tokens.token(self.at + ahead)
    }

    fn span(&self) -> Span {
        self.tokens.span(self.at)
    }

    fn take(&mut self) -> Span {
        self.at += 1;
        self.tokens.span(self.at - 1)
    }

    fn infix(&self) -> Option<Infix> {
        match self.token(0) {
            Token::Infix(op) | Token::Word(Word::Infix(op)) => Some(op),
            _ => None,
        }
    }

    fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING { Err(too_deep(self.span())) } else { Ok(()) }
    }

    /// A formula whose operators bind at least as tightly as `binding`.
    fn formula(&mut self, binding: Binding) -> Result<ExprId> {
        self.descend()?;
        let mut left = self.operand()?;
        while let Some(op) = self.infix()
            && op.binding() >= binding
        {
            left = if op.chains() { self.chain(op, left)? } else { self.operation(op, left)? };
        }
        self.depth -= 1;
        Ok(left)
    }

    fn chain(&mut self, op: Infix, first: ExprId) -> Result<ExprId> {
        let span = self.span();
        let mut operands = vec![first];
        while self.infix() == Some(op) {
            self.take();
            operands.push(self.formula(op.binding().tighter())?);
        }
        Ok(self.tree.push(Expr::Chain(op, operands), span))
    }

    fn operation(&mut self, op: Infix, left: ExprId) -> Result<ExprId> {
        let span = self.take();
        let bound = if op.takes_bound() { self.range(op.symbol())? } else { None };
        let right = self.formula(op.binding())?;
        Ok(self.tree.push(Expr::Infix(op, bound, left, right), span))
    }

    fn operand(&mut self) -> Result<ExprId> {
        let mut prefixes = Vec::new();
        self.prefixes(&mut prefixes)?;
        let mut operand = if self.tokens.starts_value(self.at) || self.at_previous_value() {
            self.value()?
        } else if self.token(0) == Token::Open {
            let open = self.take();
            let inner = self.formula(Binding::LOOSEST)?;
            if self.token(0) != Token::Close {
                return Err(self.tokens.expected_operator(self.at, Some(open)));
            }
            self.take();
            self.tree.bracket(inner);
            inner
        } else {
            self.leaf()?
        };
        self.depth -= prefixes.len();
        while let Some(OpenPrefix { op, bound, span }) = prefixes.pop() {
            operand = self.tree.push(Expr::Prefix(op, bound, operand), span);
        }
        Ok(operand)
    }

    /// Takes the prefix operators before an operand. Of a glued word, it leaves the name.
    fn prefixes(&mut self, found: &mut Vec<OpenPrefix>) -> Result<()> {
        while let Some(spelling) = self.prefix_spelling() {
            let span = self.span();
            match spelling {
                Spelling::Operator(op) => {
                    self.descend()?;
                    found.push(OpenPrefix { op, bound: None, span });
                }
                Spelling::Letters(count) => {
                    for at in span.start..span.start + count {
                        self.descend()?;
                        let op = words::operator_letter(self.text.as_bytes()[at])
                            .expect("the word was classified by these letters");
                        found.push(OpenPrefix { op, bound: None, span: Span::new(at, at + 1) });
                    }
                    let name_follows = span.start + count < span.end;
                    if name_follows {
                        return Ok(());
                    }
                }
            }
            self.take();
            self.modifiers(found.last_mut().expect("a spelling holds an operator"))?;
        }
        Ok(())
    }

    fn prefix_spelling(&self) -> Option<Spelling> {
        let span = self.span();
        match self.token(0) {
            Token::Prefix(op) => Some(Spelling::Operator(op)),
            Token::Diamond => Some(Spelling::Operator(Prefix::Eventually)),
            Token::Word(Word::Prefix(_)) if self.at_previous_value() => None,
            Token::Word(Word::Prefix(op)) if self.operand_follows() => Some(Spelling::Operator(op)),
            Token::Word(Word::Letters) if self.operand_follows() => {
                Some(Spelling::Letters(span.end - span.start))
            }
            Token::Word(Word::Glued(count)) if self.splits(span) => Some(Spelling::Letters(count)),
            _ => None,
        }
    }

    /// Takes the `[!]` and the bound after a prefix operator, if they are there.
    fn modifiers(&mut self, prefix: &mut OpenPrefix) -> Result<()> {
        if self.token(0) == Token::Strong && &self.text[prefix.span.range()] == "X" {
            self.take();
            prefix.op = Prefix::StrongNext;
        }
        prefix.bound = match self.token(0) {
            Token::Count(_) | Token::Range(_) if prefix.op == Prefix::Not => {
                return Err(Diagnostic::at(self.span(), "`!` takes no bound"));
            }
            _ if prefix.op.is_shift() => self.distance(prefix.op)?,
            _ => self.range(prefix.op.symbol())?,
        };
        Ok(())
    }

    /// Takes the `[n]` after a shift, if it is there.
    fn distance(&mut self, shift: Prefix) -> Result<Option<Bound>> {
        match self.token(0) {
            Token::Count(count) => {
                self.take();
                Ok(Some(Bound::exactly(count)))
            }
            Token::Range(range) => {
                let some = if shift.is_future() { "F" } else { "O" };
                let all = if shift.is_future() { "G" } else { "H" };
                let message = format!("expected one number after `{}`", shift.symbol());
                Err(Diagnostic::at(self.span(), message).help(format!(
                    "write `{some}{range}` for some step of the range, or `{all}{range}` for all"
                )))
            }
            _ => Ok(None),
        }
    }

    /// Takes the range after the operator `symbol`, if it is there.
    fn range(&mut self, symbol: &str) -> Result<Option<Bound>> {
        match self.token(0) {
            Token::Range(range) => {
                self.take();
                Ok(Some(range))
            }
            Token::Count(count) => {
                let message = format!("expected a range after `{symbol}`");
                Err(Diagnostic::at(self.span(), message).help(format!(
                    "write `{symbol}[0..{count}]` for up to {count} steps away, or `{symbol}[{count}..{count}]` for exactly {count}"
                )))
            }
            _ => Ok(None),
        }
    }

    fn is_declared(&self, span: Span) -> bool {
        find_declared(&self.text[span.range()], self.declared).is_some()
    }

    fn splits(&self, glued: Span) -> bool {
        !self.is_declared(glued) && !self.tokens.may_continue_value(self.at + 1)
    }

    /// Whether `pre(x)` is compared here, so that it is no operator.
    fn at_previous_value(&self) -> bool {
        self.tokens.is_pre_call(self.at) && self.tokens.starts_value(self.at + 1)
    }

    /// Whether the word here has an operand, and so is an operator. Words such as `U` and `R` that
    /// follow must alternate between name and operator, so their number and what ends them decide.
    fn operand_follows(&self) -> bool {
        let is_infix_word =
            |&ahead: &usize| matches!(self.token(ahead), Token::Word(Word::Infix(_)));
        let infix_words = (1..).take_while(is_infix_word).count();
        let then_operand =
            !matches!(self.token(1 + infix_words), Token::Infix(_) | Token::Close | Token::End)
                && !self.tokens.must_continue_value(self.at + 1 + infix_words);
        then_operand == (infix_words % 2 == 0)
    }

    fn leaf(&mut self) -> Result<ExprId> {
        let span = self.span();
        let text = &self.text[span.range()];
        let atom = match self.token(0) {
            Token::Constant(value) => return Ok(self.constant(value)),
            Token::Word(Word::Constant(value)) if !self.is_declared(span) => {
                return Ok(self.constant(value));
            }
            Token::Number if text == "0" || text == "1" => return Ok(self.constant(text == "1")),
            Token::Word(_) if self.is_declared(span) => Atom::Name(text.to_owned()),
            Token::Word(word) => {
                let name = if let Word::Glued(count) = word { &text[count..] } else { text };
                if name.ends_with(OVERLINE) {
                    return self.overlined(name);
                }
                self.readings.push(Reading { word: text, span, name });
                Atom::Name(name.to_owned())
            }
            Token::Quoted => Atom::Name(Scanner { text: self.text, at: span.start }.quoted()?),
            Token::Column => Atom::Name(text.trim_matches('`').to_owned()),
            Token::Code => Atom::Expression(text[1..text.len() - 1].trim().to_owned()),
            _ => return Err(self.tokens.expected_operand(self.at)),
        };
        if matches!(&atom, Atom::Name(inner) | Atom::Expression(inner) if inner.is_empty()) {
            return Err(Diagnostic::at(span, format!("expected something inside `{text}`")));
        }
        self.take();
        self.atom(atom, span)
    }

    /// Spot prints `!a` as `a` with a line above it.
    fn overlined(&mut self, name: &str) -> Result<ExprId> {
        let span = self.take();
        let atom = self.atom(Atom::Name(name.replace(OVERLINE, "")), span)?;
        Ok(self.tree.push(Expr::Prefix(Prefix::Not, None, atom), span))
    }

    fn constant(&mut self, value: bool) -> ExprId {
        let span = self.take();
        self.tree.push(Expr::Constant(value), span)
    }

    fn atom(&mut self, atom: Atom, span: Span) -> Result<ExprId> {
        let id = self.tree.atoms.add(atom, span)?;
        Ok(self.tree.push(Expr::Atom(id), span))
    }

    /// A comparison, or a value that is true or false.
    fn value(&mut self) -> Result<ExprId> {
        let start = self.span();
        let (atom, end) = values::parse(&self.tokens, self.at, self.depth)?;
        if let Atom::Value(Operand::Call(name, arguments)) = &atom
            && arguments.len() == 1
            && !self.is_declared(start)
            && let Some(help) = operator_help(name)
        {
            return Err(Diagnostic::at(start, format!("`{name}` is no operator"))
                .help(help)
                .help(format!("to call a function of that name, write `{{{name}(…)}}`")));
        }
        if let (Atom::Value(_), Token::Word(Word::Glued(count))) = (&atom, self.token(0))
            && !self.is_declared(start)
        {
            let word = &self.text[start.range()];
            let (operators, name) = word.split_at(count);
            return Err(Diagnostic::at(
                start,
                format!("`{word}` may be a name, or operators and a name"),
            )
            .help(format!("write `{operators} {name}` or `({word})`")));
        }
        self.at = end;
        self.atom(atom, start.to(self.tokens.span(end - 1)))
    }
}
