//! `F` and `U`: something must come, and only the oldest trigger that waits for it matters.

use super::{FALSE, Literal, Rewriter, Scope, TRUE, Until};
use crate::circuit::{Current, GateId, RegisterKind};
use crate::plan::past::count;
use crate::syntax::operator::{Bound, Infix, Prefix};

impl Rewriter<'_, '_> {
    /// `None`, with nothing changed, if it has no bound or its operands look ahead.
    pub(super) fn deadline(&mut self, scope: Scope, until: Until) -> Option<()> {
        let goal = self.gate(until.goal)?;
        if until.bound == Bound::ANY || until.held.is_some_and(|held| !self.is_past(held)) {
            return None;
        }
        let awaited = format!("`{}` {}", self.text(until.goal), until.bound.in_words());
        let scope = self.opening(scope, until, &awaited);
        let Some(high) = until.bound.high else {
            let goal = self.expr(until.goal);
            let open_ended = match until.held {
                Some(held) => {
                    let held = self.expr(held);
                    self.table.infix(Infix::Until, held, goal)
                }
                None => self.table.prefix(Prefix::Eventually, goal),
            };
            self.require(scope, open_ended);
            return Some(());
        };
        let unanswered = match until.current {
            Current::Included => self.gates.and_not(scope.trigger, goal),
            Current::Excluded => scope.trigger,
        };
        // Otherwise the table would not see that `G(beat -> F[..1s] beat)` checks nothing.
        if !self.gates.can_hold(unanswered) {
            return Some(());
        }

        let high = high - until.bound.low;
        let inputs = [scope.trigger, goal];
        let register;
        // Whether the goal is awaited in a step, and whether it still is after it.
        let (before, after);
        if until.bound.is_timed() {
            register = self.gates.register(RegisterKind::Deadline { high }, &inputs, until.current);
            before = register;
            after = self.gates.and_not(before, goal);
        } else {
            let countdown = RegisterKind::Countdown { high: count(high) };
            register = self.gates.register(countdown, &inputs, until.current);
            let lacks_goal = self.gates.not(goal);
            after = self.gates.since(lacks_goal, unanswered, Bound::ANY, Current::Included);
            let carried = self.gates.delay(after, 1);
            before = self.gates.or(scope.trigger, carried);
        }
        let running = match until.current {
            Current::Included => after,
            Current::Excluded => self.gates.or(after, scope.trigger),
        };

        let goal = self.expr(until.goal);
        if until.bound.is_timed() {
            let name = format!("{} is overdue", self.text(until.whole));
            let overdue = self.table.possibility(name);
            let in_time = self.table.prefix(Prefix::Not, overdue);
            let busy = self.gates.or(scope.later, running);
            self.demands.of_each_step(in_time, busy);
        } else {
            let last_chance = self.moved(scope, register, running, until.whole, "is due");
            self.require(last_chance, goal);
        }
        if let Some(held) = until.held {
            let meanwhile = self.moved(scope, before, running, until.whole, "is pending");
            let held = self.expr(held);
            let held_or_goal = self.table.infix(Infix::Or, held, goal);
            self.require(meanwhile, held_or_goal);
        }
        self.owe(scope, running, register, awaited);
        Some(())
    }

    /// The steps in which the window opens. Until then, it takes `held` and more steps.
    fn opening(&mut self, scope: Scope, until: Until, awaited: &str) -> Scope {
        let distance = until.bound.low;
        if distance == 0 {
            return scope;
        }
        let waiting = self.owe_delay(scope, distance, awaited.to_owned());
        if let Some(held) = until.held {
            let meanwhile = self.moved(scope, waiting, waiting, until.whole, "is not open yet");
            let held = self.expr(held);
            self.require(meanwhile, held);
        }
        let opens = self.gates.delay(scope.trigger, distance);
        self.moved(scope, opens, waiting, until.whole, "opens")
    }

    /// A run may not end fewer than `distance` steps after a trigger.
    pub(super) fn owe_steps(&mut self, scope: Scope, formula: Literal, distance: u64) {
        let awaited = format!("a step for `{}`", self.text(formula));
        self.owe_delay(scope, distance, awaited);
    }

    /// Gives the gate that holds while those steps are owed.
    fn owe_delay(&mut self, scope: Scope, distance: u64, awaited: String) -> GateId {
        let waiting = self.waiting(scope, distance);
        if waiting == FALSE {
            return FALSE;
        }
        // A line is busy exactly while a trigger is in it, but a single trigger gets no line.
        let line = self.gates.delay(scope.trigger, distance);
        let has_line = distance == 1 || scope.trigger == TRUE || !self.gates.is_single(line);
        self.owe(scope, waiting, if has_line { line } else { waiting }, awaited);
        waiting
    }
}
