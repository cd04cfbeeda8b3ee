//! A report's own copy of a history.

use core::panic::Location;

use crate::call::Call;
use crate::history::Record;
use crate::letter::clamped;
use crate::rule::Words;

/// The most that the option `history` can ask for. Without a heap, a report must have room for it.
pub const MAX_HISTORY: usize = if cfg!(feature = "alloc") { 1024 } else { 16 };

/// With a heap, room for the default history. One more record left the initial state.
const INLINE: usize = 1 + if cfg!(feature = "alloc") { 4 } else { MAX_HISTORY };

#[derive(Clone)]
pub(super) struct Past {
    first: [Option<Record<Call>>; INLINE],
    #[cfg(feature = "alloc")]
    rest: alloc::vec::Vec<Record<Call>>,
}

impl Past {
    pub fn new(mut records: impl Iterator<Item = Record<Call>>) -> Self {
        Self {
            first: core::array::from_fn(|_| records.next()),
            #[cfg(feature = "alloc")]
            rest: records.collect(),
        }
    }

    pub fn records(&self) -> impl Iterator<Item = Record<Call>> + Clone {
        let records = self.first.iter().flatten();
        #[cfg(feature = "alloc")]
        let records = records.chain(&self.rest);
        records.copied()
    }
}

/// A step in the [history](super::Report::history) of a report.
#[derive(Clone, Copy, Debug)]
pub struct PastStep {
    event: Option<&'static str>,
    call: Call,
}

impl PastStep {
    pub(super) fn new(words: &Words<'static>, record: Record<Call>) -> Self {
        Self { event: clamped(words.events, record.letter.event(words)), call: record.at }
    }

    /// The event, variant, method or function; `None` if the step was a set of propositions.
    pub fn event(&self) -> Option<&'static str> {
        self.event
    }

    /// The call that took the step; for a `tracing` call, the one that made the `Layer`.
    pub fn location(&self) -> &'static Location<'static> {
        self.call.location
    }
}
