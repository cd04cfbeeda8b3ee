//! Finds cycles that satisfy any acceptance condition, after Baier et al., *Generic emptiness check
//! for fun and profit*.

use std::collections::HashMap;

use crate::graph::Graph;
use crate::limits::{Budget, Limited};
use crate::syntax::automaton::{Acceptance, EdgeSet};

#[derive(Clone, Copy)]
pub(super) struct Arc<'a> {
    pub from: u32,
    pub to: u32,
    pub marks: &'a [u32],
}

/// One state of each strongly connected component that holds an accepting cycle.
pub(super) fn states_on_cycles(
    arcs: &[Arc],
    acceptance: &Acceptance,
    budget: &Budget,
) -> Limited<Vec<u32>> {
    let mut states = Vec::new();
    for component in components(arcs, budget)? {
        if accepts(&component, acceptance, budget)? {
            states.push(component[0].from);
        }
    }
    Ok(states)
}

/// The arcs inside each strongly connected component that has any.
fn components<'a>(arcs: &[Arc<'a>], budget: &Budget) -> Limited<Vec<Vec<Arc<'a>>>> {
    budget.spend(4 * arcs.len())?;
    let mut numbers = HashMap::new();
    let mut number = |state| {
        let fresh = numbers.len() as u32;
        *numbers.entry(state).or_insert(fresh)
    };
    let ends: Vec<_> = arcs.iter().map(|arc| (number(arc.from), number(arc.to))).collect();
    let mut graph = Graph::new(numbers.len(), arcs.len());
    ends.iter().for_each(|&(from, to)| graph.add(from, to));
    let (component, count) = graph.components();
    let mut inside = vec![Vec::new(); count];
    for (arc, (from, to)) in arcs.iter().zip(ends) {
        if component[from as usize] == component[to as usize] {
            inside[component[from as usize] as usize].push(*arc);
        }
    }
    inside.retain(|arcs| !arcs.is_empty());
    Ok(inside)
}

/// Whether a strongly connected set of arcs holds an accepting cycle.
fn accepts(component: &[Arc], acceptance: &Acceptance, budget: &Budget) -> Limited<bool> {
    budget.spend(acceptance.size() * (4 + component.len() / 8))?;
    let absent = |set: EdgeSet| !component.iter().any(|arc| set.holds(arc.marks));
    let acceptance = acceptance.assuming(&|atom| match atom {
        Acceptance::Inf(set) => absent(*set).then_some(false),
        Acceptance::Fin(set) => absent(*set).then_some(true),
        _ => None,
    });
    // The cycle through all arcs visits every set that is left.
    if acceptance.assuming(&|atom| Some(matches!(atom, Acceptance::Inf(_))))
        == Acceptance::constant(true)
    {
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

impl Acceptance {
    pub(super) fn negated(&self) -> Self {
        match self {
            Self::Inf(set) => Self::Fin(*set),
            Self::Fin(set) => Self::Inf(*set),
            Self::All(parts) => Self::Any(parts.iter().map(Self::negated).collect()),
            Self::Any(parts) => Self::All(parts.iter().map(Self::negated).collect()),
        }
    }

    pub(super) fn size(&self) -> usize {
        match self {
            Self::Inf(_) | Self::Fin(_) => 1,
            Self::All(parts) | Self::Any(parts) => 1 + parts.iter().map(Self::size).sum::<usize>(),
        }
    }

    /// Fills in the `Inf` and `Fin` whose value is known, and flattens.
    fn assuming(&self, value: &impl Fn(&Self) -> Option<bool>) -> Self {
        let (Self::All(parts) | Self::Any(parts)) = self else {
            return value(self).map_or_else(|| self.clone(), Self::constant);
        };
        let is_all = matches!(self, Self::All(_));
        let mut kept = Vec::new();
        for part in parts {
            match part.assuming(value) {
                Self::All(inner) if is_all => kept.extend(inner),
                Self::Any(inner) if !is_all => kept.extend(inner),
                deciding if deciding == Self::constant(!is_all) => return deciding,
                part => kept.push(part),
            }
        }
        match kept.len() {
            1 => kept.remove(0),
            _ if is_all => Self::All(kept),
            _ => Self::Any(kept),
        }
    }

    /// The sets that every accepting cycle avoids.
    fn required_fins(&self) -> Vec<EdgeSet> {
        match self {
            Self::Fin(set) => vec![*set],
            Self::All(parts) => parts.iter().flat_map(Self::required_fins).collect(),
            Self::Inf(_) | Self::Any(_) => Vec::new(),
        }
    }

    fn some_fin(&self) -> Option<EdgeSet> {
        match self {
            Self::Fin(set) => Some(*set),
            Self::All(parts) | Self::Any(parts) => parts.iter().find_map(Self::some_fin),
            Self::Inf(_) => None,
        }
    }
}
