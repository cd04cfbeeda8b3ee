//! The parser for ω-regular expressions, which builds Glushkov's position automaton as it goes.

use super::atom::Atom;
use super::automaton::{Acceptance, Automaton, Edge, EdgeSet};
use super::ltl;
use super::scanner::{Scanner, opens_quote};
use super::tree::{Expr, ExprId, Tree};
use super::words::{find_declared, starts_word};
use crate::diagnostic::{Diagnostic, Result, Span, shorten};
use crate::limits::{MAX_EDGES, MAX_NESTING, MAX_SIZE};

pub(super) fn parse(
    scanner: &mut Scanner,
    declared: &[String],
    tree: &mut Tree,
    doubts: &mut Vec<Diagnostic>,
) -> Result<Automaton> {
    let positions = Positions { labels: vec![ExprId(0)], arcs: Vec::new() };
    let mut parser = Parser { scanner, declared, tree, doubts, positions, depth: 0 };
    let whole = parser.choice()?;
    if parser.scanner.peek().is_none() && !whole.infinite {
        return Err(parser.needs_omega(&whole));
    }
    parser.positions.connect(&[START], &whole.first, false, whole.span)?;
    let Positions { labels, arcs } = parser.positions;
    let edge = |Arc { from, to, accepting }| Edge {
        from,
        to,
        label: labels[to as usize],
        marks: if accepting { vec![0] } else { vec![] },
    };
    Ok(Automaton {
        name: None,
        states: labels.len(),
        starts: vec![START],
        edges: arcs.into_iter().map(edge).collect(),
        acceptance: Acceptance::Inf(EdgeSet::marked(0)),
        acceptance_span: None,
    })
}

/// The state before any step. Every other state is one step of the expression.
const START: u32 = 0;

#[derive(Clone, Copy)]
struct Arc {
    from: u32,
    to: u32,
    /// It starts another round of a `^w`.
    accepting: bool,
}

struct Positions {
    labels: Vec<ExprId>,
    arcs: Vec<Arc>,
}

/// A parsed part of the expression.
#[derive(Clone)]
struct Part {
    first: Vec<u32>,
    last: Vec<u32>,
    nullable: bool,
    /// Every branch ends in `^w`.
    infinite: bool,
    span: Span,
}

impl Part {
    fn empty(span: Span) -> Self {
        Self { first: vec![], last: vec![], nullable: true, infinite: false, span }
    }
}

/// How many positions and arcs there were at some point.
#[derive(Clone, Copy)]
struct Mark(usize, usize);

impl Positions {
    fn mark(&self) -> Mark {
        Mark(self.labels.len(), self.arcs.len())
    }

    fn make_room(&self, positions: usize, arcs: usize, span: Span) -> Result<()> {
        if self.labels.len().saturating_add(positions) > MAX_SIZE {
            Err(Diagnostic::at(
                span,
                format!("written out, this expression has more steps than the limit of {MAX_SIZE}"),
            ))
        } else if self.arcs.len().saturating_add(arcs) > MAX_EDGES {
            Err(Diagnostic::at(
                span,
                format!("this expression's automaton has more edges than the limit of {MAX_EDGES}"),
            ))
        } else {
            Ok(())
        }
    }

    fn connect(
        &mut self,
        sources: &[u32],
        targets: &[u32],
        accepting: bool,
        span: Span,
    ) -> Result<()> {
        self.make_room(0, sources.len().saturating_mul(targets.len()), span)?;
        for &from in sources {
            self.arcs.extend(targets.iter().map(|&to| Arc { from, to, accepting }));
        }
        Ok(())
    }

    fn concatenate(&mut self, mut left: Part, mut right: Part) -> Result<Part> {
        self.connect(&left.last, &right.first, false, right.span)?;
        if left.nullable {
            left.first.append(&mut right.first);
        }
        if right.nullable {
            right.last.append(&mut left.last);
        }
        let (nullable, span) = (left.nullable && right.nullable, left.span.to(right.span));
        Ok(Part { first: left.first, nullable, span, ..right })
    }

