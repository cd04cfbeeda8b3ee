//! The two semantics of a formula.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Runs {
    /// The paper's: every run goes on for ever.
    Endless,
    /// Every run ends. Terms speak only of runs with a step, so the empty one is judged apart.
    Finite { empty_passes: bool },
}

impl Runs {
    /// For a formula that has `empty_value(v)` on the empty run, where this one has `v`.
    pub fn map(self, empty_value: fn(bool) -> bool) -> Self {
        match self {
            Self::Endless => Self::Endless,
            Self::Finite { empty_passes } => {
                Self::Finite { empty_passes: empty_value(empty_passes) }
            }
        }
    }
}
