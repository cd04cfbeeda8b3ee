//! The atomic integers in which shared monitors keep their states.

use core::sync::atomic::{AtomicU8, AtomicU16, AtomicU32, Ordering};

use crate::codes::Storage;

/// A stored state that fits in one atomic integer.
#[diagnostic::on_unimplemented(
    message = "this monitor does not fit in the one word of an `AtomicMonitor`",
    label = "it has too many rules, or remembers values or times",
    note = "use `monic::Watch`, which holds any monitor"
)]
pub trait HasAtomic {
    /// That integer.
    type Atomic: AtomicWord;
}

macro_rules! fits {
    ($atomic:ty: $($state:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl HasAtomic for $state {
            type Atomic = $atomic;
        }
    )*};
}
fits!(AtomicU8: u8);
fits!(AtomicU16: u16, [u8; 2]);
fits!(AtomicU32: u32, [u8; 3], [u8; 4], [u16; 2]);
#[cfg(target_has_atomic = "64")]
fits!(core::sync::atomic::AtomicU64: [u8; 5], [u8; 6], [u8; 7], [u8; 8], [u16; 3], [u16; 4], [u32; 2]);

/// The atomic operations on the state of one rule. A model checker can supply its own.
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
    ($($atomic:ty),*) => {$(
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
atomic!(AtomicU8, AtomicU16, AtomicU32);

/// The operations of [`AtomicCell`], on the states of all rules.
pub trait AtomicWord {
    /// A word that holds zero.
    const CLEAR: Self;
    /// Reads the value.
    fn load_word(&self) -> u64;
    /// Writes the value.
    fn store_word(&self, value: u64);
    /// Writes `new` if the value is `old`; otherwise, or spuriously, returns the value.
    fn replace_word(&self, old: u64, new: u64) -> Result<(), u64>;
}

impl<Cell: AtomicCell> AtomicWord for Cell {
    const CLEAR: Self = Self::ZERO;

    #[inline(always)]
    fn load_word(&self) -> u64 {
        self.load().into()
    }

    #[inline(always)]
    fn store_word(&self, value: u64) {
        self.store(value as u32);
    }

    #[inline(always)]
    fn replace_word(&self, old: u64, new: u64) -> Result<(), u64> {
        self.replace(old as u32, new as u32).map_err(u64::from)
    }
}

#[cfg(target_has_atomic = "64")]
impl AtomicWord for core::sync::atomic::AtomicU64 {
    const CLEAR: Self = Self::new(0);

    #[inline(always)]
    fn load_word(&self) -> u64 {
        self.load(Ordering::Acquire)
    }

    #[inline(always)]
    fn store_word(&self, value: u64) {
        self.store(value, Ordering::Release);
    }

    #[inline(always)]
    fn replace_word(&self, old: u64, new: u64) -> Result<(), u64> {
        self.compare_exchange_weak(old, new, Ordering::AcqRel, Ordering::Acquire).map(drop)
    }
}
