//! What a front end must know of a register to declare it and to step it.

use monic_runtime::registers::{self, Gap, delay_words, window_gaps};

use super::GateId;

/// One of the types of `monic_runtime::registers`, with its bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the runtime's types of the same names say it")]
pub enum RegisterKind {
    Previous,
    Since,
    Delay { distance: u64 },
    Recent { high: u32 },
    Distant { low: u32 },
    Window { low: u64, high: u64 },
    Countdown { high: u32 },
    TimedRecent { high: u64 },
    TimedDistant { low: u64 },
    TimedWindow { low: u64, high: u64 },
    Deadline { high: u64 },
}

/// Whether an operator looks at the step in which it is asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Current {
    /// It does.
    Included,
    /// It does not, as when `X` or `Y` stands directly before a timed one. Only timed registers can.
    Excluded,
}

/// A register in its circuit. A step is `register.method(inputs…, now if timed, bounds…)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Register {
    /// Its type and bounds.
    pub kind: RegisterKind,
    /// One gate for a `Previous` or a `Delay`, and otherwise two.
    pub inputs: Vec<GateId>,
    /// Which method steps it.
    pub current: Current,
}

impl Register {
    /// The name of its type.
    pub fn type_name(&self) -> &'static str {
        match self.kind {
            RegisterKind::Previous => "Previous",
            RegisterKind::Since => "Since",
            RegisterKind::Delay { .. } => "Delay",
            RegisterKind::Recent { .. } => "Recent",
            RegisterKind::Distant { .. } => "Distant",
            RegisterKind::Window { .. } => "Window",
            RegisterKind::Countdown { .. } => "Countdown",
            RegisterKind::TimedRecent { .. } => "TimedRecent",
            RegisterKind::TimedDistant { .. } => "TimedDistant",
            RegisterKind::TimedWindow { .. } => "TimedWindow",
            RegisterKind::Deadline { .. } => "Deadline",
        }
    }

    /// The const parameter of its type, if that has one.
    pub fn capacity(&self) -> Option<usize> {
        self.kind.capacity()
    }

    /// The method that takes a step.
    pub fn method(&self) -> &'static str {
        match self.current {
            Current::Included => "step",
            Current::Excluded => "step_exclusive",
        }
    }

    /// The last arguments of that method, in steps or nanoseconds. Their types differ.
    pub fn bounds(&self) -> Vec<u64> {
        use RegisterKind::*;
        match self.kind {
            Previous | Since => vec![],
            Delay { distance } => vec![distance],
            Distant { low } => vec![low.into()],
            Recent { high } | Countdown { high } => vec![high.into()],
            TimedDistant { low } => vec![low],
            TimedRecent { high } | Deadline { high } => vec![high],
            Window { low, high } | TimedWindow { low, high } => vec![low, high],
        }
    }

    /// Whether a step takes the time.
    pub fn is_timed(&self) -> bool {
        use RegisterKind::*;
        matches!(
            self.kind,
            TimedRecent { .. } | TimedDistant { .. } | TimedWindow { .. } | Deadline { .. }
        )
    }

    /// Whether it has `deadline()`.
    pub fn is_deadline(&self) -> bool {
        matches!(self.kind, RegisterKind::Deadline { .. })
    }

    /// The size of its type.
    pub fn bytes(&self) -> usize {
        self.kind.bytes()
    }
}

impl RegisterKind {
    fn capacity(self) -> Option<usize> {
        let capacity = match self {
            Self::Delay { distance } => delay_words(distance),
            Self::Window { low, high } | Self::TimedWindow { low, high } => window_gaps(low, high),
            _ => return None,
        };
        Some(usize::try_from(capacity).unwrap_or(usize::MAX))
    }

    pub(crate) fn bytes(self) -> usize {
        let (fixed, item) = match self {
            Self::Previous => (size_of::<registers::Previous>(), 0),
            Self::Since => (size_of::<registers::Since>(), 0),
            Self::Delay { .. } => (size_of::<registers::Delay<0>>(), size_of::<u64>()),
            Self::Recent { .. } => (size_of::<registers::Recent>(), 0),
            Self::Distant { .. } => (size_of::<registers::Distant>(), 0),
            Self::Window { .. } => (size_of::<registers::Window<0>>(), size_of::<Gap>()),
            Self::Countdown { .. } => (size_of::<registers::Countdown>(), 0),
            Self::TimedRecent { .. } => (size_of::<registers::TimedRecent>(), 0),
            Self::TimedDistant { .. } => (size_of::<registers::TimedDistant>(), 0),
            Self::TimedWindow { .. } => (size_of::<registers::TimedWindow<0>>(), size_of::<Gap>()),
            Self::Deadline { .. } => (size_of::<registers::Deadline>(), 0),
        };
        self.capacity().unwrap_or(0).saturating_mul(item).saturating_add(fixed)
    }
}
