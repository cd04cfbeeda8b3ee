//! How states are numbered, so that every question about one is a comparison with a constant.

use crate::{Monitorability, Verdict};

/// States are sorted by verdict, in this order. It makes the states worth keeping one range under
/// each [`Interest`], and puts the states that are never left at the end.
pub const VERDICT_ORDER: [Verdict; 6] = [
    Verdict::PossiblyTrue,
    Verdict::PossiblyConclusive,
    Verdict::PossiblyFalse,
    Verdict::Inconclusive,
    Verdict::True,
    Verdict::False,
];

/// A state as a table spells it: its index times [`States::stride`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateCode(pub u32);

/// The verdicts that somebody waits for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interest {
    /// `True` and `False`.
    Both,
    /// Only `True`.
    Satisfaction,
    /// Only `False`.
    Violation,
}

/// The states of one monitor.
#[derive(Clone, Copy, Debug)]
pub struct States {
    /// The index of the initial state.
    pub initial: u32,
    /// For each verdict of [`VERDICT_ORDER`], the index just past its last state.
    pub ends: [u32; 6],
    /// The distance between the codes of neighbouring states.
    pub stride: u32,
}

impl States {
    /// The code of the initial state.
    #[inline(always)]
    pub const fn start(&self) -> StateCode {
        StateCode(self.initial * self.stride)
    }

    /// The index of a state.
    #[inline(always)]
    pub const fn index(&self, state: StateCode) -> usize {
        (state.0 / self.stride) as usize
    }

    /// Some state that is never left. Every monitor has one.
    #[inline(always)]
    pub const fn sink(&self) -> StateCode {
        StateCode(self.end(5) - self.stride)
    }

    #[inline(always)]
    const fn end(&self, group: usize) -> u32 {
        self.ends[group] * self.stride
    }

    /// Whether `state` lies in `group` or before it; constant if no later group has a state.
    #[inline(always)]
    const fn within(&self, group: usize, state: StateCode) -> bool {
        self.ends[group] == self.ends[5] || state.0 < self.end(group)
    }

    /// The verdict of a state.
    #[inline(always)]
    pub const fn verdict(&self, state: StateCode) -> Verdict {
        // From the end, so that a caller's `== False` folds to a single comparison.
        let group = if !self.within(4, state) {
            5
        } else if !self.within(3, state) {
            4
        } else if !self.within(2, state) {
            3
        } else if !self.within(1, state) {
            2
        } else if !self.within(0, state) {
            1
        } else {
            0
        };
        VERDICT_ORDER[group]
    }

    /// Whether the verdict is `True` or `False`.
    #[inline(always)]
    pub const fn is_decided(&self, state: StateCode) -> bool {
        !self.within(3, state)
    }

    /// Whether the verdict is `True`, `False` or `Inconclusive`.
    #[inline(always)]
    pub const fn is_sink(&self, state: StateCode) -> bool {
        !self.within(2, state)
    }

    /// Whether a verdict of interest can still follow: section 5 of the paper.
    #[inline(always)]
    pub const fn matters(&self, interest: Interest, state: StateCode) -> bool {
        let (start, end) = match interest {
            Interest::Both => (0, self.end(2)),
            Interest::Satisfaction => (0, self.end(1)),
            Interest::Violation => (self.end(0), self.end(2)),
        };
        state.0.wrapping_sub(start) < end - start
    }

    /// Each state's verdict.
    pub const fn verdicts<const N: usize>(&self) -> [Verdict; N] {
        let mut verdicts = [Verdict::False; N];
        let (mut index, mut group) = (0, 0);
        while index < N {
            while index >= self.ends[group] as usize {
                group += 1;
            }
            verdicts[index] = VERDICT_ORDER[group];
            index += 1;
        }
        verdicts
    }

    /// Each state's class: its weak monitorability, unless its bit in `non_monitorable` is set.
    pub const fn classes<const N: usize>(&self, non_monitorable: &[u8]) -> [Monitorability; N] {
        let verdicts = self.verdicts::<N>();
        let mut classes = [Monitorability::NonMonitorable; N];
        let mut index = 0;
        while index < N {
            let byte = index / 8;
            if byte >= non_monitorable.len() || non_monitorable[byte] >> (index % 8) & 1 == 0 {
                classes[index] = verdicts[index].weak_monitorability();
            }
            index += 1;
        }
        classes
    }
}
