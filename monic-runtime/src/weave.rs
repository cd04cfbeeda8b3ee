//! What woven code calls. Method lookup picks the implementation for whatever holds the monitor.

use core::cell::Cell;
use core::panic::Location;

use crate::call::Call;
use crate::clock::Moment;
use crate::handlers::{Caller, Origin};
use crate::monitor::{report_step, step_from, take_step};
use crate::{Input, Monitor};

/// A monitor that can be violated or has a handler, so that stepping it can have an effect.
#[diagnostic::on_unimplemented(
    message = "stepping `{Self}` from here would never report anything",
    label = "no finite run violates this monitor's specification, and it has no handler",
    note = "give the monitor `on_satisfaction = …`, or a deadline such as `F[0..10]` so that it can be violated"
)]
pub trait Weavable {}

/// Holders that step through a shared reference.
pub trait Observe<Event> {
    /// The monitor that is held.
    type Monitor;

    /// Takes a step on behalf of the call at `location`.
    #[track_caller]
    fn __monic_observe(&self, event: Event, location: &'static Location<'static>)
    where
        Self::Monitor: Weavable;
}

/// Holders that need an exclusive reference.
pub trait ObserveMut<Event> {
    /// The monitor that is held.
    type Monitor;

    /// Takes a step on behalf of the call at `location`.
    #[track_caller]
    fn __monic_observe(&mut self, event: Event, location: &'static Location<'static>)
    where
        Self::Monitor: Weavable;
}

/// Takes the place of [`ObserveMut`] behind a shared reference, to say what is wrong.
pub trait ObserveWithoutHolder<Event> {
    /// Cannot be called.
    fn __monic_observe(&self, _: Event, _: &'static Location<'static>)
    where
        Self: StepsWhenShared,
    {
    }
}

impl<T: ObserveMut<Event>, Event> ObserveWithoutHolder<Event> for T {}

/// Nothing implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be stepped through a shared reference",
    label = "a method reaches this field through `&self`, an `Rc` or an `Arc`",
    note = "give the field the type `monic::Watch<{Self}>`, or `AtomicMonitor<{Self}>` or `Cell<{Self}>`; a pool goes in a `monic::SharedPool`",
    note = "or let the method take `&mut self`"
)]
pub trait StepsWhenShared {}

impl Origin {
    /// `None` if woven code is switched off for `M`.
    #[inline(always)]
    pub(crate) fn woven<M: Monitor>(location: &'static Location<'static>) -> Option<Self> {
        if M::WOVEN {
            Some(Self { location: Call::new(location), caller: Caller::Woven })
        } else {
            None
        }
    }
}

impl<M: Monitor, Event: Input<M>> ObserveMut<Event> for M {
    type Monitor = M;

    #[inline(always)]
    fn __monic_observe(&mut self, event: Event, location: &'static Location<'static>) {
        if let Some(origin) = Origin::woven::<M>(location) {
            step_from(self, &event, origin, Moment::now::<M>());
        }
    }
}

impl<M: Monitor, Event: Input<M>> Observe<Event> for Cell<M> {
    type Monitor = M;

    #[inline(always)]
    fn __monic_observe(&self, event: Event, location: &'static Location<'static>) {
        let Some(origin) = Origin::woven::<M>(location) else { return };
        let Some(mut letter) = event.letter() else { return };
        let mut monitor = self.get();
        let trace = take_step(&mut monitor, &event, &mut letter, Moment::now::<M>());
        // Stored before the handler runs, which may panic or step this monitor again.
        self.set(monitor);
        if monitor.view(|state| trace.decides(state)) {
            report_step(trace, monitor.into_raw(), &event, letter, origin, &());
        }
    }
}

#[cfg(target_has_atomic = "32")]
impl<M: Monitor<Raw: crate::word::HasAtomic>, Event: Input<M>> Observe<Event>
    for crate::AtomicMonitor<M>
{
    type Monitor = M;

    #[inline(always)]
    fn __monic_observe(&self, event: Event, location: &'static Location<'static>) {
        let Some(mut origin) = Origin::woven::<M>(location) else { return };
        // With no more than events to speak of, the headline says nearly all.
        let words = &M::RULES[0].words;
        if words.name.is_none() && words.propositions.is_empty() && words.states.is_empty() {
            origin.caller = Caller::WovenTerse;
        }
        self.step_from(&event, origin);
    }
}

#[cfg(target_has_atomic = "32")]
impl<M: Monitor, Event: Input<M>> Observe<Event> for crate::Watch<M> {
    type Monitor = M;

    #[inline(always)]
    fn __monic_observe(&self, event: Event, location: &'static Location<'static>) {
        if let Some(origin) = Origin::woven::<M>(location) {
            self.step_from(&event, origin, Moment::now::<M>());
        }
    }
}

/// Runs a function's body. Being `FnOnce` lets the closure return borrows of what it captures.
#[inline(always)]
pub fn call_body<R>(body: impl FnOnce() -> R) -> R {
    body()
}

/// The step of an annotated function, which has no input type of its own.
pub struct Packed<M: Monitor>(pub M::Letter);

impl<M: Monitor> Input<M> for Packed<M> {
    #[inline(always)]
    fn letter(&self) -> Option<M::Letter> {
        Some(self.0)
    }
}

/// The step of an annotated function or method whose specification has `prev`.
pub struct Recalling<M: Monitor, F> {
    letter: M::Letter,
    recall: F,
}

impl<M: Monitor, F: Fn(&mut [u8], &mut M::Raw)> Recalling<M, F> {
    /// `recall` does the work of `Input::recall`.
    #[inline(always)]
    pub fn new(letter: M::Letter, recall: F) -> Self {
        Self { letter, recall }
    }
}

impl<M: Monitor, F: Fn(&mut [u8], &mut M::Raw)> Input<M> for Recalling<M, F> {
    #[inline(always)]
    fn letter(&self) -> Option<M::Letter> {
        Some(self.letter)
    }

    #[inline(always)]
    fn recall(&self, letter: &mut [u8], state: &mut M::Raw) {
        (self.recall)(letter, state);
    }
}

/// What a bare name in a formula can stand for.
#[diagnostic::on_unimplemented(
    message = "a name in this specification has the type `{Self}`, so it is neither true nor false",
    label = "only a `bool` can stand alone",
    note = "compare it, as in `speed > 0`, or put Rust code in braces, as in `{{queue.is_empty()}}`"
)]
pub trait Proposition {
    /// Its truth.
    fn holds(&self) -> bool;
}

impl Proposition for bool {
    #[inline(always)]
    fn holds(&self) -> bool {
        *self
    }
}

#[diagnostic::do_not_recommend]
impl<T: Proposition> Proposition for &T {
    #[inline(always)]
    fn holds(&self) -> bool {
        T::holds(self)
    }
}
