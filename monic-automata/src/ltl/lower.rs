//! Rewrites a formula as written into core terms.

use super::terms::{Direction, Op, Term, Terms};
use crate::limits::{Exceeded, Limited, MAX_BOUND, MAX_SIZE};
use crate::syntax::operator::{Bound, Infix, Prefix};
use crate::syntax::tree::{Expr, ExprId, Tree};

/// Shifts that are shared make no new operators, but take time.
const MAX_SHIFTS: usize = 100 * MAX_SIZE;

pub(super) fn lower(tree: &Tree, root: ExprId, terms: &mut Terms) -> Limited<Term> {
    let mut lowered: Vec<Term> = Vec::with_capacity(tree.exprs.len());
    let mut shifts = 0;
    for (expr, _) in &tree.exprs {
        if let Some(bound) = expr.bound() {
            debug_assert!(!bound.is_timed(), "only a register can keep time");
            if bound.largest() > u64::from(MAX_BOUND) {
                return Err(Exceeded::Bound);
            }
            shifts += bound.low as usize;
        }
        let term = match *expr {
            Expr::Constant(value) => Term::FALSE.negated_if(value),
            Expr::Atom(atom) => terms.intern(Op::Atom(atom)),
            Expr::Prefix(op, bound, operand) => prefix(terms, op, bound, lowered[operand]),
            Expr::Infix(op, bound, left, right) => {
                infix(terms, op, bound.unwrap_or(Bound::ANY), lowered[left], lowered[right])
            }
            Expr::Chain(op, ref operands) => {
                let operands = operands.iter().map(|&operand| lowered[operand]);
                match op {
                    Infix::And => terms.all(operands.collect()),
                    Infix::Or => !terms.all(operands.map(|operand| !operand).collect()),
                    _ => terms.balanced(&operands.collect::<Vec<_>>(), Terms::xor),
                }
            }
        };
        lowered.push(term);
        if terms.ops.len() > MAX_SIZE || shifts > MAX_SHIFTS {
            return Err(Exceeded::Size);
        }
    }
    Ok(lowered[root])
}

fn prefix(terms: &mut Terms, op: Prefix, bound: Option<Bound>, operand: Term) -> Term {
    if op == Prefix::Not {
        return !operand;
    }
    let direction = if op.is_future() { Direction::Future } else { Direction::Past };
    let bound = bound.unwrap_or(if op.is_shift() { Bound::exactly(1) } else { Bound::ANY });
    // A strong operator wants its operand at some step of the range, and a weak one is its dual.
    let awaited = operand.negated_if(op.is_weak());
    bounded_until(terms, direction, bound, Term::TRUE, awaited).negated_if(op.is_weak())
}

fn infix(terms: &mut Terms, op: Infix, bound: Bound, a: Term, b: Term) -> Term {
    match op {
        Infix::Implies => terms.or(!a, b),
        Infix::Iff => !terms.xor(a, b),
        Infix::Xor => terms.xor(a, b),
        Infix::Or => terms.or(a, b),
        Infix::And => terms.and(a, b),
        Infix::Until => bounded_until(terms, Direction::Future, bound, a, b),
        Infix::Since => bounded_until(terms, Direction::Past, bound, a, b),
        Infix::Release => !bounded_until(terms, Direction::Future, bound, !a, !b),
        Infix::WeakUntil => !infix(terms, Infix::StrongRelease, bound, !a, !b),
        Infix::StrongRelease => {
            let both = terms.and(a, b);
            terms.until(Direction::Future, b, both)
        }
    }
}

/// `b` holds at a step whose distance lies in `bound`, and `a` at every nearer one.
fn bounded_until(terms: &mut Terms, direction: Direction, bound: Bound, a: Term, b: Term) -> Term {
    let mut term = match bound.high {
        None => terms.until(direction, a, b),
        Some(high) if a == Term::TRUE || high == bound.low => {
            terms.within(direction, (high - bound.low) as u32, b)
        }
        // If any `b` will do, so will the nearest.
        Some(high) => {
            let until = terms.until(direction, a, b);
            let in_time = terms.within(direction, (high - bound.low) as u32, b);
            terms.and(until, in_time)
        }
    };
    for _ in 0..bound.low {
        let shifted = terms.shift(direction, term);
        term = terms.and(a, shifted);
    }
    term
}
