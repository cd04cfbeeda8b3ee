//! Past formulas as gates and registers.

use monic_runtime::registers::window_gaps;

use super::gates::{FALSE, Gates, TRUE};
use super::survey::Survey;
use crate::circuit::{Current, GateId, RegisterKind};
use crate::syntax::operator::{Bound, Infix, Prefix, Unit};
use crate::syntax::tree::{Expr, ExprId, Tree};

/// A window in steps with so few gaps is kept as gaps, even where a delay line would be smaller.
const FEW_GAPS: u64 = 4;

/// For each expression that is a past formula, the gate that holds where it does.
pub(super) fn compile(tree: &Tree, survey: &Survey, gates: &mut Gates) -> Vec<Option<GateId>> {
    let mut values = Vec::with_capacity(tree.exprs.len());
    for id in ExprId::all(tree.exprs.len()) {
        let is_past = survey.is_past[id];
        values.push(is_past.then(|| operator(tree, id, Current::Included, &values, gates)));
    }
    values
}

fn operator(
    tree: &Tree,
    id: ExprId,
    current: Current,
    values: &[Option<GateId>],
    gates: &mut Gates,
) -> GateId {
    let value = |operand: ExprId| values[operand].expect("a past formula has past operands");
    match *tree.get(id) {
        Expr::Constant(false) => FALSE,
        Expr::Constant(true) => TRUE,
        Expr::Atom(atom) => gates.atom(atom),
        Expr::Prefix(Prefix::Not, _, operand) => gates.not(value(operand)),
        Expr::Prefix(op, bound, operand) if op.is_shift() => {
            let mut distance = bound.map_or(1, |bound| bound.low);
            let mut operand = value(operand);
            if let Some(timed) = tree.timed_operand(id) {
                operand = operator(tree, timed, Current::Excluded, values, gates);
                distance -= 1;
            }
            let seen = gates.not_if(op.is_weak(), operand);
            let delayed = gates.delay(seen, distance);
            gates.not_if(op.is_weak(), delayed)
        }
        Expr::Prefix(op, bound, operand) => {
            let seen = gates.not_if(op.is_weak(), value(operand));
            let once = gates.since(TRUE, seen, bound.unwrap_or(Bound::ANY), current);
            gates.not_if(op.is_weak(), once)
        }
        Expr::Infix(Infix::Since, bound, held, seen) => {
            gates.since(value(held), value(seen), bound.unwrap_or(Bound::ANY), current)
        }
        Expr::Infix(op, _, left, right) => {
            let fails = match op {
                Infix::Implies => gates.and_not(value(left), value(right)),
                _ => gates.xor(value(left), value(right)),
            };
            gates.not(fails)
        }
        Expr::Chain(op, ref operands) => {
            let join = match op {
                Infix::And => Gates::and,
                Infix::Or => Gates::or,
                _ => Gates::xor,
            };
            let joined = operands.iter().copied().map(value).reduce(|a, b| join(gates, a, b));
            joined.expect("a chain has operands")
        }
    }
}

impl Gates {
    /// `Y[distance] seen`.
    pub fn delay(&mut self, seen: GateId, distance: u64) -> GateId {
        let delayed = match distance {
            _ if seen == FALSE => return FALSE,
            0 => return seen,
            1 => self.register(RegisterKind::Previous, &[seen], Current::Included),
            _ if seen == TRUE => self.once(seen, Bound::steps(distance, None)),
            _ if self.is_single(seen) => self.once(seen, Bound::exactly(distance)),
            _ => self.register(RegisterKind::Delay { distance }, &[seen], Current::Included),
        };
        if self.is_single(seen) {
            self.mark_single(delayed);
        }
        delayed
    }

    /// `O[bound] seen`.
    pub fn once(&mut self, seen: GateId, bound: Bound) -> GateId {
        self.since(TRUE, seen, bound, Current::Included)
    }

    /// `held S[bound] seen`.
    pub fn since(&mut self, held: GateId, seen: GateId, bound: Bound, current: Current) -> GateId {
        let Bound { low, high, unit } = bound;
        if unit == Unit::Steps && current == Current::Excluded {
            let Some(rest) = a_step_shorter(bound) else { return FALSE };
            let reaches_next = self.since(held, seen, rest, Current::Included);
            return self.delay(reaches_next, 1);
        }
        let is_just_seen = seen == TRUE || held == FALSE || bound == Bound::exactly(0);
        if seen == FALSE || low == 0 && current == Current::Included && is_just_seen {
            return seen;
        }
        if held == TRUE && seen == self.first && bound == Bound::ANY {
            return TRUE;
        }
        let kind = match (unit, low, high) {
            (Unit::Steps, 0, None) => RegisterKind::Since,
            (Unit::Steps, 0, Some(high)) => RegisterKind::Recent { high: count(high) },
            (Unit::Steps, _, None) => RegisterKind::Distant { low: count(low) },
            (Unit::Nanoseconds, 0, Some(high)) => RegisterKind::TimedRecent { high },
            (Unit::Nanoseconds, _, None) => RegisterKind::TimedDistant { low },
            // One sighting needs no queue: it is old enough, and not yet too old.
            (_, _, Some(high)) if self.is_single(seen) => {
                let opened = self.since(held, seen, Bound { low, high: None, unit }, current);
                let past_end = Bound { low: high + 1, high: None, unit };
                let closed = self.since(held, seen, past_end, current);
                return self.and_not(opened, closed);
            }
            (Unit::Nanoseconds, _, Some(high)) => RegisterKind::TimedWindow { low, high },
            (Unit::Steps, _, Some(high)) if suits_gaps(low, high) => {
                RegisterKind::Window { low, high }
            }
            (Unit::Steps, _, Some(high)) => return self.delayed_since(held, seen, low, high),
        };
        self.register(kind, &[held, seen], current)
    }

    /// Holds where a `seen` so far can still make `held S[bound] seen` hold in a later step.
    pub fn lingers(&mut self, held: GateId, seen: GateId, bound: Bound) -> GateId {
        let rest = match bound.high {
            None => Some(Bound::ANY),
            Some(_) if bound.is_timed() => Some(bound),
            Some(_) => a_step_shorter(bound),
        };
        match rest {
            Some(rest) => self.since(held, seen, Bound { low: 0, ..rest }, Current::Included),
            None => FALSE,
        }
    }

    /// `held S[low..high] seen` as `Y[low](held S[0..high-low] seen) & H[0..low-1] held`.
    fn delayed_since(&mut self, held: GateId, seen: GateId, low: u64, high: u64) -> GateId {
        let recent = self.since(held, seen, Bound::steps(0, Some(high - low)), Current::Included);
        let delayed = self.delay(recent, low);
        let lapses = self.not(held);
        let has_lapsed = self.once(lapses, Bound::steps(0, Some(low - 1)));
        self.and_not(delayed, has_lapsed)
    }
}

/// The distances from the step before, unless `bound` holds only the current step.
fn a_step_shorter(bound: Bound) -> Option<Bound> {
    let high = match bound.high {
        Some(high) => Some(high.checked_sub(1)?),
        None => None,
    };
    Some(Bound::steps(bound.low.saturating_sub(1), high))
}

/// A number of steps, as a register counts it.
pub(super) fn count(steps: u64) -> u32 {
    u32::try_from(steps).expect("the limit on steps fits")
}

fn suits_gaps(low: u64, high: u64) -> bool {
    let line = RegisterKind::Delay { distance: low }.bytes();
    let gaps = RegisterKind::Window { low, high }.bytes();
    low < high && (window_gaps(low, high) <= FEW_GAPS || gaps < line)
}
