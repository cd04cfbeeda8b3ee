//! What the macros emit for each monitor, and the stepping that all kinds of holder share.

use core::fmt;
use core::panic::Location;

use crate::handlers::{Handlers, Origin};
use crate::report::ShowKey;
use crate::states::{Interest, StateCode};
use crate::table::Table;
use crate::{Report, Verdict, letter};

/// The generated half of a `Monitor`.
pub trait Compiled: Copy {
    /// The smallest integer that holds a state.
    type Raw: Storage;
    /// A packed input.
    type Letter: AsRef<[u8]> + Copy;

    /// The monitor's type name.
    const NAME: &'static str;
    /// The specification.
    const SOURCE: &'static str;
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
pub(crate) fn announce<M: Compiled>(before: M, after: M, letter: M::Letter, origin: Origin) {
    let states = M::TABLE.states;
    let heard = origin.woven || M::HANDLERS.any();
    if heard && states.is_decided(state_of(after)) && !states.is_decided(state_of(before)) {
        deliver(after, letter, origin);
    }
}

#[cold]
#[inline(never)]
#[track_caller]
fn deliver<M: Compiled>(monitor: M, letter: M::Letter, origin: Origin) {
    // Naming the two possible verdicts keeps the code for the others out of the program.
    let verdict = if M::TABLE.states.verdict(state_of(monitor)) == Verdict::True {
        Verdict::True
    } else {
        Verdict::False
    };
    let report = report::<M, _>(verdict, letter, origin.location, (), None);
    M::HANDLERS.deliver(&report, origin);
}

#[inline]
pub(crate) fn report<M: Compiled, K>(
    verdict: Verdict,
    letter: M::Letter,
    location: &'static Location<'static>,
    key: K,
    show_key: Option<ShowKey<K>>,
) -> Report<K> {
    let event = letter::clamped(M::EVENTS, letter::number(letter.as_ref()));
    Report { verdict, monitor: M::NAME, spec: M::SOURCE, event, location, key, show_key }
}

/// The `Debug` of every monitor.
pub fn debug<M: Compiled>(monitor: &M, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let (states, state) = (M::TABLE.states, state_of(*monitor));
    f.debug_struct(M::NAME)
        .field("state", &states.index(state))
        .field("verdict", &states.verdict(state))
        .finish()
}
