//! The ω-automata that HOA files and regular expressions are read into.

use super::tree::ExprId;
use crate::diagnostic::Span;
use crate::id::id;

id! {
    /// A state of an input automaton. A monitor's states are sets of these.
    pub(crate) struct AutomatonState;
}

id! {
    /// The number of an acceptance set.
    pub(crate) struct Mark;
}

/// A nondeterministic automaton with labels and acceptance on its edges.
#[derive(Clone, Debug)]
pub(crate) struct Automaton {
    pub name: Option<String>,
    /// Every state that is mentioned lies below this.
    pub states: usize,
    pub starts: Vec<AutomatonState>,
    pub edges: Vec<Edge>,
    pub acceptance: Acceptance,
    /// Where the acceptance condition is written, if anywhere.
    pub acceptance_span: Option<Span>,
}

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub from: AutomatonState,
    pub to: AutomatonState,
    pub label: ExprId,
    /// The acceptance sets that it belongs to.
    pub marks: Vec<Mark>,
}

/// The edges of an acceptance set, or all other edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct EdgeSet {
    pub mark: Mark,
    pub complemented: bool,
}

impl EdgeSet {
    pub fn marked(mark: Mark) -> Self {
        Self { mark, complemented: false }
    }

    pub fn holds(self, marks: &[Mark]) -> bool {
        marks.contains(&self.mark) != self.complemented
    }
}

/// An Emerson-Lei condition on the edges that a run takes infinitely often.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Acceptance {
    Inf(EdgeSet),
    Fin(EdgeSet),
    /// True if empty.
    All(Vec<Acceptance>),
    /// False if empty.
    Any(Vec<Acceptance>),
}

impl Acceptance {
    pub fn constant(value: bool) -> Self {
        if value { Self::All(Vec::new()) } else { Self::Any(Vec::new()) }
    }
}
