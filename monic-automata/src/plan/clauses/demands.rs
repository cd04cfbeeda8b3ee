//! Collects the demands, and joins them so that the table stays small however many they are.

use super::{FALSE, Rewriter, Scope, Source, TRUE};
use crate::alphabet::{ALL_OVER, STILL_AWAITED};
use crate::circuit::{GateId, Obligation};
use crate::syntax::operator::{Infix, Prefix};
use crate::syntax::tree::{Expr, ExprId};

#[derive(Default)]
pub(super) struct Demands {
    of_first_step: Vec<ExprId>,
    /// Of each step, for ever.
    lasting: Vec<ExprId>,
    /// Of each step, until none of the gates beside them holds. From then on they hold anyway.
    ending: Vec<(ExprId, GateId)>,
    owed: Vec<Owed>,
    obligations: Vec<Obligation>,
}

struct Owed {
    /// Holds after the steps with which a run may not end.
    now: GateId,
    /// Holds while such a step can still come.
    busy: GateId,
}

impl Demands {
    /// `formula` must hold in each step. It does in all that follow one without `busy`.
    pub fn of_each_step(&mut self, formula: ExprId, busy: GateId) {
        if busy == TRUE {
            self.lasting.push(formula);
        } else {
            self.ending.push((formula, busy));
        }
    }
}

impl Rewriter<'_, '_> {
    /// Leaves it to the table that `formula` holds in the steps of `scope`.
    pub(super) fn require(&mut self, scope: Scope, formula: ExprId) {
        let formula = self.or(scope.unless, formula);
        match scope.source {
            Source::FirstStep => self.demands.of_first_step.push(formula),
            Source::Operator { gate, .. } if gate == TRUE => {
                self.demands.of_each_step(formula, scope.later)
            }
            Source::Operator { gate, formula: operator, state } => {
                let name = format!("{} {state}", self.text(operator));
                let source = self.table.proposition(name, gate);
                let formula = self.table.infix(Infix::Implies, source, formula);
                self.demands.of_each_step(formula, scope.later);
            }
        }
    }

    /// A run may not end where `now` holds, which is while the register at `keeper` is not idle.
    pub(super) fn owe(&mut self, scope: Scope, now: GateId, keeper: GateId, awaited: String) {
        let busy = self.gates.or(scope.later, now);
        self.demands.owed.push(Owed { now, busy });
        let register = self.gates.register_at(keeper).expect("only a register can keep a debt");
        self.demands.obligations.push(Obligation { register, awaited });
    }

    /// All that was demanded of the formula.
    pub(super) fn finish(mut self) -> (ExprId, Vec<Obligation>) {
        if self.context.settings.finite {
            self.forbid_end_while_owed();
        }
        let Demands { of_first_step: mut conjuncts, lasting, ending, obligations, .. } =
            std::mem::take(&mut self.demands);
        if !lasting.is_empty() {
            let invariant = self.table.all(lasting);
            conjuncts.push(self.table.prefix(Prefix::Always, invariant));
        }
        if !ending.is_empty() {
            let busy = ending.iter().fold(FALSE, |any, &(_, busy)| self.gates.or(any, busy));
            let over = self.gates.not(busy);
            let over = self.table.proposition(ALL_OVER.to_owned(), over);
            let invariant =
                self.table.all(ending.into_iter().map(|(formula, _)| formula).collect());
            conjuncts.push(self.table.infix(Infix::Release, over, invariant));
        }
        (self.table.all(conjuncts), obligations)
    }

    fn forbid_end_while_owed(&mut self) {
        let mut owed = FALSE;
        let mut busy = FALSE;
        for debt in &self.demands.owed {
            owed = self.gates.or(owed, debt.now);
            busy = self.gates.or(busy, debt.busy);
        }
        if owed == FALSE {
            return;
        }
        let owed = self.table.proposition(STILL_AWAITED.to_owned(), owed);
        let anything = self.table.tree.add(Expr::Constant(true));
        let goes_on = self.table.prefix(Prefix::StrongNext, anything);
        let formula = self.table.infix(Infix::Implies, owed, goes_on);
        self.demands.of_each_step(formula, busy);
    }
}
