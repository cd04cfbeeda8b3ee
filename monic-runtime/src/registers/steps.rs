//! Registers of one bit or one count of steps. None counts the length of the run.

use core::hint::select_unpredictable as select;

/// `Y holds`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Previous {
    held: bool,
}

impl Previous {
    /// Before any step.
    pub const fn new() -> Self {
        Self { held: false }
    }

    /// Takes a step, and tells whether the formula holds in it.
    #[inline(always)]
    pub fn step(&mut self, holds: bool) -> bool {
        core::mem::replace(&mut self.held, holds)
    }

    /// Whether it is as good as new.
    #[inline(always)]
    pub fn is_idle(&self) -> bool {
        !self.held
    }
}

/// `held S seen`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Since {
    holds: bool,
}

impl Since {
    /// Before any step.
    pub const fn new() -> Self {
        Self { holds: false }
    }

    /// Takes a step, and tells whether the formula holds in it.
    #[inline(always)]
    pub fn step(&mut self, held: bool, seen: bool) -> bool {
        self.holds = seen | held & self.holds;
        self.holds
    }

    /// Whether it is as good as new.
    #[inline(always)]
    pub fn is_idle(&self) -> bool {
        !self.holds
    }
}

/// `held S[..high] seen`, for which only the latest `seen` matters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Recent {
    /// The steps that it can still hold for, the latest one included.
    left: u32,
}

impl Recent {
    /// Before any step.
    pub const fn new() -> Self {
        Self { left: 0 }
    }

    /// Takes a step, and tells whether the formula holds in it.
    #[inline(always)]
    pub fn step(&mut self, held: bool, seen: bool, high: u32) -> bool {
        let kept = select(held, self.left.saturating_sub(1), 0);
        self.left = select(seen, high + 1, kept);
        self.left != 0
    }

    /// Whether it is as good as new.
    #[inline(always)]
    pub fn is_idle(&self) -> bool {
        self.left == 0
    }
}

/// `held S[low..] seen`, for which only the earliest `seen` matters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Distant {
    /// One more than the steps until it holds; or 0 if nothing was seen.
    wait: u32,
}

impl Distant {
    /// Before any step.
    pub const fn new() -> Self {
        Self { wait: 0 }
    }

    /// Takes a step, and tells whether the formula holds in it.
    #[inline(always)]
    pub fn step(&mut self, held: bool, seen: bool, low: u32) -> bool {
        let kept = self.wait - u32::from(self.wait > 1);
        self.wait = select(held & (self.wait != 0), kept, select(seen, low + 1, 0));
        self.wait == 1
    }

    /// Whether it is as good as new.
    #[inline(always)]
    pub fn is_idle(&self) -> bool {
        self.wait == 0
    }
}

/// The oldest unanswered trigger of `G(trigger -> F[..high] goal)`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Countdown {
    /// The steps that it has waited; or 0 if the goal is not awaited. Past the bound the rule is
    /// violated, so it does not matter that this wraps.
    waited: u32,
}

impl Countdown {
    /// Before any step.
    pub const fn new() -> Self {
        Self { waited: 0 }
    }

    /// Takes a step, and tells whether it is the last one in which the goal is in time.
    #[inline(always)]
    pub fn step(&mut self, trigger: bool, goal: bool, high: u32) -> bool {
        let is_due = if high == 0 { trigger } else { self.waited == high };
        // One comparison for "running or triggered" keeps the chain from step to step short.
        let waits = self.waited >= u32::from(!trigger);
        self.waited = select(goal, 0, self.waited.wrapping_add(waits.into()));
        is_due
    }

    /// Whether the goal is awaited.
    #[inline(always)]
    pub fn is_running(&self) -> bool {
        self.waited != 0
    }

    /// Whether it is as good as new.
    #[inline(always)]
    pub fn is_idle(&self) -> bool {
        !self.is_running()
    }
}
