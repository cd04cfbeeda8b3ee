//! Turns what a formula demands of the future into demands on single steps.
//!
//! A demand has a [`Scope`]: the steps in which it must hold. Going down the formula, a condition
//! narrows the scope, and `G` or `X` moves it, since `G(p -> G[m..n] q)` is `G(O[m..n] p -> q)`.
//! Only `F` and `U` need more, a [`deadline`]. What has none of these shapes stays in the table.

mod deadline;
mod demands;

use super::gates::{FALSE, Gates, TRUE};
use super::survey::Survey;
use super::table::Table;
use crate::circuit::{Current, GateId, Obligation};
use crate::settings::Settings;
use crate::syntax::operator::{Bound, Infix, Prefix};
use crate::syntax::tree::{Expr, ExprId, Tree};
use demands::Demands;

/// What is known of the formula.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub tree: &'a Tree,
    pub survey: &'a Survey,
    /// The gate of each past formula.
    pub values: &'a [Option<GateId>],
    pub settings: &'a Settings,
}

/// The table's formula, and what can be owed.
pub(super) fn rewrite<'a>(
    context: Context<'a>,
    root: ExprId,
    gates: &mut Gates,
    table: &mut Table<'a>,
) -> (ExprId, Vec<Obligation>) {
    let start = Scope {
        trigger: gates.first,
        later: FALSE,
        source: Source::FirstStep,
        unless: None,
        depth: Depth::Outermost,
    };
    let pending = vec![(start, Literal { id: root, negated: false })];
    let mut rewriter = Rewriter { context, gates, table, pending, demands: Demands::default() };
    while let Some((scope, formula)) = rewriter.pending.pop() {
        if rewriter.take_apart(scope, formula).is_none() {
            let expr = rewriter.expr(formula);
            rewriter.require(scope, expr);
        }
    }
    rewriter.finish()
}

/// An expression of the source, or its negation.
#[derive(Clone, Copy)]
struct Literal {
    id: ExprId,
    negated: bool,
}

impl std::ops::Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self { negated: !self.negated, ..self }
    }
}

/// The steps in which something must hold.
#[derive(Clone, Copy)]
struct Scope {
    /// Holds in those steps.
    trigger: GateId,
    /// Holds where the trigger may hold in a later step.
    later: GateId,
    /// The table knows them as the steps of `source` in which `unless` does not hold.
    source: Source,
    unless: Option<ExprId>,
    depth: Depth,
}

#[derive(Clone, Copy)]
enum Source {
    FirstStep,
    /// The steps in which `gate` holds, which the table names after an operator: "`…` is due".
    Operator {
        gate: GateId,
        formula: Literal,
        state: &'static str,
    },
}

/// The future operators around a formula.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Depth {
    Outermost,
    /// One `G`.
    Body,
    /// No timed operator may look ahead from here.
    Deeper,
}

/// `held U[bound] goal`, or its negation. `F`, `G` and `R` are all spelt so.
#[derive(Clone, Copy)]
struct Until {
    /// All of it, with any `X` that belongs to it.
    whole: Literal,
    /// Without it, `true`.
    held: Option<Literal>,
    goal: Literal,
    bound: Bound,
    current: Current,
}

struct Rewriter<'a, 'b> {
    context: Context<'a>,
    gates: &'b mut Gates,
    table: &'b mut Table<'a>,
    pending: Vec<(Scope, Literal)>,
    demands: Demands,
}

impl Rewriter<'_, '_> {
    /// `None` leaves the formula to the table.
    fn take_apart(&mut self, scope: Scope, formula: Literal) -> Option<()> {
        let Context { tree, survey, .. } = self.context;
        if !survey.has_wide_future[formula.id] {
            return None;
        }
        let signed = |id| Literal { id, ..formula };
        match *tree.get(formula.id) {
            Expr::Prefix(Prefix::Not, _, operand) => self.pending.push((scope, !signed(operand))),
            Expr::Infix(Infix::Implies, _, left, right) => {
                self.junction(scope, &[!signed(left), signed(right)], formula.negated)?;
            }
            Expr::Chain(op @ (Infix::And | Infix::Or), ref operands) => {
                let parts: Vec<_> = operands.iter().copied().map(signed).collect();
                self.junction(scope, &parts, (op == Infix::And) != formula.negated)?;
            }
            Expr::Prefix(op @ (Prefix::Next | Prefix::StrongNext), bound, operand) => {
                let distance = bound.map_or(1, |bound| bound.low);
                if distance == 1 && tree.timed_operand(formula.id).is_some() {
                    self.ranged(scope, formula, operand, Current::Excluded)?;
                } else {
                    self.next(scope, formula, signed(operand), distance);
                }
                if op.is_weak() == formula.negated {
                    self.owe_steps(scope, formula, distance);
                }
            }
            _ => self.ranged(scope, formula, formula.id, Current::Included)?,
        }
        Some(())
    }

