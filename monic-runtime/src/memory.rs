//! What a monitor remembers beside the states of its tables: earlier values, and registers.

use crate::codes::{Codes, RuleId};

/// The state of a monitor that has `prev` or registers.
#[derive(Clone, Copy)]
pub struct WithMemory<C, Memory> {
    /// Where the tables stand.
    pub codes: C,
    /// The rest. Its `Default` is the memory before any step.
    pub memory: Memory,
}

impl<C: Codes, Memory: Clone + Default> Codes for WithMemory<C, Memory> {
    type Position = C::Position;

    #[inline(always)]
    fn zeroed(rules: usize) -> Self {
        Self { codes: C::zeroed(rules), memory: Memory::default() }
    }

    #[inline(always)]
    fn raw(&self, rule: RuleId) -> u32 {
        self.codes.raw(rule)
    }

    #[inline(always)]
    fn set_raw(&mut self, rule: RuleId, raw: u32) {
        self.codes.set_raw(rule, raw);
    }

    #[inline(always)]
    fn position(&self) -> Self::Position {
        self.codes.position()
    }
}

/// The position of one of a rule's obligations in its `Words::obligations`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ObligationId(pub usize);

/// Whether an obligation is open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Due {
    /// Nothing is owed.
    Nothing,
    /// It must be met by this instant, in nanoseconds.
    By(u64),
    /// It must be met, but time alone cannot violate it.
    Untimed,
}

impl Due {
    /// For a register with a deadline, if one is running.
    #[inline(always)]
    pub fn by(deadline: Option<u64>) -> Self {
        deadline.map_or(Self::Nothing, Self::By)
    }

    /// For a register that owes something unless it is idle.
    #[inline(always)]
    pub fn unless(is_idle: bool) -> Self {
        if is_idle { Self::Nothing } else { Self::Untimed }
    }
}

/// What a step did to a rule's registers, as far as its history cares.
#[derive(Clone, Copy, Debug)]
pub struct Stir {
    /// Whether the step is worth keeping even if the table stays in its state.
    pub is_notable: bool,
    /// A bit for each of the first 32 obligations that it started.
    pub started: u32,
}

impl Stir {
    /// Nothing happened.
    pub const NONE: Self = Self { is_notable: false, started: 0 };

    /// Notes what a step did to an obligation.
    #[inline(always)]
    pub fn note(&mut self, obligation: ObligationId, before: Due, after: Due) {
        self.is_notable |= before != after;
        if before != after && after != Due::Nothing && obligation.0 < 32 {
            self.started |= 1 << obligation.0;
        }
    }
}
