//! A pool's counters.

/// What became of a pool's objects. `created` is always `dropped()` plus the pool's `len()`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Objects started.
    pub created: u64,
    /// Dropped on the verdict `True`.
    pub satisfied: u64,
    /// Dropped on the verdict `False`.
    pub violated: u64,
    /// Dropped because no verdict could follow any more.
    pub inconclusive: u64,
    /// Dropped because only the verdict without a handler could follow.
    pub unhandled: u64,
    /// Dropped while undecided, by a disposal event, `remove` or `clear`.
    pub disposed: u64,
    /// Dropped on returning to the initial state, in a pool without creation events.
    pub idle: u64,
    /// Not started, because the pool was at its limit.
    pub refused: u64,
    /// The most objects that were live at once.
    pub peak: usize,
}

impl Stats {
    /// Adds the counters of a pool's other part. Peaks do not add.
    #[cfg(feature = "std")]
    pub(super) fn add(&mut self, part: Self) {
        self.created += part.created;
        self.satisfied += part.satisfied;
        self.violated += part.violated;
        self.inconclusive += part.inconclusive;
        self.unhandled += part.unhandled;
        self.disposed += part.disposed;
        self.idle += part.idle;
        self.refused += part.refused;
    }

    /// Objects dropped for any reason.
    #[must_use]
    pub const fn dropped(&self) -> u64 {
        self.satisfied
            + self.violated
            + self.inconclusive
            + self.unhandled
            + self.disposed
            + self.idle
    }
}
