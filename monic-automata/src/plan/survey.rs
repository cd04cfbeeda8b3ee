//! Picks the operators that become registers, if their place allows it.

use crate::settings::{Registers, Settings};
use crate::syntax::operator::{Bound, Infix, Prefix};
use crate::syntax::tree::{Expr, ExprId, Tree};

/// Beside registers, the table keeps the narrowest operators, up to about so many states.
const SMALL_TABLE: u64 = 64;

/// For each expression of a formula, what the plan must know of it.
pub(super) struct Survey {
    /// It has no future operator in it.
    pub is_past: Vec<bool>,
    /// Its own operator is to be a register.
    pub is_wide: Vec<bool>,
    /// So is a future operator somewhere in it.
    pub has_wide_future: Vec<bool>,
}

impl Survey {
    pub fn new(tree: &Tree, settings: &Settings) -> Self {
        let widest_kept = widest_kept(tree, settings);
        let mut survey =
            Self { is_past: Vec::new(), is_wide: Vec::new(), has_wide_future: Vec::new() };
        for id in ExprId::all(tree.exprs.len()) {
            let expr = tree.get(id);
            let is_wide = expr.is_timed()
                || tree.timed_operand(id).is_some()
                || states(expr).is_some_and(|states| states > widest_kept);
            let is_future = expr.is_temporal() && !expr.is_past();
            let mut is_past = !is_future;
            let mut has_wide_future = is_wide && is_future;
            expr.for_each_operand(|operand| {
                is_past &= survey.is_past[operand];
                has_wide_future |= survey.has_wide_future[operand];
            });
            survey.is_past.push(is_past);
            survey.is_wide.push(is_wide);
            survey.has_wide_future.push(has_wide_future);
        }
        survey
    }
}

/// The most [`states`] of an operator that stays in the table. Equals stay or go together.
fn widest_kept(tree: &Tree, settings: &Settings) -> u64 {
    if settings.registers == Registers::Always {
        return 0;
    }
    // The rest is for what the outputs add.
    let room = SMALL_TABLE.min(settings.max_states as u64 / 8);
    let mut all: Vec<_> = tree.exprs.iter().filter_map(|(expr, _)| states(expr)).collect();
    all.sort_unstable();
    let mut product: u64 = 1;
    for states in all {
        product = product.saturating_mul(states);
        if product > room {
            return states - 1;
        }
    }
    u64::MAX
}

/// By how much an operator in steps can multiply a table's states, if a register can stand for it.
fn states(expr: &Expr) -> Option<u64> {
    match *expr {
        _ if expr.is_timed() => None,
        Expr::Prefix(Prefix::Not, ..) => None,
        Expr::Prefix(op, None, _) if op.is_shift() => Some(2),
        Expr::Prefix(_, Some(bound), _) | Expr::Infix(_, Some(bound), ..)
            if bound != Bound::ANY =>
        {
            Some(states_of_bound(bound))
        }
        Expr::Prefix(op, ..) if op.is_past() => Some(2),
        Expr::Infix(Infix::Since, ..) => Some(2),
        _ => None,
    }
}

/// A table remembers each step before a window opens, and counts those within it.
pub(super) fn states_of_bound(bound: Bound) -> u64 {
    let before = 2u64.saturating_pow(bound.low.min(64) as u32);
    let within = match bound.high {
        Some(high) if high == bound.low => 1,
        Some(high) => high - bound.low + 2,
        None => 2,
    };
    before.saturating_mul(within)
}
