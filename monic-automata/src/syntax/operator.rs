//! The operators of formulas, and their bounds.

pub(crate) use super::bound::{Bound, Unit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Prefix {
    Not,
    /// `X`, which holds in the last step of a run that ends.
    Next,
    /// `X[!]`, which does not.
    StrongNext,
    Eventually,
    Always,
    Previously,
    WeakPreviously,
    Once,
    Historically,
}

impl Prefix {
    pub fn is_future(self) -> bool {
        matches!(self, Self::Next | Self::StrongNext | Self::Eventually | Self::Always)
    }

    pub fn is_past(self) -> bool {
        self != Self::Not && !self.is_future()
    }

    /// Whether it holds where there is no step for it to speak of.
    pub fn is_weak(self) -> bool {
        matches!(self, Self::Next | Self::Always | Self::WeakPreviously | Self::Historically)
    }

    /// Whether its bound is one number, not a range.
    pub fn is_shift(self) -> bool {
        matches!(self, Self::Next | Self::StrongNext | Self::Previously | Self::WeakPreviously)
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Not => "!",
            Self::Next => "X",
            Self::StrongNext => "X[!]",
            Self::Eventually => "F",
            Self::Always => "G",
            Self::Previously => "Y",
            Self::WeakPreviously => "Z",
            Self::Once => "O",
            Self::Historically => "H",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Infix {
    Implies,
    Iff,
    Xor,
    Or,
    And,
    Until,
    WeakUntil,
    Release,
    StrongRelease,
    Since,
}

/// How tightly an operator holds its operands, from the loosest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Binding {
    Implication,
    Xor,
    Or,
    And,
    Temporal,
    /// Prefix operators, and whatever has no operand.
    Prefix,
}

impl Binding {
    pub const LOOSEST: Self = Self::Implication;

    pub fn tighter(self) -> Self {
        match self {
            Self::Implication => Self::Xor,
            Self::Xor => Self::Or,
            Self::Or => Self::And,
            Self::And => Self::Temporal,
            Self::Temporal | Self::Prefix => Self::Prefix,
        }
    }
}

impl Infix {
    pub fn binding(self) -> Binding {
        match self {
            Self::Implies | Self::Iff => Binding::Implication,
            Self::Xor => Binding::Xor,
            Self::Or => Binding::Or,
            Self::And => Binding::And,
            _ => Binding::Temporal,
        }
    }

    /// Whether a run of it is one flat chain. The others group to the right.
    pub fn chains(self) -> bool {
        matches!(self, Self::Xor | Self::Or | Self::And)
    }

    pub fn is_temporal(self) -> bool {
        self.binding() == Binding::Temporal
    }

    pub fn takes_bound(self) -> bool {
        matches!(self, Self::Until | Self::Release | Self::Since)
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Implies => "->",
            Self::Iff => "<->",
            Self::Xor => "xor",
            Self::Or => "|",
            Self::And => "&",
            Self::Until => "U",
            Self::WeakUntil => "W",
            Self::Release => "R",
            Self::StrongRelease => "M",
            Self::Since => "S",
        }
    }
}
