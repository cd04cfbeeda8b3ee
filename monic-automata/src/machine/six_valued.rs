//! Refines a three-valued monitor to six values. Where the paper searches forward from every state,
//! two backward searches do.

use monic_runtime::Verdict;

use super::{Link, Outcome, StateId};
use crate::graph::Graph;

/// The states from which a prefix leads into some set.
pub(crate) struct Reaching(Box<[bool]>);

impl Reaching {
    /// Searches the `reversed` machine from those of its `states` that are `in_set`.
    pub fn new(reversed: &Graph<Link>, states: usize, in_set: impl Fn(StateId) -> bool) -> Self {
        Self(reversed.reach(StateId::all(states).filter(|&state| in_set(state)).map(Link::state)))
    }

    #[inline(always)]
    pub fn contains(&self, state: StateId) -> bool {
        self.0[Link::state(state)]
    }
}

pub(super) fn refine(outcomes: &[Outcome], reversed: &Graph<Link>) -> Vec<Verdict> {
    let good = Reaching::new(reversed, outcomes.len(), |state| outcomes[state] == Outcome::Good);
    let bad = Reaching::new(reversed, outcomes.len(), |state| outcomes[state] == Outcome::Bad);
    let verdict = |state| match (outcomes[state], good.contains(state), bad.contains(state)) {
        (Outcome::Good, ..) => Verdict::True,
        (Outcome::Bad, ..) => Verdict::False,
        (Outcome::Open, true, false) => Verdict::PossiblyTrue,
        (Outcome::Open, false, true) => Verdict::PossiblyFalse,
        (Outcome::Open, true, true) => Verdict::PossiblyConclusive,
        (Outcome::Open, false, false) => Verdict::Inconclusive,
    };
    StateId::all(outcomes.len()).map(verdict).collect()
}
