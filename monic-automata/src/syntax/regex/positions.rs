//! Glushkov's position automaton, which has a state for each step of an expression.

use crate::diagnostic::{Diagnostic, Result, Span};
use crate::limits::{MAX_EDGES, MAX_SIZE};
use crate::syntax::automaton::{Acceptance, Automaton, AutomatonState, Edge, EdgeSet, Mark};
use crate::syntax::operator::Bound;
use crate::syntax::tree::ExprId;

/// The state before any step.
const START: AutomatonState = AutomatonState(0);
/// Marks the edges that start another round of a `^w`.
const ROUND: Mark = Mark(0);

pub(super) struct Positions {
    /// For each state, the condition of the edges that enter it. None enters [`START`].
    labels: Vec<ExprId>,
    arcs: Vec<Arc>,
}

#[derive(Clone, Copy)]
struct Arc {
    from: AutomatonState,
    to: AutomatonState,
    mark: Option<Mark>,
}

/// A parsed part of the expression.
#[derive(Clone)]
pub(super) struct Part {
    /// The steps with which it can start.
    first: Vec<AutomatonState>,
    /// The steps with which it can end.
    last: Vec<AutomatonState>,
    /// It matches the run of no steps.
    pub nullable: bool,
    /// A branch of it ends in `^w`.
    pub infinite: bool,
    pub span: Span,
}

impl Part {
    fn empty(span: Span) -> Self {
        Self { first: Vec::new(), last: Vec::new(), nullable: true, infinite: false, span }
    }

    /// Makes this part match what `other` matches, too.
    pub fn add_choice(&mut self, mut other: Self) {
        self.first.append(&mut other.first);
        self.last.append(&mut other.last);
        self.nullable |= other.nullable;
        self.infinite |= other.infinite;
        self.span = self.span.to(other.span);
    }
}

/// How many states and arcs there are at some point of the parse.
#[derive(Clone, Copy)]
pub(super) struct Size {
    states: usize,
    arcs: usize,
}

impl Positions {
    pub fn new() -> Self {
        Self { labels: vec![ExprId(0)], arcs: Vec::new() }
    }

    pub fn size(&self) -> Size {
        Size { states: self.labels.len(), arcs: self.arcs.len() }
    }

    fn make_room(&self, more: Size, span: Span) -> Result<()> {
        let message = if self.labels.len().saturating_add(more.states) > MAX_SIZE {
            format!("written out, this expression has more steps than the limit of {MAX_SIZE}")
        } else if self.arcs.len().saturating_add(more.arcs) > MAX_EDGES {
            format!("this expression's automaton has more edges than the limit of {MAX_EDGES}")
        } else {
            return Ok(());
        };
        Err(Diagnostic::at(span, message))
    }

    fn connect(
        &mut self,
        sources: &[AutomatonState],
        targets: &[AutomatonState],
        mark: Option<Mark>,
        span: Span,
    ) -> Result<()> {
        self.make_room(
            Size { states: 0, arcs: sources.len().saturating_mul(targets.len()) },
            span,
        )?;
        for &from in sources {
            for &to in targets {
                self.arcs.push(Arc { from, to, mark });
            }
        }
        Ok(())
    }

    /// One step in which `label` holds.
    pub fn step(&mut self, label: ExprId, span: Span) -> Result<Part> {
        self.make_room(Size { states: 1, arcs: 0 }, span)?;
        let state = AutomatonState::new(self.labels.len());
        self.labels.push(label);
        Ok(Part { first: vec![state], last: vec![state], nullable: false, infinite: false, span })
    }

    pub fn concatenate(&mut self, mut left: Part, mut right: Part) -> Result<Part> {
        self.connect(&left.last, &right.first, None, right.span)?;
        if left.nullable {
            left.first.append(&mut right.first);
        }
        if right.nullable {
            right.last.append(&mut left.last);
        }
        Ok(Part {
            first: left.first,
            last: right.last,
            nullable: left.nullable && right.nullable,
            infinite: right.infinite,
            span: left.span.to(right.span),
        })
    }

    pub fn repeat_for_ever(&mut self, part: Part) -> Result<Part> {
        debug_assert!(!part.nullable && !part.infinite);
        self.connect(&part.last, &part.first, Some(ROUND), part.span)?;
        Ok(Part { last: Vec::new(), infinite: true, ..part })
    }

    /// Repeats `part`, which is everything that was added since `start`.
    pub fn repeat(&mut self, part: Part, start: Size, times: Bound) -> Result<Part> {
        let end = self.size();
        // Without an upper bound, the last round loops.
        let rounds = if part.first.is_empty() { 0 } else { times.high.unwrap_or(times.low.max(1)) };
        let copies = rounds.saturating_sub(1) as usize;
        let more = Size {
            states: copies.saturating_mul(end.states - start.states),
            arcs: copies.saturating_mul(end.arcs - start.arcs),
        };
        self.make_room(more, part.span)?;
        // Back to front, so that optional rounds nest as `(a (a a?)?)?` and need few arcs.
        let mut rest = Part::empty(part.span);
        for round in (0..rounds).rev() {
            let mut copy = if round == 0 { part.clone() } else { self.copy(&part, start, end) };
            if times.high.is_none() && round + 1 == rounds {
                self.connect(&copy.last, &copy.first, None, part.span)?;
            }
            copy.nullable = false;
            rest = self.concatenate(copy, rest)?;
            rest.nullable = round >= times.low || part.nullable;
        }
        Ok(rest)
    }

    /// Adds the states and arcs between `start` and `end`, which are those of `part`, once more.
    fn copy(&mut self, part: &Part, start: Size, end: Size) -> Part {
        let offset = self.labels.len() - start.states;
        let moved = |state: &AutomatonState| AutomatonState::new(state.index() + offset);
        self.labels.extend_from_within(start.states..end.states);
        for original in start.arcs..end.arcs {
            let Arc { from, to, mark } = self.arcs[original];
            self.arcs.push(Arc { from: moved(&from), to: moved(&to), mark });
        }
        Part {
            first: part.first.iter().map(moved).collect(),
            last: part.last.iter().map(moved).collect(),
            ..*part
        }
    }

    /// For each state, whether the `whole` expression can end in it.
    pub fn finals(&self, whole: &Part) -> Vec<bool> {
        let mut is_final = vec![false; self.labels.len()];
        is_final[START] = whole.nullable;
        for &state in &whole.last {
            is_final[state] = true;
        }
        is_final
    }

    /// The Büchi automaton of the `whole` expression.
    pub fn into_automaton(mut self, whole: &Part) -> Result<Automaton> {
        self.connect(&[START], &whole.first, None, whole.span)?;
        let edge = |&Arc { from, to, mark }: &Arc| Edge {
            from,
            to,
            label: self.labels[to],
            marks: Vec::from_iter(mark),
        };
        Ok(Automaton {
            name: None,
            states: self.labels.len(),
            starts: vec![START],
            edges: self.arcs.iter().map(edge).collect(),
            acceptance: Acceptance::Inf(EdgeSet::marked(ROUND)),
            acceptance_span: None,
        })
    }
}
