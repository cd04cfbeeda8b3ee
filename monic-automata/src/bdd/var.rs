//! The variables of decision diagrams, and their order.

use crate::id::{id, packed};

id! {
    /// A bit of the letter.
    pub(crate) struct Bit;
}

id! {
    /// Two neighbouring variables for one fact: its value before a step, and its value after.
    pub(crate) struct Pair;
}

/// What holds in one step: the bits that are set, in order.
pub(crate) type Letter = Vec<Bit>;

/// A variable. A smaller one lies nearer to the top: first the bits of the letter, then the pairs.
#[derive(Clone, Copy, Debug, Eq)]
pub(crate) struct Var(pub(super) u32);

packed!(Var);

/// Above the most bits that a letter can have, and even.
const FIRST_PAIR: u32 = 1 << 20;

impl Var {
    /// What the constants test: it lies below every variable.
    pub(super) const BOTTOM: Self = Self(u32::MAX);

    pub fn letter(bit: Bit) -> Self {
        debug_assert!(bit.0 < FIRST_PAIR);
        Self(bit.0)
    }

    #[inline(always)]
    pub fn before(pair: Pair) -> Self {
        Self(FIRST_PAIR + 2 * pair.0)
    }

    #[inline(always)]
    pub fn after(pair: Pair) -> Self {
        Self(FIRST_PAIR + 2 * pair.0 + 1)
    }

    #[inline(always)]
    pub fn is_letter(self) -> bool {
        self.0 < FIRST_PAIR
    }

    #[inline(always)]
    pub fn is_after(self) -> bool {
        self.0 >= FIRST_PAIR && self.0 & 1 == 1
    }

    #[inline(always)]
    pub fn bit(self) -> Bit {
        debug_assert!(self.0 < FIRST_PAIR);
        Bit(self.0)
    }

    /// The pair of a variable that is no bit of the letter.
    #[inline(always)]
    pub fn pair(self) -> Pair {
        Pair((self.0 - FIRST_PAIR) >> 1)
    }

    #[inline(always)]
    pub fn topmost(self, other: Self) -> Self {
        if self.0 < other.0 { self } else { other }
    }
}
