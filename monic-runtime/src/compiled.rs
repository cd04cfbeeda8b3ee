//! What the macros emit for each monitor, and the stepping that all kinds of holder share.

use crate::report::{Handlers, Origin};
use crate::states::{Interest, StateCode};
use crate::table::Table;
use crate::{Monitor, Report, Verdict, letter};

/// The generated half of a [`Monitor`].
pub trait Compiled: Copy {
    /// The smallest integer that holds a state.
    type Raw: Storage;
    /// A packed input.
    type Letter: AsRef<[u8]> + Copy;

    /// The monitor's type name.
    const NAME: &'static str;
    /// The transitions.
    const TABLE: Table<'static>;
    /// The events' names by letter; or one name for every step; or none.
    const EVENTS: &'static [&'static str];
    /// Whom to tell.
    const HANDLERS: Handlers<()> = Handlers::NONE;
    /// The verdicts that keep an object in a pool.
    const INTEREST: Interest = Interest::Both;
    /// Whether woven code steps this monitor in the build at hand.
    const WOVEN: bool = true;

    /// Wraps a stored state.
    fn from_raw(raw: Self::Raw) -> Self;
    /// The stored state.
    fn into_raw(self) -> Self::Raw;
}

/// An integer that stores a state.
pub trait Storage: Copy {
    /// Keeps the low bits.
    fn narrow(wide: u32) -> Self;
    /// Extends with zeros.
    fn widen(self) -> u32;
}

macro_rules! storage {
    ($($integer:ty),*) => {$(
        impl Storage for $integer {
            #[inline(always)]
            fn narrow(wide: u32) -> Self {
                wide as Self
            }

            #[inline(always)]
            fn widen(self) -> u32 {
                self.into()
            }
        }
    )*};
}
storage!(u8, u16, u32);

#[inline(always)]
pub(crate) fn state_of<M: Compiled>(monitor: M) -> StateCode {
    M::TABLE.decode(monitor.into_raw().widen())
}

#[inline(always)]
pub(crate) fn in_state<M: Compiled>(state: StateCode) -> M {
    M::from_raw(Storage::narrow(state.0))
}

#[inline(always)]
pub(crate) fn advanced<M: Compiled>(monitor: M, letter: M::Letter) -> M {
    let raw = M::TABLE.advance(monitor.into_raw().widen(), letter.as_ref());
    M::from_raw(Storage::narrow(raw))
}

/// Reports the verdict if the step from `before` to `after` is the one that decided it.
#[inline(always)]
#[track_caller]
pub(crate) fn announce<M: Monitor>(before: M, after: M, letter: M::Letter, origin: Origin) {
    let states = M::TABLE.states;
    let heard = origin.woven || M::HANDLERS.any();
    if heard && states.is_decided(state_of(after)) && !states.is_decided(state_of(before)) {
        deliver(after, letter, origin);
    }
}

#[cold]
#[inline(never)]
#[track_caller]
fn deliver<M: Monitor>(monitor: M, letter: M::Letter, origin: Origin) {
    // Naming the two possible verdicts keeps the code for the others out of the program.
    let verdict = if monitor.verdict() == Verdict::True { Verdict::True } else { Verdict::False };
    let report = Report::new::<M>(verdict, letter, origin.location, (), None);
    M::HANDLERS.deliver(&report, origin);
}

pub(crate) fn event_name<M: Compiled>(letter: M::Letter) -> Option<&'static str> {
    letter::clamped(M::EVENTS, letter::number(letter.as_ref()))
}

/// The `Debug` of every monitor.
pub fn debug<M: Monitor>(monitor: &M, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
    f.debug_struct(M::NAME)
        .field("state", &monitor.state())
        .field("verdict", &monitor.verdict())
        .finish()
}
