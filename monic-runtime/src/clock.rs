//! The time of a step.

use core::time::Duration;

use crate::compiled::Compiled;
use crate::registers::nanoseconds;

/// What the option `clock` takes.
pub type Clock = fn() -> Duration;

/// The clock of a monitor that names none.
#[cfg(feature = "std")]
pub(crate) const DEFAULT_CLOCK: Option<Clock> = Some(monotonic);
#[cfg(not(feature = "std"))]
pub(crate) const DEFAULT_CLOCK: Option<Clock> = None;

/// The time since the process first asked.
#[cfg(feature = "std")]
fn monotonic() -> Duration {
    static ZERO: std::sync::OnceLock<std::time::Instant> = std::sync::OnceLock::new();
    ZERO.get_or_init(std::time::Instant::now).elapsed()
}

/// Coerces a function or closure, so that a wrong signature is reported at the user's option.
pub const fn clock(clock: Clock) -> Option<Clock> {
    Some(clock)
}

/// A time in nanoseconds, and who told it.
#[derive(Clone, Copy)]
pub enum Moment {
    /// The monitor's clock.
    Read(u64),
    /// The caller, whose times need have nothing to do with that clock.
    Given(u64),
}

impl Moment {
    /// Reads the clock of `M`, unless time does not matter to it.
    #[inline(always)]
    pub(crate) fn now<M: Compiled>() -> Self {
        const {
            assert!(
                !M::IS_TIMED || M::CLOCK.is_some(),
                "without monic's feature `std` there is no default clock: give this monitor the option `clock = …`, or step it with `step_at`"
            );
        }
        Self::read::<M>().unwrap_or(Self::Given(0))
    }

    /// Likewise, but `None` if there is no clock to read.
    #[inline(always)]
    pub(crate) fn read<M: Compiled>() -> Option<Self> {
        match M::CLOCK {
            Some(clock) if M::IS_TIMED => Some(Self::Read(nanoseconds(clock()))),
            _ => None,
        }
    }

    #[inline(always)]
    pub(crate) fn given(time: Duration) -> Self {
        Self::Given(nanoseconds(time))
    }

    #[inline(always)]
    pub(crate) fn nanoseconds(self) -> u64 {
        let (Self::Read(nanoseconds) | Self::Given(nanoseconds)) = self;
        nanoseconds
    }
}
