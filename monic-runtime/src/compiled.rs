//! What the macros emit for each monitor, and the [`Stepper`] that it makes.

use core::fmt;
use core::marker::PhantomData;

use crate::codes::Codes;
use crate::handlers::Handlers;
use crate::states::Interest;
use crate::stepper::{Rule, Stepper};
use crate::table::Table;

/// The generated half of a `Monitor`.
pub trait Compiled: Copy {
    /// The stored state.
    type Raw: Codes + Copy;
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
    /// What steps.
    const RULES: &'static [Rule<'static>] = &[Rule::only(Self::TABLE, size_of::<Self::Letter>())];
    /// Whom to tell.
    const HANDLERS: Handlers<()> = Handlers::NONE;
    /// Whether there are handlers that want a key, which only the input can give them.
    const HAS_KEYED_HANDLERS: bool = false;
    /// The verdicts that keep an object in a pool.
    const INTEREST: Interest = Interest::Both;
    /// Whether woven code steps this monitor in the build at hand.
    const WOVEN: bool = true;

    /// Wraps a stored state.
    fn from_raw(raw: Self::Raw) -> Self;
    /// The stored state.
    fn into_raw(self) -> Self::Raw;
}

/// Steps by the constants of `M`.
pub(crate) struct Constants<M>(PhantomData<fn() -> M>);

#[inline(always)]
pub(crate) const fn stepper<M: Compiled>() -> Constants<M> {
    Constants(PhantomData)
}

impl<M: Compiled> Stepper for Constants<M> {
    type State = M::Raw;

    #[inline(always)]
    fn rules(&self) -> &[Rule<'_>] {
        M::RULES
    }
}

/// The monitor after one more step.
#[inline(always)]
pub(crate) fn advanced<M: Compiled>(monitor: M, letter: M::Letter) -> M {
    let mut state = monitor.into_raw();
    stepper::<M>().advance(&mut state, letter.as_ref());
    M::from_raw(state)
}

/// The position of a monitor's state in its constant slices.
#[inline(always)]
pub(crate) fn state_index<M: Compiled>(monitor: M) -> usize {
    M::TABLE.states.index(M::RULES[0].code(&monitor.into_raw()))
}

/// The `Debug` of every monitor.
pub fn debug<M: Compiled>(monitor: &M, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.debug_struct(M::NAME)
        .field("state", &state_index(*monitor))
        .field("verdict", &stepper::<M>().verdict(&monitor.into_raw()))
        .finish()
}
