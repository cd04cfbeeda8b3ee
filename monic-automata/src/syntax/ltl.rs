//! The parser for formulas: precedence climbing over the scanner's tokens.

use super::atom::{Atom, Comparison, Operand, Relation};
use super::scanner::{self, Scanner, Token};
use super::tree::{Bound, Expr, ExprId, Infix, Prefix, Tree};
use super::words::{self, Reading, Word};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::limits::MAX_NESTING;

/// Parses from the scanner's position up to the end of the text or a `]`, which it leaves.
pub(super) fn parse(
    scanner: &mut Scanner,
    depth: usize,
    declared: &[String],
    tree: &mut Tree,
    doubts: &mut Vec<Diagnostic>,
) -> Result<ExprId> {
    let (text, tokens, first) = (scanner.text, scanner.tokens()?, tree.exprs.len());
    tree.exprs.reserve(tokens.len());
    let readings = Vec::with_capacity(tokens.len() / 2);
    let mut parser = Parser { text, tokens, at: 0, depth, declared, tree, readings };
    let root = parser.formula(0)?;
    if parser.token(0) != Token::End {
        return Err(parser.expected_operator(None));
    }
    if parser.readings.iter().any(|reading| reading.word.bytes().any(|c| c.is_ascii_uppercase())) {
        let temporal = parser.tree.exprs[first..].iter().any(|(expr, _)| expr.is_temporal());
        doubts.extend(words::doubts(
            &parser.readings,
            temporal || first > 0 || scanner.at < text.len(),
        ));
    }
    Ok(root)
}

pub(super) fn too_deep(span: Span) -> Box<Diagnostic> {
    Diagnostic::at(span, format!("nesting is deeper than the limit of {MAX_NESTING} levels"))
}

struct Parser<'a> {
    text: &'a str,
    /// Ends with [`Token::End`].
    tokens: Vec<(Token, Span)>,
    at: usize,
    depth: usize,
    declared: &'a [String],
    tree: &'a mut Tree,
    readings: Vec<Reading<'a>>,
}

impl<'a> Parser<'a> {
    fn token(&self, ahead: usize) -> Token {
        self.tokens.get(self.at + ahead).map_or(Token::End, |&(token, _)| token)
    }

    fn span(&self) -> Span {
        self.tokens[self.at].1
    }

