//! The conditions on a monitor's edges, as people read them.

/// A condition on one step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Guard {
    /// The name at this position of the alphabet holds, or does not.
    Literal(usize, bool),
    /// True if empty.
    All(Vec<Guard>),
    /// False if empty.
    Any(Vec<Guard>),
}

impl Guard {
    /// As a formula, given the spelling of names and of `true`.
    pub fn show(&self, name: &impl Fn(usize) -> String, truth: &str) -> String {
        let nested = |part: &Self| match part {
            Self::Any(_) => format!("({})", part.show(name, truth)),
            _ => part.show(name, truth),
        };
        match self {
            Self::Literal(position, holds) => {
                format!("{}{}", if *holds { "" } else { "!" }, name(*position))
            }
            Self::All(parts) if parts.is_empty() => truth.to_owned(),
            Self::All(parts) => parts.iter().map(nested).collect::<Vec<_>>().join(" & "),
            Self::Any(parts) => parts.iter().map(nested).collect::<Vec<_>>().join(" | "),
        }
    }

    pub(super) fn negated(self) -> Self {
        match self {
            Self::Literal(position, holds) => Self::Literal(position, !holds),
            Self::All(parts) => Self::Any(parts.into_iter().map(Self::negated).collect()),
            Self::Any(parts) => Self::All(parts.into_iter().map(Self::negated).collect()),
        }
    }

    pub(super) fn renamed(self, position: &impl Fn(usize) -> usize) -> Self {
        let all = |parts: Vec<Self>| parts.into_iter().map(|part| part.renamed(position)).collect();
        match self {
            Self::Literal(old, holds) => Self::Literal(position(old), holds),
            Self::All(parts) => Self::All(all(parts)),
            Self::Any(parts) => Self::Any(all(parts)),
        }
    }

    pub(super) fn literals(&self) -> usize {
        match self {
            Self::Literal(..) => 1,
            Self::All(parts) | Self::Any(parts) => parts.iter().map(Self::literals).sum(),
        }
    }

    fn first_position(&self) -> Option<usize> {
        match self {
            Self::Literal(position, _) => Some(*position),
            Self::All(parts) | Self::Any(parts) => parts.first()?.first_position(),
        }
    }

    /// The conjunction of `parts`, flattened and in the alphabet's order.
    pub(super) fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Self::All(inner) => flat.extend(inner),
                part => flat.push(part),
            }
        }
        flat.sort_by_key(Self::first_position);
        if flat.len() == 1 { flat.remove(0) } else { Self::All(flat) }
    }

    /// Their disjunction, likewise.
    pub(super) fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::all(parts.into_iter().map(Self::negated)).negated()
    }
}
