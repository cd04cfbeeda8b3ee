//! Finds the states of a subset automaton that accept every word.
//!
//! All subsets in one strongly connected component are universal or none is, and none is if the
//! component can be left for one that is not. So only the components that remain need [`safra`].

use super::safra::{self, Buchi};
use crate::bdd::Manager;
use crate::graph::{Component, Graph};
use crate::limits::Limited;
use crate::machine::{Link, Machine, Outcome, PrefixTree, StateId, Target};

/// What is known of one component of the graph of states and diagram nodes.
#[derive(Clone, Default)]
struct Summary {
    states: Vec<StateId>,
    /// The other components that it has an arc to.
    exits: Vec<Component>,
    has_cycle: bool,
}

/// Sets the outcome of every universal state of `subsets`, the subset automaton of `buchi`.
pub(super) fn mark_universal(
    bdd: &mut Manager,
    buchi: &Buchi,
    subsets: &Machine,
    outcomes: &mut [Outcome],
) -> Limited<()> {
    let mut graph = Graph::new(subsets.links(), subsets.links());
    subsets.for_each_arc(|from, to| graph.add(from, to));
    let components = graph.components();
    let mut summaries = vec![Summary::default(); components.count];
    subsets.for_each_arc(|from, to| {
        let summary = &mut summaries[components.of[from]];
        if let Target::State(state) = from.target() {
            summary.states.push(state);
        }
        if components.of[to] == components.of[from] {
            summary.has_cycle = true;
        } else {
            summary.exits.push(components.of[to]);
        }
    });

    let prefixes = PrefixTree::new(subsets, StateId::FIRST);
    let mut universal = vec![false; components.count];
    // Exits have lower numbers, so they are settled first.
    for component in Component::all(components.count) {
        let Summary { states, exits, has_cycle } = &summaries[component];
        let exits_are_universal = exits.iter().all(|&exit| universal[exit]);
        universal[component] = match states.first() {
            Some(&state) if outcomes[state] != Outcome::Open => outcomes[state] == Outcome::Good,
            Some(&state) if exits_are_universal && *has_cycle => {
                let is_inside = |state| components.of[Link::state(state)] == component;
                let region = safra::Region { subsets, is_inside: &is_inside };
                let subset = buchi.after(bdd, &prefixes.letters(state))?;
                !safra::rejects_some_word(bdd, buchi, region, state, &subset)?
            }
            _ => exits_are_universal,
        };
        if universal[component] {
            for &state in states {
                outcomes[state] = Outcome::Good;
            }
        }
    }
    Ok(())
}
