//! What the macros emit for each monitor, and the [`Stepper`] that it makes.

use core::fmt;
use core::hash::Hasher;
use core::marker::PhantomData;

use crate::call::Call;
use crate::clock::{Clock, DEFAULT_CLOCK};
use crate::codes::{Codes, RuleId};
use crate::handlers::Handlers;
use crate::memory::{Due, ObligationId, Stir};
use crate::rule::{Rule, Words};
use crate::states::{Interest, group};
use crate::stepper::Stepper;
use crate::table::Table;
use crate::verdict::Verdict;

/// The generated half of a `Monitor`.
pub trait Compiled: Copy {
    /// The stored state.
    type Raw: Codes + Copy;
    /// A packed input.
    type Letter: AsRef<[u8]> + AsMut<[u8]> + Copy;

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
    const DECLARATION: Call = Call::caller();
    /// Whom to tell.
    const HANDLERS: Handlers<()> = Handlers::NONE;
    /// Whether there are handlers that want a key, which only the input can give them.
    const HAS_KEYED_HANDLERS: bool = false;
    /// The verdicts that keep an object in a pool.
    const INTEREST: Interest = Interest::Both;
    /// Whether woven code steps this monitor in the build at hand.
    const WOVEN: bool = true;

    /// Whether the state is more than where the tables stand.
    const HAS_MEMORY: bool = false;
    /// Whether time matters to some rule.
    const IS_TIMED: bool = false;
    /// What tells the time of a step, unless its caller does.
    const CLOCK: Option<Clock> = DEFAULT_CLOCK;

    /// Wraps a stored state.
    fn from_raw(raw: Self::Raw) -> Self;
    /// The stored state.
    fn into_raw(self) -> Self::Raw;

    /// Looks at the stored state. A set, or a monitor with memory, does so in place.
    #[inline(always)]
    fn view<R>(&self, look: impl FnOnce(&Self::Raw) -> R) -> R {
        look(&self.into_raw())
    }

    /// Changes the stored state, likewise.
    #[inline(always)]
    fn update<R>(&mut self, change: impl FnOnce(&mut Self::Raw) -> R) -> R {
        let mut state = self.into_raw();
        let result = change(&mut state);
        *self = Self::from_raw(state);
        result
    }

    /// See [`Stepper::feed`].
    #[inline(always)]
    fn feed(_: RuleId, _: &mut Self::Raw, _letter: &mut [u8], _now: u64) -> Stir {
        Stir::NONE
    }

    /// See [`Stepper::due`].
    #[inline(always)]
    fn due(_: &Self::Raw, _: RuleId, _: ObligationId) -> Due {
        Due::Nothing
    }

    /// See [`Stepper::remembers_nothing`].
    #[inline(always)]
    fn remembers_nothing(_: &Self::Raw) -> bool {
        true
    }

    /// Remembers and returns the later of `now` and the last time, so that time never goes back.
    #[inline(always)]
    fn keep_time(_: &mut Self::Raw, now: u64) -> u64 {
        now
    }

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

/// Where the tables of `M` stand.
pub(crate) type Position<M> = <<M as Compiled>::Raw as Codes>::Position;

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

    #[inline(always)]
    fn feed(&self, rule: RuleId, state: &mut M::Raw, letter: &mut [u8], now: u64) -> Stir {
        M::feed(rule, state, letter, now)
    }

    #[inline(always)]
    fn due(&self, state: &M::Raw, rule: RuleId, obligation: ObligationId) -> Due {
        M::due(state, rule, obligation)
    }

    #[inline(always)]
    fn remembers_nothing(&self, state: &M::Raw) -> bool {
        M::remembers_nothing(state)
    }

    #[inline(always)]
    fn is_timed(&self) -> bool {
        M::IS_TIMED
    }
}

/// The state after one more step, for a monitor without memory.
#[inline(always)]
pub(crate) fn advanced<M: Compiled>(mut state: M::Raw, letter: M::Letter) -> M::Raw {
    debug_assert!(!M::HAS_MEMORY);
    stepper::<M>().advance(&mut state, letter.as_ref());
    state
}

/// The verdict if the run ended in `state`.
#[inline(always)]
pub(crate) fn verdict_at_end<M: Compiled>(state: &M::Raw) -> Verdict {
    let mut position = state.position();
    stepper::<M>().finish(&mut position);
    stepper::<M>().verdict(&position)
}

/// The position of a monitor's state in its constant slices.
#[inline(always)]
pub(crate) fn state_index<M: Compiled>(state: &M::Raw) -> usize {
    match M::RULES {
        [only] => only.table.states.index(only.code(state)),
        _ => group(stepper::<M>().verdict(state)),
    }
}

/// Whether the tables of two monitors stand alike.
#[inline(always)]
pub fn same<M: Compiled>(a: &M, b: &M) -> bool {
    a.view(|a| b.view(|b| stepper::<M>().same(a, b)))
}

/// The `Hash` of every monitor.
#[inline]
pub fn hash<M: Compiled>(monitor: &M, hasher: &mut impl Hasher) {
    for rule in M::RULES {
        hasher.write_usize(rule.table.states.index(monitor.view(|state| rule.code(state))));
    }
}

/// The `Debug` of every monitor.
pub fn debug<M: Compiled>(monitor: &M, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.debug_struct(M::NAME)
        .field("state", &monitor.view(state_index::<M>))
        .field("verdict", &monitor.view(|state| stepper::<M>().verdict(state)))
        .finish()
}
