//! A monitor that threads share without a lock.

use core::fmt;
use core::marker::PhantomData;
use core::sync::atomic::{AtomicU8, AtomicU16, AtomicU32, Ordering};

use crate::codes::{Codes, RuleId, Storage};
use crate::compiled::advanced;
use crate::handlers::Origin;
use crate::monitor::announce;
use crate::{Input, Monitor, Verdict};

/// A monitor that steps through a shared reference, from any thread. It is lock-free and has the
/// size of `M`.
///
/// Racing steps take effect one after another, and exactly one of them reports the verdict.
/// It needs a target with compare-and-swap.
pub struct AtomicMonitor<M: Monitor<Raw: HasAtomic>> {
    /// The state XOR the initial state, so that `new` needs only a constant zero.
    cell: <M::Raw as HasAtomic>::Atomic,
    monitor: PhantomData<M>,
}

impl<M: Monitor<Raw: HasAtomic>> AtomicMonitor<M> {
    /// A monitor that has seen no step.
    #[must_use]
    pub const fn new() -> Self {
        Self { cell: AtomicCell::ZERO, monitor: PhantomData }
    }

    /// Takes one step and returns the new verdict. The step that decides calls the handler.
    #[inline]
    #[track_caller]
    pub fn step(&self, input: impl Input<M>) -> Verdict {
        self.step_from(&input, Origin::direct()).verdict()
    }

    /// The verdict on the steps so far.
    #[inline]
    pub fn verdict(&self) -> Verdict {
        self.get().verdict()
    }

    /// A copy of the monitor as it is now.
    #[inline]
    pub fn get(&self) -> M {
        Self::unpack(self.cell.load())
    }

    /// Forgets all steps.
    #[inline]
    pub fn reset(&self) {
        self.cell.store(0);
    }

    /// The value of the cell for a monitor.
    #[inline(always)]
    fn pack(monitor: M) -> u32 {
        M::RULES[0].code(&monitor.into_raw()).0 ^ M::TABLE.states.start().0
    }

    #[inline(always)]
    fn unpack(stored: u32) -> M {
        let mut state = M::Raw::zeroed(1);
        state.set(RuleId(0), stored ^ M::TABLE.states.start().0);
        M::from_raw(state)
    }

    #[inline(always)]
    #[track_caller]
    pub(crate) fn step_from(&self, input: &impl Input<M>, origin: Origin) -> M {
        let Some(letter) = input.letter() else { return self.get() };
        let mut stored = self.cell.load();
        loop {
            let before = Self::unpack(stored);
            let after = advanced(before, letter);
            // Most steps keep the state; not writing leaves the cache line shared.
            if Self::pack(after) == stored {
                return after;
            }
            match self.cell.replace(stored, Self::pack(after)) {
                Ok(()) => {
                    announce(before, after, input, letter, origin);
                    return after;
                }
                Err(current) => stored = current,
            }
        }
    }
}

impl<M: Monitor<Raw: HasAtomic>> Default for AtomicMonitor<M> {
    fn default() -> Self {
        Self::new()
    }
}

/// The copy starts in the same state and goes its own way.
impl<M: Monitor<Raw: HasAtomic>> Clone for AtomicMonitor<M> {
    fn clone(&self) -> Self {
        let copy = Self::new();
        copy.cell.store(self.cell.load());
        copy
    }
}

/// By state, so that a type that holds one can derive it.
impl<M: Monitor<Raw: HasAtomic>> PartialEq for AtomicMonitor<M> {
    fn eq(&self, other: &Self) -> bool {
        self.cell.load() == other.cell.load()
    }
}

impl<M: Monitor<Raw: HasAtomic>> Eq for AtomicMonitor<M> {}

impl<M: Monitor<Raw: HasAtomic>> fmt::Debug for AtomicMonitor<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple(M::NAME).field(&self.verdict()).finish()
    }
}

/// An integer with an atomic counterpart.
pub trait HasAtomic {
    /// The counterpart.
    type Atomic: AtomicCell;
}

/// The atomic operations that stepping needs. A model checker can supply its own.
pub trait AtomicCell {
    /// A cell that holds zero.
    const ZERO: Self;
    /// Reads the value.
    fn load(&self) -> u32;
    /// Writes the value.
    fn store(&self, value: u32);
    /// Writes `new` if the value is `old`; otherwise, or spuriously, returns the value.
    fn replace(&self, old: u32, new: u32) -> Result<(), u32>;
}

macro_rules! atomic {
    ($($integer:ty => $atomic:ty),*) => {$(
        impl HasAtomic for $integer {
            type Atomic = $atomic;
        }

        impl AtomicCell for $atomic {
            const ZERO: Self = Self::new(0);

            #[inline(always)]
            fn load(&self) -> u32 {
                self.load(Ordering::Acquire).widen()
            }

            #[inline(always)]
            fn store(&self, value: u32) {
                self.store(Storage::narrow(value), Ordering::Release);
            }

            #[inline(always)]
            fn replace(&self, old: u32, new: u32) -> Result<(), u32> {
                let old = Storage::narrow(old);
                let new = Storage::narrow(new);
                self.compare_exchange_weak(old, new, Ordering::AcqRel, Ordering::Acquire)
                    .map(drop)
                    .map_err(Storage::widen)
            }
        }
    )*};
}
atomic!(u8 => AtomicU8, u16 => AtomicU16, u32 => AtomicU32);