    /// `part`, which is everything added since `start`, from `low` to `high` times or without end.
    fn repeat(&mut self, part: Part, start: Mark, low: u32, high: Option<u32>) -> Result<Part> {
        let (end, span) = (self.mark(), part.span);
        let count = if part.first.is_empty() { 0 } else { high.unwrap_or(low.max(1)) };
        let extra = count.saturating_sub(1) as usize;
        self.make_room(
            extra.saturating_mul(end.0 - start.0),
            extra.saturating_mul(end.1 - start.1),
            span,
        )?;
        // Back to front, so that optional rounds nest as `(a (a a?)?)?` and need few arcs.
        let mut rest = Part::empty(span);
        for round in (0..count).rev() {
            let mut copy = if round == 0 { part.clone() } else { self.copy(&part, start, end) };
            if high.is_none() && round + 1 == count {
                self.connect(&copy.last, &copy.first, false, span)?;
            }
            copy.nullable = false;
            rest = self.concatenate(copy, rest)?;
            rest.nullable = round >= low || part.nullable;
        }
        Ok(rest)
    }

    fn copy(&mut self, part: &Part, start: Mark, end: Mark) -> Part {
        let offset = (self.labels.len() - start.0) as u32;
        self.labels.extend_from_within(start.0..end.0);
        let copied = self.arcs.len();
        self.arcs.extend_from_within(start.1..end.1);
        for arc in &mut self.arcs[copied..] {
            (arc.from, arc.to) = (arc.from + offset, arc.to + offset);
        }
        let moved =
            |positions: &[u32]| positions.iter().map(|position| position + offset).collect();
        Part { first: moved(&part.first), last: moved(&part.last), ..*part }
    }
}

struct Parser<'a, 'b> {
    scanner: &'a mut Scanner<'b>,
    declared: &'a [String],
    tree: &'a mut Tree,
    doubts: &'a mut Vec<Diagnostic>,
    positions: Positions,
    depth: usize,
}

