//! The paper's six truth values and four monitorability classes.

use core::fmt;

/// What the steps seen so far say about a specification.
///
/// `True` and `False` are final. The other four mean "undecided" and differ in which final
/// verdicts can still follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// ⊤: satisfied, whatever follows (a good prefix).
    True,
    /// ⊥: violated, whatever follows (a bad prefix).
    False,
    /// ∓: undecided; only `True` can follow.
    PossiblyTrue,
    /// ±: undecided; only `False` can follow.
    PossiblyFalse,
    /// +: undecided; either `True` or `False` can follow.
    PossiblyConclusive,
    /// ×: undecided for ever (an ugly prefix).
    Inconclusive,
}

impl Verdict {
    /// Whether it is `True` or `False`.
    #[inline(always)]
    pub(crate) const fn is_decided(self) -> bool {
        matches!(self, Self::True | Self::False)
    }

    /// Which final verdicts are still within reach: the paper's `vtom`.
    #[must_use]
    pub const fn weak_monitorability(self) -> Monitorability {
        match self {
            Self::True | Self::PossiblyTrue => Monitorability::Positive,
            Self::False | Self::PossiblyFalse => Monitorability::Negative,
            Self::PossiblyConclusive => Monitorability::Neutral,
            Self::Inconclusive => Monitorability::NonMonitorable,
        }
    }
}

/// The verdict of two rules side by side: `False` once either is, and `True` once both are.
#[inline(always)]
pub const fn conjunction(a: Verdict, b: Verdict) -> Verdict {
    use Verdict::{False, Inconclusive, PossiblyConclusive, PossiblyFalse, PossiblyTrue, True};
    match (a, b) {
        (False, _) | (_, False) => False,
        (True, other) | (other, True) => other,
        (PossiblyTrue, PossiblyTrue) => PossiblyTrue,
        (PossiblyTrue | PossiblyConclusive, PossiblyTrue | PossiblyConclusive) => {
            PossiblyConclusive
        }
        (PossiblyTrue | Inconclusive, PossiblyTrue | Inconclusive) => Inconclusive,
        _ => PossiblyFalse,
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::True => "true",
            Self::False => "false",
            Self::PossiblyTrue => "possibly true",
            Self::PossiblyFalse => "possibly false",
            Self::PossiblyConclusive => "possibly conclusive",
            Self::Inconclusive => "inconclusive",
        })
    }
}

/// Which final verdicts a specification, or one state of its monitor, can reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Monitorability {
    /// Only satisfaction can be detected.
    Positive,
    /// Only violation can be detected.
    Negative,
    /// Both can be detected.
    Neutral,
    /// After some steps, neither can be detected any more.
    NonMonitorable,
}

impl fmt::Display for Monitorability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Positive => "positive",
            Self::Negative => "negative",
            Self::Neutral => "neutral",
            Self::NonMonitorable => "non-monitorable",
        })
    }
}
