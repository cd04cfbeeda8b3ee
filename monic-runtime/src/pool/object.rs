//! One live object of a pool, and what there is to tell of it.

use crate::Verdict;
use crate::codes::Codes;
use crate::decision::{Cause, Decision};
use crate::history::{History, Notes};
use crate::rule::Rule;
use crate::stepper::Stepper;

/// What an event, or the end of the run, did to one object.
pub enum Change<'a, Key, N> {
    /// It took a step, to this verdict. The key is given where the event does not carry all of it.
    Stepped(Option<&'a Key>, Verdict),
    /// One of its rules was decided, or it was refused. The notes have its history.
    Reported(Key, Decision, &'a N),
}

pub(super) struct Object<State, N> {
    pub state: State,
    pub notes: N,
}

impl<State: Codes, N: Notes> Object<State, N> {
    /// An object that has seen no step.
    #[inline(always)]
    pub fn new(stepper: &impl Stepper<State = State>) -> Self {
        Self { state: stepper.start(), notes: N::EMPTY }
    }

    /// Takes a step, and returns the state before it.
    #[inline(always)]
    pub fn advance<At: Copy>(
        &mut self,
        stepper: &impl Stepper<State = State>,
        letter: &[u8],
        at: At,
    ) -> State
    where
        N: History<At>,
    {
        let before = self.state.clone();
        stepper.advance(&mut self.state, letter);
        if N::IS_KEPT && !stepper.same(&before, &self.state) {
            self.notes.record(stepper.rules(), &before, &self.state, letter, at);
        }
        before
    }

    /// Reports each rule that was decided by the step from `before`, or by the end of the run
    /// after it, which led on to `ended`. The key is copied only if there are several.
    #[inline(never)]
    pub fn report<Key: Clone>(
        &self,
        rules: &[Rule],
        key: Key,
        before: &State,
        ended: &State,
        tell: &mut impl FnMut(Change<Key, N>),
    ) {
        let mut pending = None;
        for rule in rules {
            // An only rule may be decided from the start; its object is reported all the same.
            let is_only = rules.len() == 1 && rule.own_verdict(&self.state).is_decided();
            let decision = if is_only || rule.is_decided_by(before, &self.state) {
                Decision::new(rule, before, &self.state, Cause::Step)
            } else if rule.is_decided_by(&self.state, ended) {
                Decision::new(rule, &self.state, ended, Cause::End)
            } else {
                continue;
            };
            if let Some(earlier) = pending.replace(decision) {
                tell(Change::Reported(key.clone(), earlier, &self.notes));
            }
        }
        if let Some(last) = pending {
            tell(Change::Reported(key, last, &self.notes));
        }
    }
}
