//! A finished monitor, and the questions that the paper asks of it.

mod cover;
mod edges;
mod fed;
mod guards;
mod literal;
mod monitorability;
mod prefixes;
mod unknown;

pub use fed::Makeup;
pub use guards::Guard;
pub use prefixes::Witnesses;

use monic_runtime::Verdict;

use crate::alphabet::Alphabet;
use crate::bdd::Bit;
use crate::circuit::Circuit;
use crate::machine::{Link, Minimal, StateId, Target};

/// The minimal six-valued monitor of a specification.
#[derive(Clone, Debug)]
pub struct MinimalMonitor {
    pub(crate) alphabet: Alphabet,
    pub(crate) minimal: Minimal,
    /// For a state machine, the name of each undecided state; otherwise empty.
    pub(crate) state_names: Vec<String>,
    pub(crate) circuit: Option<Circuit>,
}

impl MinimalMonitor {
    /// What can hold in a step.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// What sets some bits of each letter before this table reads it. With one, a verdict can come
    /// later than the earliest step that decides it.
    pub fn circuit(&self) -> Option<&Circuit> {
        self.circuit.as_ref()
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

    /// Whether runs end. Every undecided state is then `PossiblyConclusive`, and beside them there
    /// is a `True` and a `False` state, even if only the end leads there.
    pub fn is_finite(&self) -> bool {
        self.minimal.passing.is_some()
    }

    /// Whether a run that ends in `state` passes. Unless [`Self::is_finite`], only `True` does.
    pub fn passes_at_end(&self, state: StateId) -> bool {
        self.minimal.passes(state)
    }

    /// What a state machine calls an undecided state. A decided one has no name, for it may stand
    /// for several of the machine's states, for a step that had no edge, or for the end.
    pub fn state_name(&self, state: StateId) -> Option<&str> {
        self.state_names.get(state.index()).map(String::as_str)
    }

    /// Whether it matters what the steps of a run are, beyond whether there are any.
    pub(crate) fn depends_on_steps(&self) -> bool {
        // If not, every first step leads to one state, which is never left.
        let roots = &self.minimal.machine.roots;
        match roots[self.initial()].target() {
            Target::State(second) => roots[second].target() != Target::State(second),
            Target::Node(_) => true,
        }
    }

    /// Whether a step or the end can bring a verdict about, so that its handler is active.
    pub fn can_report(&self, verdict: Verdict) -> bool {
        self.verdict(self.initial()) != verdict && self.verdicts().contains(&verdict)
    }

    /// Whether `event` is a violation wherever it comes, so that a good run never has it.
    pub fn forbids(&self, event: usize) -> bool {
        let is_violation = |state| match self.after_event(state, event).target() {
            Target::State(next) => self.verdict(next) == Verdict::False,
            Target::Node(_) => false,
        };
        self.states().all(|state| self.verdict(state) == Verdict::True || is_violation(state))
    }

    /// What is left of the diagram of `state` once the step's event is known.
    pub(crate) fn after_event(&self, state: StateId, event: usize) -> Link {
        let machine = &self.minimal.machine;
        let mut link = machine.roots[state];
        for bit in Bit::all(self.alphabet.event_bits()) {
            let (low, high) = machine.branches(link, bit);
            link = if event >> bit.0 & 1 == 1 { high } else { low };
        }
        link
    }

    /// The state after one step.
    pub fn next(&self, state: StateId, step: &[usize]) -> StateId {
        self.minimal.machine.next(state, |bit| self.alphabet.sets(step, bit))
    }
}
