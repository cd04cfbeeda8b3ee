//! Finds cycles that satisfy any acceptance condition, after Baier et al., *Generic emptiness check
//! for fun and profit*.

use std::collections::HashMap;
use std::hash::Hash;

use crate::graph::Graph;
use crate::id::id;
use crate::limits::{Budget, Limited};
use crate::syntax::automaton::{Acceptance, EdgeSet, Mark};

/// An edge between states of type `S`.
#[derive(Clone, Copy)]
pub(super) struct Arc<'a, S> {
    pub from: S,
    pub to: S,
    pub marks: &'a [Mark],
}

id! {
    /// A state, numbered among those that some arcs touch, which may be few of many.
    struct Touched;
}

/// One state of each strongly connected component that holds an accepting cycle.
pub(super) fn states_on_cycles<S: Copy + Eq + Hash>(
    arcs: &[Arc<S>],
    acceptance: &Acceptance,
    budget: &Budget,
) -> Limited<Vec<S>> {
    let mut states = Vec::new();
    for component in components(arcs, budget)? {
        if accepts(&component, acceptance, budget)? {
            states.push(component[0].from);
        }
    }
    Ok(states)
}

/// The arcs inside each strongly connected component that has any.
fn components<'a, S: Copy + Eq + Hash>(
    arcs: &[Arc<'a, S>],
    budget: &Budget,
) -> Limited<Vec<Vec<Arc<'a, S>>>> {
    budget.spend(4 * arcs.len())?;
    let mut ids = HashMap::new();
    let mut id = |state| {
        let fresh = Touched::new(ids.len());
        *ids.entry(state).or_insert(fresh)
    };
    let ends: Vec<_> = arcs.iter().map(|arc| (id(arc.from), id(arc.to))).collect();
    let mut graph = Graph::new(ids.len(), arcs.len());
    for &(from, to) in &ends {
        graph.add(from, to);
    }
    let components = graph.components();
    let mut inside = vec![Vec::new(); components.count];
    for (&arc, (from, to)) in arcs.iter().zip(ends) {
        if components.of[from] == components.of[to] {
            inside[components.of[from]].push(arc);
        }
    }
    inside.retain(|arcs| !arcs.is_empty());
    Ok(inside)
}

/// Whether a strongly connected set of arcs holds an accepting cycle.
fn accepts<S: Copy + Eq + Hash>(
    component: &[Arc<S>],
    acceptance: &Acceptance,
    budget: &Budget,
) -> Limited<bool> {
    budget.spend(acceptance.size() * (4 + component.len() / 8))?;
    let absent = |set: EdgeSet| !component.iter().any(|arc| set.holds(arc.marks));
    let acceptance = acceptance.assuming(&|atom| match atom {
        Acceptance::Inf(set) if absent(*set) => Some(false),
        Acceptance::Fin(set) if absent(*set) => Some(true),
        _ => None,
    });
    // The cycle through all arcs visits every set that is left.
    let on_all_arcs = acceptance.assuming(&|atom| Some(matches!(atom, Acceptance::Inf(_))));
    if on_all_arcs == Acceptance::constant(true) {
        return Ok(true);
    }
    if let Acceptance::Any(alternatives) = &acceptance {
        for alternative in alternatives {
            if accepts(component, alternative, budget)? {
                return Ok(true);
            }
        }
        return Ok(false);
    }
    let mut avoided = acceptance.required_fins();
    if avoided.is_empty() {
        // Either the cycle visits this set, or it avoids it.
        let Some(set) = acceptance.some_fin() else { return Ok(false) };
        let visiting =
            acceptance.assuming(&|atom| (*atom == Acceptance::Fin(set)).then_some(false));
        if accepts(component, &visiting, budget)? {
            return Ok(true);
        }
        avoided.push(set);
    }
    let rest: Vec<_> = component
        .iter()
        .copied()
        .filter(|arc| !avoided.iter().any(|set| set.holds(arc.marks)))
        .collect();
    Ok(!states_on_cycles(&rest, &acceptance, budget)?.is_empty())
}
