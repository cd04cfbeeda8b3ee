//! The parser for regular expressions, which builds Glushkov's position automaton as it goes.

mod positions;

use super::atom::Atom;
use super::automaton::Automaton;
use super::declared::find_declared;
use super::ltl::Context;
use super::operator::Bound;
use super::scanner::{Scanner, opens_quote, too_deep};
use super::tree::{Expr, ExprId};
use super::words::starts_word;
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::limits::MAX_NESTING;
use positions::{Part, Positions, Size};

/// A group takes four stack frames, and a formula inside it has its own levels.
const LEVELS_PER_GROUP: usize = 2;

/// An expression, which may be ordinary, ω-regular or an invalid mix. The settings decide which of
/// them is right.
#[derive(Clone, Debug)]
pub(crate) struct Regex {
    /// It has one start.
    pub automaton: Automaton,
    /// For each state, whether the steps that lead to it can be a whole match.
    pub is_final: Vec<bool>,
    /// The place of each `^w`, in order.
    pub omegas: Vec<Span>,
    /// The first branch that does not end in `^w`.
    pub ending_branch: Option<Span>,
    /// For messages that rewrite it.
    pub text: String,
    /// Where `text` starts in all that the spans refer to.
    pub start: usize,
}

pub(super) fn parse<'a>(scanner: &mut Scanner<'a>, context: &mut Context<'a>) -> Result<Regex> {
    scanner.peek();
    let start = scanner.at;
    let text = scanner.rest().trim_end().to_owned();
    let positions = Positions::new();
    let mut parser =
        Parser { scanner, context, positions, depth: 0, omegas: Vec::new(), ending_branch: None };
    let whole = parser.choice()?;
    let Parser { positions, omegas, mut ending_branch, .. } = parser;
    if !whole.infinite {
        ending_branch = Some(whole.span);
    }
    let is_final = positions.finals(&whole);
    Ok(Regex {
        automaton: positions.into_automaton(&whole)?,
        is_final,
        omegas,
        ending_branch,
        text,
        start,
    })
}

/// Parses an expression that must never match.
pub(super) fn parse_forbidden<'a>(
    scanner: &mut Scanner<'a>,
    context: &mut Context<'a>,
) -> Result<Regex> {
    let regex = parse(scanner, context)?;
    match regex.omegas.first() {
        Some(&omega) => Err(Diagnostic::at(omega, "a forbidden pattern cannot repeat for ever")
            .note("it is violated as soon as the steps so far match, and they never match `^w`")
            .help("end it with the step that is the violation")),
        None => Ok(regex),
    }
}

struct Parser<'a, 'b> {
    scanner: &'b mut Scanner<'a>,
    context: &'b mut Context<'a>,
    positions: Positions,
    depth: usize,
    omegas: Vec<Span>,
    /// The first branch that ends beside one that does not.
    ending_branch: Option<Span>,
}

impl Parser<'_, '_> {
    fn choice(&mut self) -> Result<Part> {
        let mut whole = self.sequence()?;
        while self.scanner.eat_spaced("|") {
            let branch = self.sequence()?;
            if branch.infinite != whole.infinite {
                let ending = if whole.infinite { branch.span } else { whole.span };
                self.ending_branch.get_or_insert(ending);
            }
            whole.add_choice(branch);
        }
        Ok(whole)
    }

    fn sequence(&mut self) -> Result<Part> {
        let mut whole = self.repeated()?;
        while !matches!(self.scanner.peek(), None | Some('|' | ')')) {
            let next = self.repeated()?;
            if whole.infinite {
                return Err(after_omega(next.span));
            }
            whole = self.positions.concatenate(whole, next)?;
        }
        Ok(whole)
    }

    fn repeated(&mut self) -> Result<Part> {
        let start = self.positions.size();
        let mut part = if self.scanner.peek() == Some('(') { self.group()? } else { self.step()? };
        while let Some(operator @ ('*' | '+' | '?' | '{' | '^')) = self.scanner.peek() {
            part = self.repetition(operator, part, start)?;
        }
        Ok(part)
    }

    /// Applies the `operator` that comes next to `part`, which is all that was added since `start`.
    fn repetition(&mut self, operator: char, mut part: Part, start: Size) -> Result<Part> {
        let operator_span = self.scanner.here();
        if part.infinite {
            return Err(after_omega(operator_span));
        }
        self.scanner.at = operator_span.end;
        let times = match operator {
            '*' => Bound::ANY,
            '+' => Bound::steps(1, None),
            '?' => Bound::steps(0, Some(1)),
            '{' => self.counts(operator_span)?,
            _ => return self.omega(part, operator_span),
        };
        part.span = self.scanner.since(part.span.start);
        self.positions.repeat(part, start, times)
    }

