//! The inside of a `Watch` whose monitor has memory, which does not fit in atomic integers.

use core::ops::DerefMut;

use crate::announce::Trace;
use crate::call::Call;
use crate::clock::Moment;
use crate::codes::Codes;
use crate::compiled::{Compiled, stepper};
use crate::history::History;
use crate::holding::{News, WatchCell};
use crate::stepper::Stepper;

#[cfg(feature = "std")]
use std::sync::Mutex as Lock;
#[cfg(not(feature = "std"))]
use try_lock::TryLock as Lock;

/// A state of type `Raw` and the history `H`, behind one lock.
pub struct Locked<Raw, H>(Lock<Inner<Raw, H>>);

#[derive(Clone)]
struct Inner<Raw, H> {
    /// `None` before the first step, because making a state is not `const`.
    state: Option<Raw>,
    history: H,
    /// Whether the latest time came from the monitor's clock.
    follows_clock: bool,
}

impl<Raw, H: History<Call>> Inner<Raw, H> {
    const NEW: Self = Self { state: None, history: H::EMPTY, follows_clock: false };
}

impl<Raw, H> Locked<Raw, H> {
    /// A panic in a proposition leaves the tables as they were, so poison means nothing.
    #[cfg(feature = "std")]
    fn lock(&self) -> impl DerefMut<Target = Inner<Raw, H>> {
        self.0.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
    }

    #[cfg(not(feature = "std"))]
    fn lock(&self) -> impl DerefMut<Target = Inner<Raw, H>> {
        loop {
            if let Some(guard) = self.0.try_lock() {
                return guard;
            }
            core::hint::spin_loop();
        }
    }
}

impl<Raw: Codes + Copy, H: History<Call>> Locked<Raw, H> {
    /// Moves the state and the history out, and leaves the initial ones.
    #[cfg(feature = "tracing-layer")]
    pub(crate) fn take(&self) -> Self {
        Self(Lock::new(core::mem::replace(&mut *self.lock(), Inner::NEW)))
    }

    /// Lets time pass to `moment`, if there is one, and then applies `change`.
    #[inline(always)]
    fn update<M: Compiled<Raw = Raw>>(
        &self,
        moment: Option<Moment>,
        change: impl FnOnce(&mut Raw, &mut H, u64),
    ) -> News<M, H> {
        let inner = &mut *self.lock();
        let state = inner.state.get_or_insert_with(|| stepper::<M>().start());
        let (trace, now) = Trace::pass_time(state, moment.map_or(0, Moment::nanoseconds));
        change(state, &mut inner.history, now);
        if let Some(moment) = moment {
            inner.follows_clock = matches!(moment, Moment::Read(_));
        }
        News::new(trace, state, || inner.history.clone())
    }
}

impl<M: Compiled<Raw: Send>, H: History<Call> + Send> WatchCell<M> for Locked<M::Raw, H> {
    type History = H;

    const NEW: Self = Self(Lock::new(Inner::NEW));
    const IS_ON: bool = true;

    fn view<R>(&self, look: impl FnOnce(&M::Raw) -> R) -> R {
        look(self.lock().state.get_or_insert_with(|| stepper::<M>().start()))
    }

    #[inline]
    fn step(
        &self,
        letter: &mut M::Letter,
        recall: impl FnOnce(&mut [u8], &mut M::Raw),
        moment: Moment,
        at: Call,
    ) -> News<M, H> {
        self.update(Some(moment), |state, history, now| {
            recall(letter.as_mut(), state);
            stepper::<M>().take_step(state, letter.as_mut(), now, history, at);
        })
    }

    fn pass_time(&self, moment: Moment) -> News<M, H> {
        self.update(Some(moment), |_, _, _| {})
    }

    fn end(&self) -> News<M, H> {
        // A deadline may have passed since the last step, with nobody looking.
        let follows_clock = self.lock().follows_clock;
        let moment = if follows_clock { Moment::read::<M>() } else { None };
        self.update(moment, |state, _, _| stepper::<M>().finish(state))
    }

    fn reset(&self) {
        *self.lock() = Inner::NEW;
    }
}

impl<Raw: Clone, H: Clone> Clone for Locked<Raw, H> {
    fn clone(&self) -> Self {
        Self(Lock::new(self.lock().clone()))
    }
}
