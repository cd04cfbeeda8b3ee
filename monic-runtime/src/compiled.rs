//! What the macros emit for each monitor, and the [`Stepper`] that it makes.

use core::fmt;
use core::hash::Hasher;
use core::marker::PhantomData;
use core::panic::Location;

use crate::codes::Codes;
use crate::handlers::Handlers;
use crate::history::Call;
use crate::rule::{Rule, Words};
use crate::states::{Interest, group};
use crate::stepper::Stepper;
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
    /// The transitions; for a set of rules, [`Table::OF_VERDICTS`].
    const TABLE: Table<'static>;
    /// The events' names by letter; or one name for every step; or none.
    const EVENTS: &'static [&'static str];
    /// What reports call the only rule and its parts.
    const WORDS: Words<'static> =
        Words { spec: Self::SOURCE, summary: Self::SOURCE, events: Self::EVENTS, ..Words::NONE };
    /// What steps.
    const RULES: &'static [Rule<'static>] =
        &[Rule { words: Self::WORDS, ..Rule::only(Self::TABLE, size_of::<Self::Letter>()) }];
    /// Where the monitor is declared.
    const DECLARATION: Call = Location::caller();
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

    /// Visits each of [`Self::RULES`]. A set unrolls this, so that each table folds away.
    #[inline(always)]
    fn each_rule(mut visit: impl FnMut(&Rule)) {
        match Self::RULES {
            [only] => visit(only),
            rules => rules.iter().for_each(visit),
        }
    }

    /// Whether this thread is unwinding, as far as that can be known.
    fn is_unwinding() -> bool {
        false
    }
}

/// A monitor with the option `finite`, or with a finite rule.
#[diagnostic::on_unimplemented(
    message = "the runs of `{Self}` never end, so there is no verdict at their end",
    label = "this needs a monitor with the option `finite`",
    note = "add `finite` to the monitor's options: `F` and `U` must then be met before the run ends"
)]
pub trait Finite {}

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

    #[inline(always)]
    fn each_rule(&self, visit: impl FnMut(&Rule)) {
        M::each_rule(visit);
    }
}

/// The monitor after one more step.
#[inline(always)]
pub(crate) fn advanced<M: Compiled>(monitor: M, letter: M::Letter) -> M {
    let mut state = monitor.into_raw();
    stepper::<M>().advance(&mut state, letter.as_ref());
    M::from_raw(state)
}

/// The monitor after the end of its run.
#[inline(always)]
pub(crate) fn finished<M: Compiled>(monitor: M) -> M {
    let mut state = monitor.into_raw();
    stepper::<M>().finish(&mut state);
    M::from_raw(state)
}

/// The position of a monitor's state in its constant slices.
#[inline(always)]
pub(crate) fn state_index<M: Compiled>(monitor: M) -> usize {
    match M::RULES {
        [only] => only.table.states.index(only.code(&monitor.into_raw())),
        _ => group(stepper::<M>().verdict(&monitor.into_raw())),
    }
}

/// The `==` of every monitor.
#[inline(always)]
pub fn same<M: Compiled>(a: &M, b: &M) -> bool {
    stepper::<M>().same(&a.into_raw(), &b.into_raw())
}

/// The `Hash` of every monitor.
#[inline]
pub fn hash<M: Compiled>(monitor: &M, hasher: &mut impl Hasher) {
    for rule in M::RULES {
        hasher.write_usize(rule.table.states.index(rule.code(&monitor.into_raw())));
    }
}

/// The `Debug` of every monitor.
pub fn debug<M: Compiled>(monitor: &M, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.debug_struct(M::NAME)
        .field("state", &state_index(*monitor))
        .field("verdict", &stepper::<M>().verdict(&monitor.into_raw()))
        .finish()
}