    /// Reads the `w` of the `^w` after `part`.
    fn omega(&mut self, mut part: Part, caret: Span) -> Result<Part> {
        if !self.scanner.eat_spaced("w") && !self.scanner.eat("ω") {
            let error = self.scanner.expected("`w` after `^`");
            return Err(error.help("`^w` repeats for ever, and `{3}` three times"));
        }
        if part.nullable {
            return Err(Diagnostic::at(part.span, "`^w` repeats something that can be empty")
                .note("repeating nothing for ever describes no run")
                .help("make it take at least one step: write `+` for `*`, drop a `?`, or count from 1"));
        }
        part.span = self.scanner.since(part.span.start);
        self.omegas.push(self.scanner.since(caret.start));
        self.positions.repeat_for_ever(part)
    }

    /// `n}`, `n,}` or `n,m}`.
    fn counts(&mut self, open: Span) -> Result<Bound> {
        let low = self.scanner.count()?;
        let high = if !self.scanner.eat_spaced(",") {
            Some(low)
        } else if self.scanner.peek() == Some('}') {
            None
        } else {
            Some(self.scanner.count()?)
        };
        if !self.scanner.eat_spaced("}") {
            return Err(self.scanner.expected("`}`"));
        }
        if let Some(high) = high
            && high < low
        {
            return Err(Diagnostic::at(self.scanner.since(open.start), "this range is empty")
                .help(format!("put the smaller number first: `{{{high},{low}}}`")));
        }
        Ok(Bound::steps(low, high))
    }

    fn group(&mut self) -> Result<Part> {
        let open = self.scanner.here();
        self.depth += LEVELS_PER_GROUP;
        if self.depth > MAX_NESTING {
            return Err(too_deep(open));
        }
        self.scanner.at = open.end;
        let mut inner = self.choice()?;
        if !self.scanner.eat_spaced(")") {
            return Err(Diagnostic::at(open, "expected a `)` to close this `(`"));
        }
        self.depth -= LEVELS_PER_GROUP;
        inner.span = self.scanner.since(open.start);
        Ok(inner)
    }

    fn step(&mut self) -> Result<Part> {
        let here = self.scanner.here();
        let label = match self.scanner.peek() {
            Some('.') => {
                self.scanner.at = here.end;
                self.context.tree.push(Expr::Constant(true), here)
            }
            Some('[') => self.condition(here)?,
            Some(first) if starts_word(first) || opens_quote(first) => {
                let name = if opens_quote(first) { self.scanner.quoted()? } else { self.name() };
                let span = self.scanner.since(here.start);
                let atom = self.context.tree.atoms.add(Atom::Name(name), span)?;
                self.context.tree.push(Expr::Atom(atom), span)
            }
            Some('!' | '&' | '<' | '>' | '=' | '{') => {
                return Err(self
                    .scanner
                    .expected("a step")
                    .help("a condition goes in square brackets: `[a & !b]`"));
            }
            _ => return Err(self.scanner.expected("a step (a name, `[condition]` or `.`)")),
        };
        self.positions.step(label, self.scanner.since(here.start))
    }

    /// A dot between words may be part of a name or a step of its own.
    fn name(&mut self) -> String {
        let start = self.scanner.at;
        let word = self.scanner.word();
        let is_declared = |name| find_declared(name, self.context.declared).is_some();
        match word.split_once('.') {
            Some((head, _)) if !is_declared(word) && word.split('.').all(is_declared) => {
                self.scanner.at = start + head.len();
                return head.to_owned();
            }
            Some(_) if self.context.declared.is_empty() => {
                let spaced = word.replace('.', " . ");
                let doubt = Diagnostic::at(
                    self.scanner.since(start),
                    format!("`{word}` is read as one name"),
                )
                .help(format!("write `{spaced}` if `.` is any step, or `[{word}]` for the name"));
                self.context.doubts.push(*doubt);
            }
            _ => {}
        }
        word.to_owned()
    }

    fn condition(&mut self, open: Span) -> Result<ExprId> {
        self.scanner.at = open.end;
        let label = self.context.condition(&self.scanner.tokens()?, self.depth)?;
        if !self.scanner.eat_spaced("]") {
            return Err(Diagnostic::at(open, "expected a `]` to close this `[`"));
        }
        Ok(label)
    }
}

fn after_omega(span: Span) -> Box<Diagnostic> {
    Diagnostic::at(span, "nothing can follow `^w`, which never ends")
        .help("write `*` or `+` for a repetition that ends")
}
