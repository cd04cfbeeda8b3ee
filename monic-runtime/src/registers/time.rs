//! Registers of one instant.
//!
//! Time is in nanoseconds, up to [`LAST_INSTANT`], and never goes back. Each `step_exclusive` is
//! its `step` with the current step left out, which is what `X` or `Y` before the operator asks.

use core::hint::select_unpredictable as select;
use core::time::Duration;

/// The latest time that a register may be given, some 584 years after the clock's zero.
pub const LAST_INSTANT: u64 = NEVER - 1;

/// Where sums of times saturate.
const NEVER: u64 = u64::MAX;

/// A time as registers take it. It stands still at [`LAST_INSTANT`].
#[inline(always)]
pub fn nanoseconds(time: Duration) -> u64 {
    const PER_SECOND: u64 = 1_000_000_000;
    // Only the very last second needs 128 bits.
    if time.as_secs() < LAST_INSTANT / PER_SECOND {
        return time.as_secs() * PER_SECOND + u64::from(time.subsec_nanos());
    }
    nanoseconds_at_the_limit(time)
}

#[cold]
fn nanoseconds_at_the_limit(time: Duration) -> u64 {
    u64::try_from(time.as_nanos()).unwrap_or(NEVER).min(LAST_INSTANT)
}

/// `held S[..high] seen` in time, for which only the latest `seen` matters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TimedRecent {
    /// The first instant at which it does not hold; or 0 if that has come.
    pub(super) until: u64,
}

impl TimedRecent {
    /// Before any step.
    pub const fn new() -> Self {
        Self { until: 0 }
    }

    /// Takes a step, and tells whether the formula holds in it.
    #[inline(always)]
    pub fn step(&mut self, held: bool, seen: bool, now: u64, high: u64) -> bool {
        let kept = select(held & (now < self.until), self.until, 0);
        self.until = select(seen, now.saturating_add(high + 1), kept);
        !self.is_idle()
    }

    /// Takes a step, and tells whether the steps before it make the formula hold at its time.
    #[inline(always)]
    pub fn step_exclusive(&mut self, held: bool, seen: bool, now: u64, high: u64) -> bool {
        let holds = now < self.until;
        self.step(held, seen, now, high);
        holds
    }

    /// Whether it is as good as new.
    #[inline(always)]
    pub fn is_idle(&self) -> bool {
        self.until == 0
    }
}

/// `held S[low..] seen` in time, for which only the earliest `seen` matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TimedDistant {
    /// The first instant at which it holds; 0 if that has come, and `NEVER` if nothing was seen.
    from: u64,
}

impl TimedDistant {
    /// Before any step.
    pub const fn new() -> Self {
        Self { from: NEVER }
    }

    /// Takes a step, and tells whether the formula holds in it. `low` is not 0.
    #[inline(always)]
    pub fn step(&mut self, held: bool, seen: bool, now: u64, low: u64) -> bool {
        self.from = select(now >= self.from, 0, self.from);
        let kept = select(held, self.from, NEVER);
        self.from = kept.min(select(seen, now.saturating_add(low), NEVER));
        self.from == 0
    }

    /// Takes a step, and tells whether the steps before it make the formula hold at its time.
    #[inline(always)]
    pub fn step_exclusive(&mut self, held: bool, seen: bool, now: u64, low: u64) -> bool {
        let holds = now >= self.from;
        self.step(held, seen, now, low);
        holds
    }

    /// Whether it is as good as new.
    #[inline(always)]
    pub fn is_idle(&self) -> bool {
        self.from == NEVER
    }
}

impl Default for TimedDistant {
    fn default() -> Self {
        Self::new()
    }
}

/// The oldest unanswered trigger of `G(trigger -> F[..high] goal)` in time.
///
/// It does not look whether it is missed: before each step, its owner compares the time with
/// [`Self::deadline`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Deadline {
    /// The last instant at which the goal is in time; or `NEVER` if it is not awaited.
    due: u64,
}

impl Deadline {
    /// Before any step.
    pub const fn new() -> Self {
        Self { due: NEVER }
    }

    /// Takes a step, and tells whether the goal was awaited in it.
    #[inline(always)]
    pub fn step(&mut self, trigger: bool, goal: bool, now: u64, high: u64) -> bool {
        self.start(trigger, now, high);
        self.meet(goal)
    }

    /// Likewise, but a goal does not answer the trigger of its own step.
    #[inline(always)]
    pub fn step_exclusive(&mut self, trigger: bool, goal: bool, now: u64, high: u64) -> bool {
        let was_awaited = self.meet(goal);
        self.start(trigger, now, high);
        was_awaited
    }

    #[inline(always)]
    fn start(&mut self, trigger: bool, now: u64, high: u64) {
        let due = now.min(LAST_INSTANT - high) + high;
        self.due = self.due.min(select(trigger, due, NEVER));
    }

    #[inline(always)]
    fn meet(&mut self, goal: bool) -> bool {
        let was_awaited = self.is_running();
        self.due = select(goal, NEVER, self.due);
        was_awaited
    }

    /// The last instant at which the goal is in time, if it is awaited. A new one is always the
    /// time of the step that started it plus the bound.
    #[inline(always)]
    pub fn deadline(&self) -> Option<u64> {
        if self.is_running() { Some(self.due) } else { None }
    }

    /// Whether the goal is awaited.
    #[inline(always)]
    pub fn is_running(&self) -> bool {
        self.due != NEVER
    }

    /// Whether it is as good as new.
    #[inline(always)]
    pub fn is_idle(&self) -> bool {
        !self.is_running()
    }
}

impl Default for Deadline {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(test)]
mod tests {
    use super::{Deadline, Duration, LAST_INSTANT, nanoseconds};

    #[test]
    fn time_stands_still_at_the_last_instant() {
        assert_eq!(nanoseconds(Duration::new(3, 7)), 3_000_000_007);
        assert_eq!(nanoseconds(Duration::MAX), LAST_INSTANT);
        let mut deadline = Deadline::new();
        deadline.step(true, false, LAST_INSTANT - 1, 50);
        assert_eq!(deadline.deadline(), Some(LAST_INSTANT));
    }
}
