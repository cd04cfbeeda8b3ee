//! What a construction knows of each state, and the verdicts that follow from it.

use monic_runtime::__private::VERDICT_ORDER;
use monic_runtime::Verdict;

use super::{Link, Machine, Outcome, Reaching, StateId, six_valued};
use crate::graph::Graph;

/// Something for each state of a machine.
pub(crate) enum Judgement {
    /// Runs go on for ever. What the prefixes that lead to the state settle.
    Endless(Vec<Outcome>),
    /// Runs end. Whether one that ends in the state passes.
    Finite(Vec<bool>),
}

/// A six-valued monitor that may have more states than it needs.
pub(super) struct Judged {
    pub machine: Machine,
    pub reversed: Graph<Link>,
    pub verdicts: Vec<Verdict>,
    /// If runs end: for each state, whether a run may end in it.
    pub passes: Option<Vec<bool>>,
}

impl Judged {
    pub fn new(machine: Machine, judgement: Judgement) -> Self {
        match judgement {
            Judgement::Endless(outcomes) => {
                debug_assert_eq!(outcomes.len(), machine.roots.len());
                let reversed = machine.reversed();
                let verdicts = six_valued::refine(&outcomes, &reversed);
                Self { machine, reversed, verdicts, passes: None }
            }
            Judgement::Finite(passes) => Self::finite(machine, passes),
        }
    }

    /// A state is decided if all runs through it end alike. Otherwise either verdict can follow.
    fn finite(mut machine: Machine, mut passes: Vec<bool>) -> Self {
        debug_assert_eq!(passes.len(), machine.roots.len());
        // The end of a run needs both verdicts to move to, even if no step leads there.
        for value in [true, false] {
            machine.roots.push(Link::state(StateId::new(passes.len())));
            passes.push(value);
        }
        let reversed = machine.reversed();
        let can_pass = Reaching::new(&reversed, passes.len(), |state| passes[state]);
        let can_fail = Reaching::new(&reversed, passes.len(), |state| !passes[state]);
        let verdict = |state| match (can_pass.contains(state), can_fail.contains(state)) {
            (true, true) => Verdict::PossiblyConclusive,
            (true, false) => Verdict::True,
            (false, _) => Verdict::False,
        };
        let verdicts = machine.states().map(verdict).collect();
        Self { machine, reversed, verdicts, passes: Some(passes) }
    }

    /// Whether the verdict of a state never changes. All states with such a verdict are alike.
    pub fn is_sink(&self, state: StateId) -> bool {
        matches!(self.verdicts[state], Verdict::True | Verdict::False | Verdict::Inconclusive)
    }

    /// The states that look alike before another step, in the order that the runtime needs: by
    /// verdict, and those in which a run may end first.
    pub fn groups(&self) -> Vec<Vec<StateId>> {
        let mut groups = Vec::with_capacity(VERDICT_ORDER.len());
        for verdict in VERDICT_ORDER {
            let states = self.machine.states().filter(|&state| self.verdicts[state] == verdict);
            match &self.passes {
                Some(passes) if verdict == Verdict::PossiblyConclusive => {
                    let (passing, failing) = states.partition(|&state| passes[state]);
                    groups.extend([passing, failing]);
                }
                _ => groups.push(states.collect()),
            }
        }
        groups
    }
}
