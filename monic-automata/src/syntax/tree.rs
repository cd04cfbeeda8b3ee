//! Formulas as they were written.

use super::atom::{AtomId, Atoms};
use crate::diagnostic::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ExprId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Prefix {
    Not,
    Next,
    Eventually,
    Always,
    Previously,
    WeakPreviously,
    Once,
    Historically,
}

impl Prefix {
    pub fn is_future(self) -> bool {
        matches!(self, Self::Next | Self::Eventually | Self::Always)
    }

    pub fn is_past(self) -> bool {
        self != Self::Not && !self.is_future()
    }

    /// Whether its bound is one number, not a range.
    pub fn is_shift(self) -> bool {
        matches!(self, Self::Next | Self::Previously | Self::WeakPreviously)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Infix {
    Implies,
    Iff,
    Xor,
    Or,
    And,
    Until,
    WeakUntil,
    Release,
    StrongRelease,
    Since,
}

impl Infix {
    /// Higher binds tighter.
    pub fn binding(self) -> u8 {
        match self {
            Self::Implies | Self::Iff => 0,
            Self::Xor => 1,
            Self::Or => 2,
            Self::And => 3,
            _ => 4,
        }
    }

    /// Whether a run of it is one [`Expr::Chain`]. The others group to the right.
    pub fn chains(self) -> bool {
        matches!(self, Self::Xor | Self::Or | Self::And)
    }

    pub fn is_temporal(self) -> bool {
        self.binding() == Self::Until.binding()
    }
}

/// An inclusive range of steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bound {
    pub low: u32,
    pub high: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Expr {
    Constant(bool),
    Atom(AtomId),
    Prefix(Prefix, Option<Bound>, ExprId),
    Infix(Infix, ExprId, ExprId),
    /// Flat, so that thousands of clauses are not thousands of levels.
    Chain(Infix, Vec<ExprId>),
}

impl Expr {
    pub fn for_each_operand(&self, mut visit: impl FnMut(ExprId)) {
        match self {
            Self::Constant(_) | Self::Atom(_) => {}
            Self::Prefix(_, _, operand) => visit(*operand),
            Self::Infix(_, left, right) => [*left, *right].into_iter().for_each(visit),
            Self::Chain(_, operands) => operands.iter().copied().for_each(visit),
        }
    }

    pub fn is_past(&self) -> bool {
        matches!(self, Self::Prefix(op, ..) if op.is_past())
            || matches!(self, Self::Infix(Infix::Since, ..))
    }

    pub fn is_temporal(&self) -> bool {
        match self {
            Self::Prefix(op, ..) => *op != Prefix::Not,
            Self::Infix(op, ..) => op.is_temporal(),
            _ => false,
        }
    }
}

/// The expressions of one specification, operands before their operators.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    pub atoms: Atoms,
    /// Each with the place of its operator.
    pub exprs: Vec<(Expr, Span)>,
}

impl Tree {
    pub fn push(&mut self, expr: Expr, span: Span) -> ExprId {
        self.exprs.push((expr, span));
        ExprId(self.exprs.len() as u32 - 1)
    }

    pub fn get(&self, id: ExprId) -> &Expr {
        &self.exprs[id.0 as usize].0
    }
}
