//! The types in which a `Watch` and a pool hold a monitor, which depend on its options.

use crate::announce::Transition;
use crate::compiled::{Compiled, stepper};
use crate::history::{Call, History};
use crate::rule::Rule;
use crate::states::StateCode;
use crate::stepper::Stepper;

/// What the holders of a monitor store for it, by its options.
pub trait Holding: Compiled {
    /// The inside of a `Watch`.
    type Watched: WatchCell;
    /// What a pool keeps beside each object's state.
    type Pooled: History<Call>;
}

/// A monitor that is its own storage is written by hand, to put a model checker's atomics under
/// `AtomicMonitor`. It has no options.
impl<M: Compiled<Raw = M>> Holding for M {
    type Watched = Unwatched;
    type Pooled = ();
}

/// What a `Watch` stores.
pub trait WatchCell: Clone + Send + Sync {
    /// The history that it keeps.
    type History: History<Call>;

    /// A cell in the initial state.
    const NEW: Self;
    /// Whether it stores anything.
    const IS_ON: bool;

    /// The monitor as it is now.
    fn load<M: Compiled>(&self) -> M;

    /// Moves each rule to its `next` state. If that is a step, `step` has its letter and place for
    /// the history. Returns the history too if a rule was decided.
    fn update<M: Compiled>(
        &self,
        next: impl Fn(&Rule, StateCode) -> StateCode,
        step: Option<(&[u8], Call)>,
    ) -> (Transition<M>, Option<Self::History>);

    /// Returns to the initial state, with no history.
    fn reset(&self);
}

/// The inside of a `Watch` that is switched off by `debug_only`.
#[derive(Clone)]
pub struct Unwatched;

impl WatchCell for Unwatched {
    type History = ();

    const NEW: Self = Self;
    const IS_ON: bool = false;

    #[inline(always)]
    fn load<M: Compiled>(&self) -> M {
        M::from_raw(stepper::<M>().start())
    }

    #[inline(always)]
    fn update<M: Compiled>(
        &self,
        _: impl Fn(&Rule, StateCode) -> StateCode,
        _: Option<(&[u8], Call)>,
    ) -> (Transition<M>, Option<()>) {
        (Transition { before: self.load(), after: self.load() }, None)
    }

    #[inline(always)]
    fn reset(&self) {}
}

/// Without compare-and-swap there is no `Watch`, but generated code names this all the same.
#[cfg(not(target_has_atomic = "32"))]
pub type Watched<Raw, const RULES: usize, H> = <([Raw; RULES], H) as Ignored>::Cell;

/// Lets an alias have parameters that it does not need.
#[cfg(not(target_has_atomic = "32"))]
pub trait Ignored {
    /// Always [`Unwatched`].
    type Cell;
}

#[cfg(not(target_has_atomic = "32"))]
impl<T> Ignored for T {
    type Cell = Unwatched;
}