    fn take(&mut self) -> Span {
        self.at += 1;
        self.tokens[self.at - 1].1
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
    fn formula(&mut self, binding: u8) -> Result<ExprId> {
        self.descend()?;
        let mut left = self.operand()?;
        while let Some(op) = self.infix().filter(|op| op.binding() >= binding) {
            left = self.operation(op, left)?;
        }
        self.depth -= 1;
        Ok(left)
    }

    fn operation(&mut self, op: Infix, left: ExprId) -> Result<ExprId> {
        let span = self.span();
        let expr = if op.chains() {
            let mut operands = vec![left];
            while self.infix() == Some(op) {
                self.take();
                operands.push(self.formula(op.binding() + 1)?);
            }
            Expr::Chain(op, operands)
        } else {
            self.take();
            Expr::Infix(op, left, self.formula(op.binding())?)
        };
        Ok(self.tree.push(expr, span))
    }

    fn operand(&mut self) -> Result<ExprId> {
        let mut prefixes = Vec::new();
        self.prefixes(&mut prefixes)?;
        let mut operand = if self.token(0) == Token::Open {
            let open = self.take();
            let inner = self.formula(0)?;
            if self.token(0) != Token::Close {
                return Err(self.expected_operator(Some(open)));
            }
            self.take();
            inner
        } else {
            self.leaf()?
        };
        self.depth -= prefixes.len();
        while let Some((op, bound, span)) = prefixes.pop() {
            operand = self.tree.push(Expr::Prefix(op, bound, operand), span);
        }
        Ok(operand)
    }

    /// Takes the prefix operators before an operand. Of a glued word, it leaves the name.
    fn prefixes(&mut self, found: &mut Vec<(Prefix, Option<Bound>, Span)>) -> Result<()> {
        loop {
            let span = self.span();
            let letters = match self.token(0) {
                Token::Prefix(op) => Err(op),
                Token::Word(Word::Prefix(op)) if self.operand_follows() => Err(op),
                Token::Word(Word::Letters) if self.operand_follows() => Ok(span.end - span.start),
                Token::Word(Word::Glued(count)) if self.splits(span) => Ok(count),
                _ => return Ok(()),
            };
            match letters {
                Err(op) => {
                    self.descend()?;
                    found.push((op, None, span));
                }
                Ok(count) => {
                    for at in span.start..span.start + count {
                        self.descend()?;
                        let op = words::operator_letter(self.text.as_bytes()[at]);
                        found.extend(op.map(|op| (op, None, Span::new(at, at + 1))));
                    }
                    if span.start + count < span.end {
                        return Ok(());
                    }
                }
            }
            self.take();
            if let (Token::Bound(low, high), Some(last)) = (self.token(0), found.last_mut()) {
                last.1 = Some(bound(last.0, low, high, self.take())?);
            }
        }
    }

    fn is_declared(&self, span: Span) -> bool {
        words::find_declared(&self.text[span.range()], self.declared).is_some()
    }

    fn splits(&self, glued: Span) -> bool {
        !self.is_declared(glued) && !matches!(self.token(1), Token::Relation(_))
    }

    /// Whether the word here has an operand, and so is an operator. Words such as `U` and `R` that
    /// follow must alternate between name and operator, so their number and what ends them decide.
    fn operand_follows(&self) -> bool {
        let is_infix_word =
            |&ahead: &usize| matches!(self.token(ahead), Token::Word(Word::Infix(_)));
        let infix_words = (1..).take_while(is_infix_word).count();
        let then_operand = !matches!(
            self.token(1 + infix_words),
            Token::Infix(_) | Token::Relation(_) | Token::Close | Token::End
        );
        then_operand == (infix_words % 2 == 0)
    }

    fn leaf(&mut self) -> Result<ExprId> {
        let span = self.span();
        if let Token::Relation(relation) = self.token(1) {
            return self.comparison(relation);
        }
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
                self.readings.push(Reading { word: text, span, name });
                Atom::Name(name.to_owned())
            }
            Token::Quoted => Atom::Name(Scanner { text: self.text, at: span.start }.quoted()?),
            Token::Code => Atom::Expression(text[1..text.len() - 1].trim().to_owned()),
            _ => return Err(self.expected_operand()),
        };
        if matches!(&atom, Atom::Name(inner) | Atom::Expression(inner) if inner.is_empty()) {
            return Err(Diagnostic::at(span, format!("expected something inside `{text}`")));
        }
        self.take();
        self.atom(atom, span)
    }

    fn constant(&mut self, value: bool) -> ExprId {
        let span = self.take();
        self.tree.push(Expr::Constant(value), span)
    }

    fn atom(&mut self, atom: Atom, span: Span) -> Result<ExprId> {
        let id = self.tree.atoms.add(atom, span)?;
        Ok(self.tree.push(Expr::Atom(id), span))
    }

    fn comparison(&mut self, relation: Relation) -> Result<ExprId> {
        let start = self.span();
        let left = self.compared()?;
        self.take();
        let end = self.span();
        let right = self.compared()?;
        self.atom(Atom::Comparison(Box::new(Comparison { left, relation, right })), start.to(end))
    }

    fn compared(&mut self) -> Result<Operand> {
        let span = self.span();
        let operand = match self.token(0) {
            Token::Word(_) => Operand::Path(self.text[span.range()].to_owned()),
            Token::Number => Operand::Number(self.text[span.range()].to_owned()),
            Token::Quoted => Operand::Text(Scanner { text: self.text, at: span.start }.quoted()?),
            Token::Character(character) => Operand::Character(character),
            _ => {
                return Err(scanner::expected(
                    self.text,
                    span,
                    "a name, a number or quoted text to compare",
                )
                .help("put a longer comparison in braces as a whole: `{a + 1 > b}`"));
            }
        };
        self.take();
        Ok(operand)
    }

    fn expected_operand(&self) -> Box<Diagnostic> {
        let error = scanner::expected(self.text, self.span(), "a name or a formula");
        match self.token(0) {
            Token::Bound(..) => error.help("only X, F, G, Y, Z, O and H take a bound; for `a U b` with a deadline, write `(a U b) & F[0..5] b`"),
            Token::Number => error.help("a number belongs in a comparison, such as `speed > 3`"),
            _ => error,
        }
    }

    fn expected_operator(&self, open: Option<Span>) -> Box<Diagnostic> {
        let (span, previous) = (self.span(), self.tokens[self.at - 1]);
        let what = if open.is_some() {
            "an operator or `)`"
        } else {
            "an operator such as `&`, `->` or `U`"
        };
        let error = scanner::expected(self.text, span, what);
        let word = &self.text[previous.1.range()];
        let upper = |word: &str| word.to_uppercase();
        match (previous.0, self.token(0), open) {
            (_, Token::End, Some(open)) => Diagnostic::at(open, "expected a `)` to close this `(`"),
            (_, Token::Close, _) => error.note("no `(` is open here"),
            (_, Token::Relation(_), _) => {
                error.help("put a longer comparison in braces as a whole: `{a.len() > 1}`")
            }
            (_, Token::Word(Word::Name), _)
                if matches!(words::classify(&upper(&self.text[span.range()])), Word::Infix(_)) =>
            {
                error.help(format!(
                    "operator letters are capitals: `{}`",
                    upper(&self.text[span.range()])
                ))
            }
            (Token::Word(Word::Name), ..) if words::classify(&upper(word)) == Word::Letters => {
                error.help(format!("operator letters are capitals: `{}`", upper(word)))
            }
            (Token::Word(_), Token::Open, _) => {
                error.note(format!("`{word}` is no operator, so it is read as a name")).help(
                    "Rust code goes in braces, as in `{queue.is_empty()}`, and odd names in quotes",
                )
            }
            (Token::Word(_), Token::Word(_), _) => error.help(
                "put an operator between names, or double quotes around a name that holds spaces",
            ),
            _ => error,
        }
    }
}

fn bound(op: Prefix, low: u32, high: Option<u32>, span: Span) -> Result<Bound> {
    let symbol = super::print::prefix_symbol(op);
    match high {
        _ if op == Prefix::Not => Err(Diagnostic::at(span, "`!` takes no bound")),
        None if op.is_shift() => Ok(Bound { low, high: low }),
        Some(high) if !op.is_shift() => Ok(Bound { low, high }),
        None => Err(Diagnostic::at(span, format!("expected a range after `{symbol}`"))
            .help(format!("write `{symbol}[0..{low}]` for up to {low} steps away, or `{symbol}[{low}..{low}]` for exactly {low}"))),
        Some(high) => {
            let (some, all) = if op.is_future() { ("F", "G") } else { ("O", "H") };
            Err(Diagnostic::at(span, format!("expected one number after `{symbol}`"))
                .help(format!("write `{some}[{low}..{high}]` for some step of the range, or `{all}[{low}..{high}]` for all")))
        }
    }
}
