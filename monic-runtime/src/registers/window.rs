//! Windows that open late: `held S[low..high] seen` with `low` above 0.
//!
//! Each `seen` makes the formula hold for a stretch that lies ahead. The window keeps where the
//! last stretch ends, and the gaps between the stretches, which are few if the window is wide.

use super::time::TimedRecent;

/// In steps, where `GAPS` is [`window_gaps`] of the bounds.
pub type Window<const GAPS: usize> = WindowIn<[Gap; GAPS]>;

/// In time, where `GAPS` is [`window_gaps`] of the bounds.
pub type TimedWindow<const GAPS: usize> = TimedWindowIn<[Gap; GAPS]>;

/// The most gaps that can lie ahead. They end within `low`, with a whole stretch between two.
pub const fn window_gaps(low: u64, high: u64) -> u64 {
    low.div_ceil(high - low + 2)
}

/// The instants from `start` up to but not including `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Gap {
    start: u64,
    end: u64,
}

impl Gap {
    /// What fills new storage.
    pub const EMPTY: Self = Self { start: 0, end: 0 };
}

/// A [`TimedWindow`] in any storage. Its methods are those of [`TimedRecent`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TimedWindowIn<Gaps> {
    /// The same formula without `low`.
    recent: TimedRecent,
    /// A ring of `count` gaps from `first` on, in order. All end before `recent` does.
    gaps: Gaps,
    first: u32,
    count: u32,
}

impl<const GAPS: usize> TimedWindow<GAPS> {
    /// Before any step.
    pub const fn new() -> Self {
        Self::within([Gap::EMPTY; GAPS])
    }
}

impl<const GAPS: usize> Default for TimedWindow<GAPS> {
    fn default() -> Self {
        Self::new()
    }
}

impl<Gaps: AsMut<[Gap]>> TimedWindowIn<Gaps> {
    /// Before any step.
    pub const fn within(gaps: Gaps) -> Self {
        Self { recent: TimedRecent::new(), gaps, first: 0, count: 0 }
    }

    /// Takes a step, and tells whether the formula holds in it.
    #[inline(always)]
    pub fn step(&mut self, held: bool, seen: bool, now: u64, low: u64, high: u64) -> bool {
        self.close_gaps(now);
        self.record(held, seen, now, low, high);
        self.holds(now)
    }

    /// Takes a step, and tells whether the steps before it make the formula hold at its time.
    #[inline(always)]
    pub fn step_exclusive(
        &mut self,
        held: bool,
        seen: bool,
        now: u64,
        low: u64,
        high: u64,
    ) -> bool {
        self.close_gaps(now);
        let holds = self.holds(now);
        self.record(held, seen, now, low, high);
        holds
    }

    /// Whether it is as good as new.
    #[inline(always)]
    pub fn is_idle(&self) -> bool {
        self.recent.is_idle()
    }

    /// The gap that is `ahead` places after the first, which is less than once around.
    #[inline(always)]
    fn gap(&mut self, ahead: u32) -> &mut Gap {
        let position = self.position(ahead);
        let gaps = self.gaps.as_mut();
        // It is in range, and saying so keeps a panic out of the step.
        &mut gaps[(position as usize).min(gaps.len() - 1)]
    }

    #[inline(always)]
    fn position(&mut self, ahead: u32) -> u32 {
        let length = self.gaps.as_mut().len() as u32;
        // With one gap, all of the ring folds away.
        if length == 1 {
            return 0;
        }
        let position = self.first + ahead;
        if position >= length { position - length } else { position }
    }

    #[inline(always)]
    fn close_gaps(&mut self, now: u64) {
        while (self.count != 0) & (now >= self.gap(0).end) {
            self.first = self.position(1);
            self.count -= 1;
        }
    }

    #[inline(always)]
    fn record(&mut self, held: bool, seen: bool, now: u64, low: u64, high: u64) {
        self.count *= u32::from(held);
        let gap = Gap { start: self.recent.until * u64::from(held), end: now.saturating_add(low) };
        if seen & (gap.start < gap.end) {
            debug_assert!((self.count as usize) < self.gaps.as_mut().len());
            *self.gap(self.count) = gap;
            self.count += 1;
        }
        self.recent.step(held, seen, now, high);
    }

    #[inline(always)]
    fn holds(&mut self, now: u64) -> bool {
        let is_in_gap = (self.count != 0) & (now >= self.gap(0).start);
        (now < self.recent.until) & !is_in_gap
    }
}

/// A [`Window`] in any storage: a window in time whose clock counts steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct WindowIn<Gaps> {
    window: TimedWindowIn<Gaps>,
    /// At a step a nanosecond, this lasts for centuries.
    steps: u64,
}

impl<const GAPS: usize> Window<GAPS> {
    /// Before any step.
    pub const fn new() -> Self {
        Self::within([Gap::EMPTY; GAPS])
    }
}

impl<const GAPS: usize> Default for Window<GAPS> {
    fn default() -> Self {
        Self::new()
    }
}

impl<Gaps: AsMut<[Gap]>> WindowIn<Gaps> {
    /// Before any step.
    pub const fn within(gaps: Gaps) -> Self {
        Self { window: TimedWindowIn::within(gaps), steps: 0 }
    }

    /// Takes a step, and tells whether the formula holds in it.
    #[inline(always)]
    pub fn step(&mut self, held: bool, seen: bool, low: u64, high: u64) -> bool {
        self.steps += 1;
        self.window.step(held, seen, self.steps, low, high)
    }

    /// Whether it is as good as new.
    #[inline(always)]
    pub fn is_idle(&self) -> bool {
        self.window.is_idle()
    }
}

#[cfg(test)]
mod tests {
    use super::Window;

    #[test]
    fn counts_steps_past_32_bits() {
        let mut window = Window::<1> { steps: (1 << 32) - 5, ..Window::new() };
        for step in 0..30 {
            assert_eq!(window.step(true, step == 2, 6, 12), (8..=14).contains(&step), "{step}");
        }
    }
}
