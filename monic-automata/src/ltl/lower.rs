//! Rewrites a formula as written into core terms.

use super::terms::{Direction, Op, Term, Terms};
use crate::limits::{Exceeded, Limited, MAX_SIZE};
use crate::syntax::tree::{Bound, Expr, ExprId, Infix, Prefix, Tree};

pub(super) fn lower(tree: &Tree, root: ExprId, terms: &mut Terms) -> Limited<Term> {
    let mut lowered: Vec<Term> = Vec::with_capacity(tree.exprs.len());
    let mut shifts = 0;
    for (expr, _) in &tree.exprs {
        let term = |id: &ExprId| lowered[id.0 as usize];
        let term = match expr {
            Expr::Constant(value) => Term::FALSE.negated_if(*value),
            Expr::Atom(atom) => terms.intern(Op::Atom(atom.0)),
            Expr::Prefix(op, bound, operand) => {
                shifts += bound.map_or(0, |bound| bound.low as usize);
                prefix(terms, *op, *bound, term(operand))
            }
            Expr::Infix(op, left, right) => infix(terms, *op, term(left), term(right)),
            Expr::Chain(Infix::And, operands) => terms.all(operands.iter().map(term).collect()),
            Expr::Chain(Infix::Or, operands) => {
                !terms.all(operands.iter().map(|id| !term(id)).collect())
            }
            Expr::Chain(_, operands) => {
                terms.balanced(&operands.iter().map(term).collect::<Vec<_>>(), Terms::xor)
            }
        };
        lowered.push(term);
        // Shifts that are shared make no nodes, but take time.
        if terms.ops.len() > MAX_SIZE || shifts > 100 * MAX_SIZE {
            return Err(Exceeded::Size);
        }
    }
    Ok(lowered[root.0 as usize])
}

fn prefix(terms: &mut Terms, op: Prefix, bound: Option<Bound>, operand: Term) -> Term {
    let direction = if op.is_future() { Direction::Future } else { Direction::Past };
    let dual = matches!(op, Prefix::Always | Prefix::Historically | Prefix::WeakPreviously);
    let operand = operand.negated_if(dual);
    let term = match bound {
        _ if op == Prefix::Not => !operand,
        None if op.is_shift() => terms.shift(direction, operand),
        None => terms.until(direction, Term::TRUE, operand),
        Some(Bound { low, high }) => {
            let window = terms.within(direction, high - low, operand);
            (0..low).fold(window, |term, _| terms.shift(direction, term))
        }
    };
    term.negated_if(dual)
}

fn infix(terms: &mut Terms, op: Infix, a: Term, b: Term) -> Term {
    match op {
        Infix::Implies => terms.or(!a, b),
        Infix::Iff => !terms.xor(a, b),
        Infix::Xor => terms.xor(a, b),
        Infix::Or => terms.or(a, b),
        Infix::And => terms.and(a, b),
        Infix::Until => terms.until(Direction::Future, a, b),
        Infix::Since => terms.until(Direction::Past, a, b),
        Infix::Release => !terms.until(Direction::Future, !a, !b),
        Infix::WeakUntil => !infix(terms, Infix::StrongRelease, !a, !b),
        Infix::StrongRelease => {
            let both = terms.and(a, b);
            terms.until(Direction::Future, b, both)
        }
    }
}
