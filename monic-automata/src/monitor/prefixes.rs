//! Good, bad and ugly prefixes.

use monic_runtime::Verdict;

use super::MinimalMonitor;
use crate::alphabet::Step;
use crate::machine::{PrefixTree, StateId};

/// A shortest prefix of each kind, where there is one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witnesses {
    /// Satisfies the specification, whatever follows.
    pub good: Option<Vec<Step>>,
    /// Violates it, whatever follows.
    pub bad: Option<Vec<Step>>,
    /// Has neither a good nor a bad extension.
    pub ugly: Option<Vec<Step>>,
}

impl MinimalMonitor {
    /// The shortest good, bad and ugly prefix.
    pub fn witnesses(&self) -> Witnesses {
        let tree = PrefixTree::new(&self.minimal.machine, self.minimal.initial);
        let to = |verdict| {
            self.verdicts()
                .iter()
                .position(|&other| other == verdict)
                .map(|state| self.prefix(&tree, state))
        };
        Witnesses {
            good: to(Verdict::True),
            bad: to(Verdict::False),
            ugly: to(Verdict::Inconclusive),
        }
    }

    /// The `count` states nearest to the initial one, each with a shortest prefix that leads to it.
    pub fn nearest_states(&self, count: usize) -> Vec<(StateId, Vec<Step>)> {
        let tree = PrefixTree::new(&self.minimal.machine, self.minimal.initial);
        tree.states
            .iter()
            .take(count)
            .map(|&state| (StateId(state as u32), self.prefix(&tree, state)))
            .collect()
    }

    /// All states in breadth-first order, the initial one first.
    pub fn states_by_distance(&self) -> Vec<StateId> {
        let tree = PrefixTree::new(&self.minimal.machine, self.minimal.initial);
        tree.states.iter().map(|&state| StateId(state as u32)).collect()
    }

    fn prefix(&self, tree: &PrefixTree, state: usize) -> Vec<Step> {
        tree.letters(state).into_iter().map(|bits| self.alphabet.step(bits)).collect()
    }
}
