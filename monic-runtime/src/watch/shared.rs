//! A `Watch`'s states and history, which threads share.

use super::lock::Guarded;
use crate::announce::Transition;
use crate::codes::Codes;
use crate::compiled::{Compiled, stepper};
use crate::history::Call;
use crate::holding::WatchCell;
use crate::rule::Rule;
use crate::states::StateCode;
use crate::stepper::Stepper;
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

impl<Raw, const RULES: usize, H> WatchCell for Watched<Raw, RULES, H>
where
    Raw: HasAtomic<Atomic: AtomicCell + Send + Sync>,
    H: Guarded,
{
    type History = H;

    const NEW: Self = Self { states: [Raw::Atomic::ZERO; RULES], history: H::UNLOCKED };
    const IS_ON: bool = true;

    #[inline(always)]
    fn load<M: Compiled>(&self) -> M {
        let mut state = M::Raw::zeroed(RULES);
        M::each_rule(
            #[inline(always)]
            |rule| {
                state.set_raw(rule.id, self.states[rule.id.0].load() ^ rule.table.states.start().0)
            },
        );
        M::from_raw(state)
    }

    #[inline]
    fn update<M: Compiled>(
        &self,
        next: impl Fn(&Rule, StateCode) -> StateCode,
        step: Option<(&[u8], Call)>,
    ) -> (Transition<M>, Option<H>) {
        let mut history = H::lock(&self.history);
        let mut before = M::Raw::zeroed(RULES);
        let mut after = before;
        for (rule, cell) in M::RULES.iter().zip(&self.states) {
            let start = rule.table.states.start().0;
            let mut stored = cell.load();
            loop {
                let from = StateCode(stored ^ start);
                let to = next(rule, from);
                before.set_raw(rule.id, from.0);
                after.set_raw(rule.id, to.0);
                if to == from {
                    break;
                }
                match cell.replace(stored, to.0 ^ start) {
                    Ok(()) => break,
                    Err(current) => stored = current,
                }
            }
        }
        if let (Some(history), Some((letter, location))) = (&mut history, step) {
            history.record(M::RULES, &before, &after, letter, location);
        }
        let mut for_reports = None;
        if stepper::<M>().decides(&before, &after) {
            for_reports = Some(history.as_deref().cloned().unwrap_or(H::EMPTY));
        }
        (Transition { before: M::from_raw(before), after: M::from_raw(after) }, for_reports)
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
