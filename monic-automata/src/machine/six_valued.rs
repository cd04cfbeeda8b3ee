//! Refines a three-valued monitor to six values. Where the paper searches forward from every state,
//! two backward searches do.

use monic_runtime::Verdict;

use super::{Link, Outcome};
use crate::graph::Graph;

pub(super) fn refine(outcomes: &[Outcome], reversed: &Graph) -> Vec<Verdict> {
    let reaching = |value| {
        let decided = (0..outcomes.len()).filter(|&state| outcomes[state] == Some(value));
        reversed.reach(decided.map(|state| Link::state(state).0))
    };
    let (good, bad) = (reaching(true), reaching(false));
    let verdict = |(state, outcome): (usize, &Outcome)| {
        let link = Link::state(state).0 as usize;
        match (outcome, good[link], bad[link]) {
            (Some(true), ..) => Verdict::True,
            (Some(false), ..) => Verdict::False,
            (None, true, false) => Verdict::PossiblyTrue,
            (None, false, true) => Verdict::PossiblyFalse,
            (None, true, true) => Verdict::PossiblyConclusive,
            (None, false, false) => Verdict::Inconclusive,
        }
    };
    outcomes.iter().enumerate().map(verdict).collect()
}
