//! A finished monitor, and the questions that the paper asks of it.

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
        StateId(self.minimal.initial as u32)
    }

    /// Each state's verdict.
    pub fn verdicts(&self) -> &[Verdict] {
        &self.minimal.verdicts
    }

    /// One state's verdict.
    pub fn verdict(&self, state: StateId) -> Verdict {
        self.verdicts()[state.index()]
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
        let is_set = |bit: u32| match self.alphabet.is_events() {
            true => step.iter().any(|event| event >> bit & 1 == 1),
            false => step.contains(&(bit as usize)),
        };
        StateId(self.minimal.machine.next(state.index(), is_set) as u32)
    }
}
