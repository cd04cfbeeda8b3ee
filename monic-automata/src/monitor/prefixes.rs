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
    /// If runs end: a whole run that passes. It may have no steps.
    pub passing: Option<Vec<Step>>,
    /// Likewise, one that fails.
    pub failing: Option<Vec<Step>>,
}

impl MinimalMonitor {
    /// The shortest prefix of each kind.
    pub fn witnesses(&self) -> Witnesses {
        let tree = self.prefix_tree();
        let to = |verdict| self.shortest(&tree, |state| self.verdict(state) == verdict);
        let ending = |passes: bool| {
            self.shortest(&tree, |state| self.is_finite() && self.passes_at_end(state) == passes)
        };
        Witnesses {
            good: to(Verdict::True),
            bad: to(Verdict::False),
            ugly: to(Verdict::Inconclusive),
            passing: ending(true),
            failing: ending(false),
        }
    }

    /// The `count` states nearest to the initial one, each with a shortest prefix that leads to it.
    pub fn nearest_states(&self, count: usize) -> Vec<(StateId, Vec<Step>)> {
        let tree = self.prefix_tree();
        tree.states.iter().take(count).map(|&state| (state, self.prefix(&tree, state))).collect()
    }

    /// The states that steps lead to, in breadth-first order from the initial one. That is all of
    /// them, but for a verdict that only the end of a run brings about.
    pub fn states_by_distance(&self) -> Vec<StateId> {
        self.prefix_tree().states
    }

    fn prefix_tree(&self) -> PrefixTree<'_> {
        PrefixTree::new(&self.minimal.machine, self.minimal.initial)
    }

    /// A shortest prefix that leads to a `wanted` state.
    fn shortest(&self, tree: &PrefixTree, wanted: impl Fn(StateId) -> bool) -> Option<Vec<Step>> {
        let &state = tree.states.iter().find(|&&state| wanted(state))?;
        Some(self.prefix(tree, state))
    }

    fn prefix(&self, tree: &PrefixTree, state: StateId) -> Vec<Step> {
        tree.letters(state).iter().map(|letter| self.alphabet.step(letter)).collect()
    }
}
