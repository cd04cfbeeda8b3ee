//! A `Watch`'s states and history, which threads share.

use super::lock::Guarded;
use crate::announce::Trace;
use crate::call::Call;
use crate::clock::Moment;
use crate::codes::Codes;
use crate::compiled::Compiled;
use crate::history::Record;
use crate::holding::{News, WatchCell};
use crate::memory::Stir;
use crate::rule::Rule;
use crate::states::StateCode;
use crate::word::{AtomicCell, HasAtomic};

/// The inside of a `Watch`, for so many rules with states of type `Raw` and the history `H`.
///
/// Each rule moves by its own compare-and-swap, so no step is lost with or without the lock. The
/// lock only puts the history in the order of the steps.
pub struct Watched<Raw: HasAtomic, const RULES: usize, H: Guarded> {
    /// Each rule's state XOR its initial one, so that a new cell is all zeros.
    states: [Raw::Atomic; RULES],
    history: H::Locked,
}

impl<Raw: HasAtomic<Atomic: AtomicCell>, const RULES: usize, H: Guarded> Watched<Raw, RULES, H> {
    /// Moves each rule to its `next` state. For a step, `step` has its letter and place.
    #[inline(always)]
    fn update<M: Compiled>(
        &self,
        next: impl Fn(&Rule, StateCode) -> StateCode,
        step: Option<(&[u8], Call)>,
    ) -> News<M, H> {
        let mut history = H::lock(&self.history);
        let mut before = M::Raw::zeroed(RULES);
        let mut after = before;
        for (rule, cell) in M::RULES.iter().zip(&self.states) {
            let (from, to) = Self::move_rule(rule, cell, &next);
            before.set_raw(rule.id, from.0);
            after.set_raw(rule.id, to.0);
            if let (Some(history), Some((letter, at))) = (&mut history, step)
                && to != from
            {
                history.push(rule, from, Record::new(rule, letter, to, at), Stir::NONE);
            }
        }
        News::new(Trace::from(&before), &after, || history.as_deref().cloned().unwrap_or(H::EMPTY))
    }

    /// Returns the states before and after.
    #[inline(always)]
    fn move_rule(
        rule: &Rule,
        cell: &Raw::Atomic,
        next: impl Fn(&Rule, StateCode) -> StateCode,
    ) -> (StateCode, StateCode) {
        let start = rule.table.states.start().0;
        let mut stored = cell.load();
        loop {
            let from = StateCode(stored ^ start);
            let to = next(rule, from);
            if to == from {
                return (from, to);
            }
            match cell.replace(stored, to.0 ^ start) {
                Ok(()) => return (from, to),
                Err(current) => stored = current,
            }
        }
    }
}

impl<M: Compiled, Raw, const RULES: usize, H> WatchCell<M> for Watched<Raw, RULES, H>
where
    Raw: HasAtomic<Atomic: AtomicCell + Send + Sync>,
    H: Guarded,
{
    type History = H;

    const NEW: Self = Self { states: [Raw::Atomic::ZERO; RULES], history: H::UNLOCKED };
    const IS_ON: bool = true;

    #[inline(always)]
    fn view<R>(&self, look: impl FnOnce(&M::Raw) -> R) -> R {
        let mut state = M::Raw::zeroed(RULES);
        M::each_rule(
            #[inline(always)]
            |rule| {
                state.set_raw(rule.id, self.states[rule.id.0].load() ^ rule.table.states.start().0)
            },
        );
        look(&state)
    }

    #[inline(always)]
    fn step(
        &self,
        letter: &mut M::Letter,
        _: impl FnOnce(&mut [u8], &mut M::Raw),
        _: Moment,
        at: Call,
    ) -> News<M, H> {
        let letter = letter.as_ref();
        self.update(|rule, state| rule.table.next(state, rule.letter(letter)), Some((letter, at)))
    }

    fn end(&self) -> News<M, H> {
        self.update(|rule, state| rule.table.states.after_end(state), None)
    }

    fn reset(&self) {
        let history = H::lock(&self.history);
        for cell in &self.states {
            cell.store(0);
        }
        if let Some(mut history) = history {
            *history = H::EMPTY;
        }
    }
}

impl<Raw: HasAtomic<Atomic: AtomicCell>, const RULES: usize, H: Guarded> Clone
    for Watched<Raw, RULES, H>
{
    fn clone(&self) -> Self {
        let copy = Self { states: [Raw::Atomic::ZERO; RULES], history: H::UNLOCKED };
        let history = H::lock(&self.history);
        for (ours, theirs) in self.states.iter().zip(&copy.states) {
            theirs.store(ours.load());
        }
        if let (Some(ours), Some(mut theirs)) = (history, H::lock(&copy.history)) {
            theirs.clone_from(&ours);
        }
        copy
    }
}
