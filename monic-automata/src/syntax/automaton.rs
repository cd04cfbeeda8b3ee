//! The ω-automata that HOA files and regular expressions are read into.

use super::tree::ExprId;
use crate::diagnostic::Span;

/// A nondeterministic automaton with labels and acceptance on its edges.
#[derive(Clone, Debug)]
pub(crate) struct Automaton {
    pub name: Option<String>,
    pub states: usize,
    pub starts: Vec<u32>,
    pub edges: Vec<Edge>,
    pub acceptance: Acceptance,
    /// Where the acceptance condition is written, if anywhere.
    pub acceptance_span: Option<Span>,
}

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub from: u32,
    pub to: u32,
    pub label: ExprId,
    /// The acceptance sets that it belongs to.
    pub marks: Vec<u32>,
}

/// The edges of an acceptance set, or all other edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct EdgeSet {
    pub mark: u32,
    pub complemented: bool,
}

impl EdgeSet {
    pub fn marked(mark: u32) -> Self {
        Self { mark, complemented: false }
    }

    pub fn holds(self, marks: &[u32]) -> bool {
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
