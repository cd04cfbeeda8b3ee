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

impl Interest {
    /// Whether somebody waits for this final verdict.
    pub fn includes(self, verdict: Verdict) -> bool {
        match self {
            Self::Both => true,
            Self::Satisfaction => verdict == Verdict::True,
            Self::Violation => verdict == Verdict::False,
        }
    }
}

/// The position of a verdict in [`VERDICT_ORDER`].
pub(crate) const fn group(verdict: Verdict) -> usize {
    match verdict {
        Verdict::PossiblyTrue => 0,
        Verdict::PossiblyConclusive => 1,
        Verdict::PossiblyFalse => 2,
        Verdict::Inconclusive => 3,
        Verdict::True => 4,
        Verdict::False => 5,
    }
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
    /// If runs end: how many undecided states a run may end in. They come first. Every undecided
    /// state is then `PossiblyConclusive`, and beside them there is a `True` and a `False` state.
    pub passing: Option<u32>,
}

impl States {
    /// The number of states.
    #[inline(always)]
    pub const fn count(&self) -> u32 {
        self.ends[group(Verdict::False)]
    }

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

    /// The code just past the last state with this verdict.
    #[inline(always)]
    const fn end_of(&self, verdict: Verdict) -> u32 {
        self.ends[group(verdict)] * self.stride
    }

    /// Whether `state` is sorted after all states with this verdict; constant if none is.
    #[inline(always)]
    const fn is_past(&self, verdict: Verdict, state: StateCode) -> bool {
        self.ends[group(verdict)] != self.count() && state.0 >= self.end_of(verdict)
    }

    /// The verdict of a state.
    #[inline(always)]
    pub const fn verdict(&self, state: StateCode) -> Verdict {
        // From the end, so that a caller's `== False` folds to a single comparison.
        if self.is_past(Verdict::True, state) {
            Verdict::False
        } else if self.is_past(Verdict::Inconclusive, state) {
            Verdict::True
        } else if self.is_past(Verdict::PossiblyFalse, state) {
            Verdict::Inconclusive
        } else if self.is_past(Verdict::PossiblyConclusive, state) {
            Verdict::PossiblyFalse
        } else if self.is_past(Verdict::PossiblyTrue, state) {
            Verdict::PossiblyConclusive
        } else {
            Verdict::PossiblyTrue
        }
    }

    /// Whether the verdict is `True` or `False`.
    #[inline(always)]
    pub const fn is_decided(&self, state: StateCode) -> bool {
        self.is_past(Verdict::Inconclusive, state)
    }

    /// Whether the verdict is `True`, `False` or `Inconclusive`.
    #[inline(always)]
    pub const fn is_sink(&self, state: StateCode) -> bool {
        self.is_past(Verdict::PossiblyFalse, state)
    }

    /// Whether a verdict of interest can still follow: section 5 of the paper.
    #[inline(always)]
    pub const fn matters(&self, interest: Interest, state: StateCode) -> bool {
        let start = match interest {
            Interest::Violation => self.end_of(Verdict::PossiblyTrue),
            Interest::Both | Interest::Satisfaction => 0,
        };
        let end = match interest {
            Interest::Satisfaction => self.end_of(Verdict::PossiblyConclusive),
            Interest::Both | Interest::Violation => self.end_of(Verdict::PossiblyFalse),
        };
        state.0.wrapping_sub(start) < end - start
    }

    /// The state whose verdict is `False`, for a monitor that has one.
    #[inline(always)]
    pub const fn violated(&self) -> StateCode {
        StateCode(self.end_of(Verdict::False) - self.stride)
    }

    /// The state that the end of the run leads to. It is `state` itself if runs do not end.
    #[inline(always)]
    pub const fn after_end(&self, state: StateCode) -> StateCode {
        match self.passing {
            Some(passing) if !self.is_decided(state) => {
                let passes = state.0 < passing * self.stride;
                let verdict = if passes { Verdict::True } else { Verdict::False };
                StateCode(self.end_of(verdict) - self.stride)
            }
            _ => state,
        }
    }

    /// Each state's verdict.
    pub const fn verdicts<const N: usize>(&self) -> [Verdict; N] {
        let mut verdicts = [Verdict::False; N];
        let mut index = 0;
        let mut group = 0;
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
