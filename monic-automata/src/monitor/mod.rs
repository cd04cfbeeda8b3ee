//! A finished monitor, and the questions that the paper asks of it.

mod cover;
mod edges;
mod guards;
mod monitorability;
mod prefixes;

pub use guards::Guard;
pub use prefixes::Witnesses;

use monic_runtime::Verdict;

use crate::alphabet::Alphabet;
use crate::machine::{Minimal, StateId};

/// The minimal six-valued monitor of a specification.
#[derive(Clone, Debug)]
pub struct MinimalMonitor {
    pub(crate) alphabet: Alphabet,
    pub(crate) minimal: Minimal,
}

impl MinimalMonitor {
    /// What can hold in a step.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The state before any step.
    pub fn initial(&self) -> StateId {
        self.minimal.initial
    }

    /// Every state, in order.
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<> {
        self.minimal.machine.states()
    }

    /// Each state's verdict.
    pub fn verdicts(&self) -> &[Verdict] {
        &self.minimal.verdicts
    }

    /// One state's verdict.
    pub fn verdict(&self, state: StateId) -> Verdict {
        self.verdicts()[state]
    }

    /// The number of states with a verdict.
    pub fn count(&self, verdict: Verdict) -> usize {
        self.verdicts().iter().filter(|&&other| other == verdict).count()
    }

    /// Whether one step or more can bring a verdict about, so that its handler is active.
    pub fn can_report(&self, verdict: Verdict) -> bool {
        self.verdict(self.initial()) != verdict && self.verdicts().contains(&verdict)
    }

    /// The state after one step.
    pub fn next(&self, state: StateId, step: &[usize]) -> StateId {
        self.minimal.machine.next(state, |bit| self.alphabet.sets(step, bit))
    }
}
