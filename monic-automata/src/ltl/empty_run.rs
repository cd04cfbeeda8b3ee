//! Whether a formula holds on the run of no steps.
//!
//! The rest of the construction speaks of steps that exist, where `F true` is `true` and `a U a` is
//! `a`. Here no name holds and no step exists, so the formula is judged as it was written.

use crate::syntax::operator::{Infix, Prefix};
use crate::syntax::tree::{Expr, ExprId, Tree};

pub(crate) fn holds(tree: &Tree, root: ExprId) -> bool {
    let mut values: Vec<bool> = Vec::with_capacity(tree.exprs.len());
    for id in ExprId::all(tree.exprs.len()) {
        values.push(match *tree.get(id) {
            Expr::Constant(value) => value,
            Expr::Atom(_) => false,
            Expr::Prefix(Prefix::Not, _, operand) => !values[operand],
            Expr::Prefix(op, _, operand) if tree.timed_operand(id).is_some() => {
                values[operand] && op != Prefix::StrongNext
            }
            Expr::Prefix(op, ..) => op.is_weak(),
            Expr::Infix(Infix::Implies, _, left, right) => !values[left] || values[right],
            Expr::Infix(Infix::Iff, _, left, right) => values[left] == values[right],
            Expr::Infix(op, ..) => matches!(op, Infix::WeakUntil | Infix::Release),
            Expr::Chain(op, ref operands) => {
                let holding = operands.iter().filter(|&&operand| values[operand]).count();
                match op {
                    Infix::And => holding == operands.len(),
                    Infix::Or => holding > 0,
                    _ => holding % 2 == 1,
                }
            }
        });
    }
    values[root]
}
