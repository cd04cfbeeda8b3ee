//! The outcomes of a machine whose runs are judged by whether they reach one state.

use super::{Link, Machine, Outcome, StateId, Target};

impl Machine {
    /// Each state's outcome, if an endless run has the truth value `value` exactly if it reaches
    /// `sink`. A state has that value if every path from it does, and the other if none does.
    pub fn outcomes_by_sink(&self, sink: Option<StateId>, value: bool) -> Vec<Outcome> {
        let Some(sink) = sink.map(Link::state) else {
            return vec![Outcome::settled(!value); self.roots.len()];
        };
        let reversed = self.reversed();
        let can_reach = reversed.reach([sink]);
        // A state must reach the sink once its diagram must, and a node once both branches must.
        let mut doomed_arcs = vec![0u8; self.links()];
        doomed_arcs[sink] = 1;
        let mut pending = vec![sink];
        while let Some(link) = pending.pop() {
            for parent in reversed.targets(link) {
                let arcs = match parent.target() {
                    Target::State(_) => 1,
                    Target::Node(_) => 2,
                };
                doomed_arcs[parent] += 1;
                if doomed_arcs[parent] == arcs {
                    pending.push(parent);
                }
            }
        }
        let outcome = |state: Link| {
            if doomed_arcs[state] > 0 {
                Outcome::settled(value)
            } else if can_reach[state] {
                Outcome::Open
            } else {
                Outcome::settled(!value)
            }
        };
        self.states().map(Link::state).map(outcome).collect()
    }
}
