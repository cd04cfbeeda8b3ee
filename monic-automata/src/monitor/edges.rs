//! Turns decision diagrams into edges with guards.

use std::collections::BTreeMap;

use super::cover::Covers;
use super::{Guard, MinimalMonitor};
use crate::bdd::{Bdd, Manager};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::{Budget, DEFAULT_MAX_STATES, Limited, with_stack};
use crate::machine::{StateId, Target};

/// What writing an edge costs, in the budget's units.
const EDGE_WORK: usize = 8;

impl MinimalMonitor {
    /// For each state, its successors and the steps that lead to each.
    pub fn edges(&self) -> Result<Vec<Vec<(StateId, Guard)>>> {
        let budget = Budget::for_states(DEFAULT_MAX_STATES);
        let edges = with_stack(self.alphabet.bits(), || {
            if self.alphabet.is_events() {
                return self.states().map(|state| self.event_edges(state, &budget)).collect();
            }
            let mut bdd = Manager::new(&budget);
            let mut covers = Covers::default();
            let bits = self.alphabet.variables(&mut bdd);
            let mut all = Vec::new();
            for state in self.states() {
                let mut edges = Vec::new();
                for (target, letters) in self.moves(state, &mut bdd, &bits)? {
                    edges.push((target, covers.guard(&mut bdd, letters)?));
                }
                all.push(edges);
            }
            Ok(all)
        });
        edges.map_err(|_| {
            Diagnostic::new(
                "this monitor's edges and guards are past the limit of what can be written out",
            )
        })
    }

    fn event_edges(&self, state: StateId, budget: &Budget) -> Limited<Vec<(StateId, Guard)>> {
        let events = self.alphabet.names().len();
        budget.spend(EDGE_WORK * events)?;
        let mut by_target = BTreeMap::<_, Vec<_>>::new();
        for event in 0..events {
            let target = self.next(state, &[event]);
            by_target.entry(target).or_default().push(Guard::Literal(event, true));
        }
        let guard = |some: Vec<_>| {
            if some.len() == events { Guard::All(Vec::new()) } else { Guard::any(some) }
        };
        Ok(by_target.into_iter().map(|(target, events)| (target, guard(events))).collect())
    }

    /// The successors of `state` in order, each with the letters that lead to it, given for each of
    /// the `bits` the letters in which it is set.
    pub(crate) fn moves(
        &self,
        state: StateId,
        bdd: &mut Manager,
        bits: &[Bdd],
    ) -> Limited<Vec<(StateId, Bdd)>> {
        let machine = &self.minimal.machine;
        // The letters that lead to each target. A node is greater than all that it leads to, so the
        // greatest has all of its letters.
        let mut pending = BTreeMap::from([(machine.roots[state].target(), Bdd::TRUE)]);
        let mut moves = Vec::new();
        while let Some((target, letters)) = pending.pop_last() {
            bdd.budget().spend(EDGE_WORK)?;
            match target {
                Target::State(successor) => moves.push((successor, letters)),
                Target::Node(node) => {
                    let node = machine.nodes[node];
                    let is_set = bits[node.bit];
                    for (branch, condition) in [(node.low, !is_set), (node.high, is_set)] {
                        let more = bdd.and(letters, condition);
                        let known = pending.entry(branch.target()).or_insert(Bdd::FALSE);
                        *known = bdd.or(*known, more);
                    }
                }
            }
        }
        moves.reverse();
        bdd.checked(moves)
    }
}
