//! Turns decision diagrams into edges with guards.

use std::collections::BTreeMap;

use super::cover::Covers;
use super::{Guard, MinimalMonitor};
use crate::bdd::{Bdd, Bit, Manager};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::{Budget, DEFAULT_MAX_STATES, Limited, with_stack};
use crate::machine::{Link, StateId, Target};

/// What writing an edge costs, in the budget's units.
const EDGE_WORK: usize = 8;

impl MinimalMonitor {
    /// For each state, its successors and the steps that lead to each.
    pub fn edges(&self) -> Result<Vec<Vec<(StateId, Guard)>>> {
        let budget = Budget::for_states(DEFAULT_MAX_STATES);
        let edges = with_stack(self.alphabet.bits(), || {
            let mut bdd = Manager::new(&budget);
            let bits = self.alphabet.variables(&mut bdd);
            let mut writer = Writer { monitor: self, bdd, bits, covers: Covers::default() };
            self.states().map(|state| writer.edges(state)).collect()
        });
        edges.map_err(|_| {
            Diagnostic::new(
                "this monitor's edges and guards are past the limit of what can be written out",
            )
        })
    }

    /// The successors of `state` in order, each with the letters that lead to it, given for each of
    /// the `bits` the letters in which it is set.
    pub(crate) fn moves(
        &self,
        state: StateId,
        bdd: &mut Manager,
        bits: &[Bdd],
    ) -> Limited<Vec<(StateId, Bdd)>> {
        self.moves_from(self.minimal.machine.roots[state], bdd, bits)
    }

    fn moves_from(
        &self,
        link: Link,
        bdd: &mut Manager,
        bits: &[Bdd],
    ) -> Limited<Vec<(StateId, Bdd)>> {
        let machine = &self.minimal.machine;
        // The letters that lead to each target. A node is greater than all that it leads to, so the
        // greatest has all of its letters.
        let mut pending = BTreeMap::from([(link.target(), Bdd::TRUE)]);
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

struct Writer<'a> {
    monitor: &'a MinimalMonitor,
    bdd: Manager<'a>,
    bits: Vec<Bdd>,
    covers: Covers,
}

/// Events that lead to one target under the same condition on their propositions.
struct Alike {
    events: Vec<usize>,
    condition: Guard,
}

impl Writer<'_> {
    fn edges(&mut self, state: StateId) -> Limited<Vec<(StateId, Guard)>> {
        let alphabet = &self.monitor.alphabet;
        if !alphabet.is_events() {
            return self.edges_over_bits(self.monitor.minimal.machine.roots[state]);
        }
        let mut by_target = BTreeMap::<_, Vec<Alike>>::new();
        for event in 0..alphabet.events().len() {
            for (target, guard) in self.edges_over_bits(self.monitor.after_event(state, event))? {
                let condition = guard.renamed(&|bit| {
                    alphabet.proposition_at(event, Bit::new(bit)).expect("no other bit matters")
                });
                let groups = by_target.entry(target).or_default();
                self.bdd.budget().spend(groups.len())?;
                match groups.iter_mut().find(|group| group.condition == condition) {
                    Some(group) => group.events.push(event),
                    None => groups.push(Alike { events: vec![event], condition }),
                }
            }
        }
        let guard = |Alike { events, condition }| {
            if events.len() == alphabet.events().len() {
                return condition;
            }
            let events = events.into_iter().map(|event| Guard::Literal(event, true));
            Guard::all([Guard::any(events), condition])
        };
        let edge =
            |(target, groups): (_, Vec<_>)| (target, Guard::any(groups.into_iter().map(guard)));
        Ok(by_target.into_iter().map(edge).collect())
    }

    /// The literals of its guards are bits of the letter.
    fn edges_over_bits(&mut self, link: Link) -> Limited<Vec<(StateId, Guard)>> {
        let mut edges = Vec::new();
        for (target, letters) in self.monitor.moves_from(link, &mut self.bdd, &self.bits)? {
            edges.push((target, self.covers.guard(&mut self.bdd, letters)?));
        }
        Ok(edges)
    }
}