    /// All of `parts` must hold, or else one of them.
    fn junction(&mut self, mut scope: Scope, parts: &[Literal], needs_all: bool) -> Option<()> {
        if needs_all {
            self.pending.extend(parts.iter().rev().map(|&part| (scope, part)));
            return Some(());
        }
        let (past, ahead): (Vec<Literal>, Vec<_>) =
            parts.iter().partition(|part| self.context.survey.is_past[part.id]);
        let [ahead] = ahead[..] else { return None };
        for excuse in past {
            let gate = self.gate(excuse)?;
            scope.trigger = self.gates.and_not(scope.trigger, gate);
            let excuse = self.expr(excuse);
            scope.unless = Some(self.or(scope.unless, excuse));
        }
        self.pending.push((scope, ahead));
        Some(())
    }

    fn next(&mut self, scope: Scope, whole: Literal, operand: Literal, distance: u64) {
        let due = self.gates.delay(scope.trigger, distance);
        let waiting = self.waiting(scope, distance);
        let moved = self.moved(scope, due, waiting, whole, "is due");
        self.table.hand_over(whole.id);
        self.pending.push((moved, operand));
    }

    /// The `F`, `G`, `U` or `R` at `id`, which is `whole` or stands behind its `X`.
    fn ranged(&mut self, scope: Scope, whole: Literal, id: ExprId, current: Current) -> Option<()> {
        let (is_dual, bound, held, goal) = match *self.context.tree.get(id) {
            Expr::Prefix(op @ (Prefix::Eventually | Prefix::Always), bound, goal) => {
                (op == Prefix::Always, bound, None, goal)
            }
            Expr::Infix(op @ (Infix::Until | Infix::Release), bound, held, goal) => {
                (op == Infix::Release, bound, Some(held), goal)
            }
            _ => return None,
        };
        let signed = |id| Literal { id, negated: is_dual };
        let bound = bound.unwrap_or(Bound::ANY);
        let until = Until { whole, held: held.map(signed), goal: signed(goal), bound, current };
        let is_outer_always =
            scope.depth == Depth::Outermost && held.is_none() && is_dual != whole.negated;
        let is_body = scope.depth != Depth::Deeper && bound.low == 0 && self.is_past(until.goal);
        if bound.is_timed() && !is_outer_always && !is_body {
            return None;
        }
        if is_dual == whole.negated {
            self.deadline(scope, until)?;
        } else {
            self.prohibition(scope, until)?;
        }
        if bound != Bound::ANY {
            self.table.hand_over(whole.id);
        }
        Some(())
    }

    /// `!(held U goal)`: the goal must fail in each step of the window that `held` reaches.
    fn prohibition(&mut self, scope: Scope, until: Until) -> Option<()> {
        let Until { bound, current, .. } = until;
        let held = match until.held {
            Some(held) => self.gate(held)?,
            None => TRUE,
        };
        let start = match current {
            Current::Included => self.gates.and(scope.trigger, held),
            Current::Excluded => scope.trigger,
        };
        let applies = if held == TRUE || current == Current::Excluded {
            self.gates.since(held, start, bound, current)
        } else {
            // `held` is not needed in the step of the goal itself.
            let earlier = self.gates.since(held, start, bound, Current::Excluded);
            self.gates.or(earlier, if bound.low == 0 { scope.trigger } else { FALSE })
        };
        let lingers = self.gates.lingers(held, start, bound);
        let mut moved = self.moved(scope, applies, lingers, until.whole, "applies");
        if scope.depth == Depth::Outermost && until.held.is_none() {
            moved.depth = Depth::Body;
        }
        self.pending.push((moved, !until.goal));
        Some(())
    }

    /// The steps in which `gate` holds, which can follow those of `scope` while `lingers` does.
    fn moved(
        &mut self,
        scope: Scope,
        gate: GateId,
        lingers: GateId,
        formula: Literal,
        state: &'static str,
    ) -> Scope {
        Scope {
            trigger: gate,
            later: self.gates.or(scope.later, lingers),
            source: Source::Operator { gate, formula, state },
            unless: None,
            depth: Depth::Deeper,
        }
    }

    /// Holds where a trigger lies fewer than `distance` steps back.
    fn waiting(&mut self, scope: Scope, distance: u64) -> GateId {
        self.gates.lingers(TRUE, scope.trigger, Bound::exactly(distance))
    }

    fn is_past(&self, literal: Literal) -> bool {
        self.context.survey.is_past[literal.id]
    }

    /// The gate of a past formula.
    fn gate(&mut self, literal: Literal) -> Option<GateId> {
        Some(self.gates.not_if(literal.negated, self.context.values[literal.id]?))
    }

    fn expr(&mut self, literal: Literal) -> ExprId {
        match *self.context.tree.get(literal.id) {
            _ if !literal.negated => literal.id,
            Expr::Prefix(Prefix::Not, _, operand) => operand,
            _ => self.table.prefix(Prefix::Not, literal.id),
        }
    }

    fn text(&mut self, literal: Literal) -> String {
        let expr = self.expr(literal);
        self.table.text(expr)
    }

    fn or(&mut self, first: Option<ExprId>, second: ExprId) -> ExprId {
        match first {
            Some(first) => self.table.infix(Infix::Or, first, second),
            None => second,
        }
    }
}