impl Parser<'_, '_> {
    fn choice(&mut self) -> Result<Part> {
        let mut whole = self.sequence()?;
        while self.scanner.eat_spaced("|") {
            let mut branch = self.sequence()?;
            if branch.infinite != whole.infinite {
                return Err(self.needs_omega(if whole.infinite { &branch } else { &whole }));
            }
            whole.first.append(&mut branch.first);
            whole.last.append(&mut branch.last);
            whole.nullable |= branch.nullable;
            whole.span = whole.span.to(branch.span);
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
        let start = self.positions.mark();
        let mut part = if self.scanner.peek() == Some('(') { self.group()? } else { self.step()? };
        while let Some(operator @ ('*' | '+' | '?' | '{' | '^')) = self.scanner.peek() {
            part = self.repetition(operator, part, start)?;
        }
        Ok(part)
    }

    fn repetition(&mut self, operator: char, mut part: Part, start: Mark) -> Result<Part> {
        let (operand, at) = (part.span, self.scanner.here());
        if part.infinite {
            return Err(after_omega(at));
        }
        self.scanner.at = at.end;
        let (low, high) = match operator {
            '*' => (0, None),
            '+' => (1, None),
            '?' => (0, Some(1)),
            '{' => self.counts(at)?,
            _ if !(self.scanner.eat_spaced("w") || self.scanner.eat("ω")) => {
                return Err(self
                    .scanner
                    .expected("`w` after `^`")
                    .help("`^w` repeats for ever, and `{3}` three times"));
            }
            _ if part.nullable => {
                return Err(Diagnostic::at(operand, "`^w` repeats something that can be empty")
                    .note("repeating nothing for ever describes no run")
                    .help("make it take at least one step: write `+` for `*`, drop a `?`, or count from 1"));
            }
            _ => {
                let span = self.scanner.since(operand.start);
                self.positions.connect(&part.last, &part.first, true, span)?;
                return Ok(Part { last: vec![], infinite: true, span, ..part });
            }
        };
        part.span = self.scanner.since(operand.start);
        self.positions.repeat(part, start, low, high)
    }

    /// `n}`, `n,}` or `n,m}`.
    fn counts(&mut self, open: Span) -> Result<(u32, Option<u32>)> {
        let low = self.scanner.count()?;
        let mut high = Some(low);
        if self.scanner.eat_spaced(",") {
            high = (self.scanner.peek() != Some('}')).then(|| self.scanner.count()).transpose()?;
        }
        if !self.scanner.eat_spaced("}") {
            return Err(self.scanner.expected("`}`"));
        }
        match high {
            Some(high) if high < low => {
                Err(Diagnostic::at(self.scanner.since(open.start), "this range is empty")
                    .help(format!("put the smaller number first: `{{{high},{low}}}`")))
            }
            _ => Ok((low, high)),
        }
    }

    fn group(&mut self) -> Result<Part> {
        let open = self.scanner.here();
        // A group takes four stack frames, and a formula inside it has its own levels.
        self.depth += 2;
        if self.depth > MAX_NESTING {
            return Err(ltl::too_deep(open));
        }
        self.scanner.at = open.end;
        let mut inner = self.choice()?;
        if !self.scanner.eat_spaced(")") {
            return Err(Diagnostic::at(open, "expected a `)` to close this `(`"));
        }
        self.depth -= 2;
        inner.span = self.scanner.since(open.start);
        Ok(inner)
    }

    fn step(&mut self) -> Result<Part> {
        let here = self.scanner.here();
        let label = match self.scanner.peek() {
            Some('.') => {
                self.scanner.at = here.end;
                self.tree.push(Expr::Constant(true), here)
            }
            Some('[') => self.condition(here)?,
            Some(first) if starts_word(first) || opens_quote(first) => {
                let name = if opens_quote(first) { self.scanner.quoted()? } else { self.name() };
                let span = self.scanner.since(here.start);
                let atom = self.tree.atoms.add(Atom::Name(name), span)?;
                self.tree.push(Expr::Atom(atom), span)
            }
            Some('!' | '&' | '<' | '>' | '=' | '{') => {
                return Err(self
                    .scanner
                    .expected("a step")
                    .help("a condition goes in square brackets: `[a & !b]`"));
            }
            _ => return Err(self.scanner.expected("a step (a name, `[condition]` or `.`)")),
        };
        let span = self.scanner.since(here.start);
        self.positions.make_room(1, 0, span)?;
        let position = self.positions.labels.len() as u32;
        self.positions.labels.push(label);
        Ok(Part {
            first: vec![position],
            last: vec![position],
            nullable: false,
            infinite: false,
            span,
        })
    }

    /// A dot between words may be part of a name or a step of its own.
    fn name(&mut self) -> String {
        let (start, word) = (self.scanner.at, self.scanner.word());
        let is_declared = |name| find_declared(name, self.declared).is_some();
        match word.split_once('.') {
            Some((head, _)) if !is_declared(word) && word.split('.').all(is_declared) => {
                self.scanner.at = start + head.len();
                return head.to_owned();
            }
            Some(_) if self.declared.is_empty() => {
                let spaced = word.replace('.', " . ");
                let doubt = Diagnostic::at(
                    self.scanner.since(start),
                    format!("`{word}` is read as one name"),
                )
                .help(format!("write `{spaced}` if `.` is any step, or `[{word}]` for the name"));
                self.doubts.push(*doubt);
            }
            _ => {}
        }
        word.to_owned()
    }

    fn condition(&mut self, open: Span) -> Result<ExprId> {
        self.scanner.at = open.end;
        let first = self.tree.exprs.len();
        let label = ltl::parse(self.scanner, self.depth, self.declared, self.tree, self.doubts)?;
        if !self.scanner.eat_spaced("]") {
            return Err(Diagnostic::at(open, "expected a `]` to close this `[`"));
        }
        match self.tree.exprs[first..].iter().find(|(expr, _)| expr.is_temporal()) {
            Some(&(_, span)) => Err(Diagnostic::at(
                span,
                "a condition speaks of one step, so it takes no temporal operator",
            )
            .help("put a name that looks like an operator in quotes")),
            None => Ok(label),
        }
    }

    fn needs_omega(&self, branch: &Part) -> Box<Diagnostic> {
        let text = shorten(&self.scanner.text[branch.span.range()]);
        Diagnostic::at(
            branch.span,
            "this branch ends, but a specification describes runs that go on for ever",
        )
        .help(match text.strip_suffix('*') {
            Some(body) if branch.nullable => {
                format!("to repeat its last part for ever, write `{body}^w`")
            }
            _ if branch.nullable => {
                "to repeat it for ever, make it take at least one step, and add `^w`".to_owned()
            }
            _ => format!("to repeat it for ever, write `({text})^w`"),
        })
        .help(format!("to allow anything after it, write `({text}) .^w`"))
    }
}

fn after_omega(span: Span) -> Box<Diagnostic> {
    Diagnostic::at(span, "nothing can follow `^w`, which never ends")
        .help("write `*` or `+` for a repetition that ends")
}
