//! Reasoning about acceptance conditions.

use crate::syntax::automaton::{Acceptance, EdgeSet};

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
    pub(super) fn assuming(&self, value: &impl Fn(&Self) -> Option<bool>) -> Self {
        let (Self::All(parts) | Self::Any(parts)) = self else {
            return match value(self) {
                Some(known) => Self::constant(known),
                None => self.clone(),
            };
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
    pub(super) fn required_fins(&self) -> Vec<EdgeSet> {
        match self {
            Self::Fin(set) => vec![*set],
            Self::All(parts) => parts.iter().flat_map(Self::required_fins).collect(),
            Self::Inf(_) | Self::Any(_) => Vec::new(),
        }
    }

    pub(super) fn some_fin(&self) -> Option<EdgeSet> {
        match self {
            Self::Fin(set) => Some(*set),
            Self::All(parts) | Self::Any(parts) => parts.iter().find_map(Self::some_fin),
            Self::Inf(_) => None,
        }
    }

    /// The sets that must each be visited infinitely often, if that is all that it asks.
    pub(super) fn buchi_sets(&self) -> Option<Vec<EdgeSet>> {
        match self {
            Self::Inf(set) => Some(vec![*set]),
            Self::All(parts) => {
                let mut sets = Vec::new();
                for part in parts {
                    sets.extend(part.buchi_sets()?);
                }
                Some(sets)
            }
            // Nothing is accepted, so no state is live and the sets do not matter.
            Self::Any(parts) if parts.is_empty() => Some(Vec::new()),
            Self::Any(_) | Self::Fin(_) => None,
        }
    }
}
