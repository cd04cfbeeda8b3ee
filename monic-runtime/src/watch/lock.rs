//! The lock under which a `Watch` changes its state and its history together.

use core::ops::DerefMut;

use crate::call::Call;
use crate::history::{History, Trail};

/// A history that threads can share.
pub trait Guarded: History<Call> {
    /// It, behind a lock.
    type Locked: Send + Sync;

    /// An empty history.
    const UNLOCKED: Self::Locked;

    /// Waits for the lock. `None` means that the step must go on without the history.
    fn lock(locked: &Self::Locked) -> Option<impl DerefMut<Target = Self>>;
}

impl Guarded for () {
    type Locked = ();

    const UNLOCKED: () = ();

    #[inline(always)]
    fn lock((): &()) -> Option<impl DerefMut<Target = Self>> {
        None::<&mut ()>
    }
}

#[cfg(feature = "std")]
impl<const N: usize, const RULES: usize> Guarded for [Trail<Call, N, 0>; RULES] {
    type Locked = std::sync::Mutex<Self>;

    #[expect(clippy::declare_interior_mutable_const, reason = "each use is a new lock")]
    const UNLOCKED: Self::Locked = std::sync::Mutex::new(crate::notes::Notes::EMPTY);

    fn lock(locked: &Self::Locked) -> Option<impl DerefMut<Target = Self>> {
        // No code of the user's runs under it.
        Some(locked.lock().unwrap_or_else(std::sync::PoisonError::into_inner))
    }
}

#[cfg(not(feature = "std"))]
impl<const N: usize, const RULES: usize> Guarded for [Trail<Call, N, 0>; RULES] {
    type Locked = try_lock::TryLock<Self>;

    #[expect(clippy::declare_interior_mutable_const, reason = "each use is a new lock")]
    const UNLOCKED: Self::Locked = try_lock::TryLock::new(crate::notes::Notes::EMPTY);

    /// An interrupt would wait for ever for the step that it has interrupted, so this gives up.
    /// Under an operating system there is no such thing, and the holder may have to be woken.
    fn lock(locked: &Self::Locked) -> Option<impl DerefMut<Target = Self>> {
        const ATTEMPTS: u32 = if cfg!(any(unix, windows)) { 1 << 26 } else { 1 << 8 };
        for _ in 0..ATTEMPTS {
            if let Some(guard) = locked.try_lock() {
                return Some(guard);
            }
            core::hint::spin_loop();
        }
        None
    }
}
