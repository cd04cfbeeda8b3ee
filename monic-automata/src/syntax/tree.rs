//! Formulas as they were written.

use super::atom::{AtomId, Atoms};
use super::operator::{Bound, Infix, Prefix};
use crate::diagnostic::Span;
use crate::id::id;

id! {
    /// An expression's position in its [`Tree`].
    pub(crate) struct ExprId;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Expr {
    Constant(bool),
    Atom(AtomId),
    Prefix(Prefix, Option<Bound>, ExprId),
    /// Never an operator that [`Infix::chains`].
    Infix(Infix, Option<Bound>, ExprId, ExprId),
    /// Flat, so that thousands of clauses are not thousands of levels.
    Chain(Infix, Vec<ExprId>),
}

impl Expr {
    pub fn for_each_operand(&self, mut visit: impl FnMut(ExprId)) {
        match self {
            Self::Constant(_) | Self::Atom(_) => {}
            Self::Prefix(_, _, operand) => visit(*operand),
            Self::Infix(_, _, left, right) => {
                visit(*left);
                visit(*right);
            }
            Self::Chain(_, operands) => {
                for &operand in operands {
                    visit(operand);
                }
            }
        }
    }

    pub fn is_past(&self) -> bool {
        match self {
            Self::Prefix(op, ..) => op.is_past(),
            Self::Infix(op, ..) => *op == Infix::Since,
            _ => false,
        }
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
        ExprId::new(self.exprs.len() - 1)
    }

    pub fn get(&self, id: ExprId) -> &Expr {
        &self.exprs[id].0
    }

    pub fn span(&self, id: ExprId) -> Span {
        self.exprs[id].1
    }

    /// The place of a temporal operator among the expressions from position `first` on.
    pub fn temporal_operator_from(&self, first: usize) -> Option<Span> {
        let (_, span) = self.exprs[first..].iter().find(|(expr, _)| expr.is_temporal())?;
        Some(*span)
    }
}
