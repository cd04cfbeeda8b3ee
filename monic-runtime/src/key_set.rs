//! Which keys an event carries. The macros need this without the pools.

/// Some of a pool's keys, a bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeySet(pub u32);

impl KeySet {
    /// Every key, however many there are.
    pub const ALL: Self = Self(u32::MAX);
    /// No key.
    pub const NONE: Self = Self(0);
    /// The most keys that a pool can have.
    pub const CAPACITY: usize = 12;

    /// Whether it has no key.
    #[inline(always)]
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether the key at `position` is in the set.
    #[inline(always)]
    pub const fn has(self, position: usize) -> bool {
        self.0 >> position & 1 == 1
    }
}
