//! The types in which a `Watch` and a pool hold a monitor, which depend on its options.

use crate::announce::Trace;
use crate::call::Call;
use crate::clock::Moment;
use crate::compiled::{Compiled, stepper};
use crate::history::History;
use crate::stepper::Stepper;
use crate::verdict::Verdict;

/// What the holders of a monitor store for it, by its options.
pub trait Holding: Compiled {
    /// The inside of a `Watch`.
    type Watched: WatchCell<Self>;
    /// What a pool keeps beside each object's state.
    type Pooled: History<Call>;
}

/// A monitor that is its own storage is written by hand, to put a model checker's atomics under
/// `AtomicMonitor`. It has no options.
impl<M: Compiled<Raw = M>> Holding for M {
    type Watched = Unwatched;
    type Pooled = ();
}

/// What came of a change to a `Watch`.
#[cfg_attr(not(target_has_atomic = "32"), expect(dead_code, reason = "there is no `Watch`"))]
pub struct News<M: Compiled, H> {
    pub(crate) verdict: Verdict,
    /// If a rule was decided, all that its report needs once the lock is released.
    pub(crate) decided: Option<(Trace<M>, M::Raw, H)>,
}

impl<M: Compiled, H> News<M, H> {
    #[cfg_attr(not(target_has_atomic = "32"), expect(dead_code, reason = "there is no `Watch`"))]
    #[inline(always)]
    pub(crate) fn new(trace: Trace<M>, after: &M::Raw, history: impl FnOnce() -> H) -> Self {
        let decided = if trace.decides(after) { Some((trace, *after, history())) } else { None };
        Self { verdict: stepper::<M>().verdict(after), decided }
    }

    #[inline(always)]
    pub(crate) fn nothing(state: &M::Raw) -> Self {
        Self { verdict: stepper::<M>().verdict(state), decided: None }
    }
}

/// What a `Watch` stores.
pub trait WatchCell<M: Compiled>: Clone + Send + Sync {
    /// The history that it keeps.
    type History: History<Call>;

    /// A cell in the initial state.
    const NEW: Self;
    /// Whether it stores anything.
    const IS_ON: bool;

    /// Looks at the state as it is now.
    fn view<R>(&self, look: impl FnOnce(&M::Raw) -> R) -> R;

    /// Takes a step. `recall` completes `letter` from the memory.
    fn step(
        &self,
        letter: &mut M::Letter,
        recall: impl FnOnce(&mut [u8], &mut M::Raw),
        moment: Moment,
        at: Call,
    ) -> News<M, Self::History>;

    /// Lets time pass.
    #[inline(always)]
    fn pass_time(&self, _: Moment) -> News<M, Self::History> {
        self.view(News::nothing)
    }

    /// Ends the run.
    fn end(&self) -> News<M, Self::History>;

    /// Returns to the initial state, with no history.
    fn reset(&self);
}

/// The inside of a `Watch` that is switched off by `debug_only`.
#[derive(Clone)]
pub struct Unwatched;

impl<M: Compiled> WatchCell<M> for Unwatched {
    type History = ();

    const NEW: Self = Self;
    const IS_ON: bool = false;

    #[inline(always)]
    fn view<R>(&self, look: impl FnOnce(&M::Raw) -> R) -> R {
        look(&stepper::<M>().start())
    }

    #[inline(always)]
    fn step(
        &self,
        _: &mut M::Letter,
        _: impl FnOnce(&mut [u8], &mut M::Raw),
        _: Moment,
        _: Call,
    ) -> News<M, ()> {
        News::nothing(&stepper::<M>().start())
    }

    #[inline(always)]
    fn end(&self) -> News<M, ()> {
        News::nothing(&stepper::<M>().start())
    }

    #[inline(always)]
    fn reset(&self) {}
}

/// Without compare-and-swap there is no `Watch`, but generated code names this all the same.
#[cfg(not(target_has_atomic = "32"))]
pub type Watched<Raw, const RULES: usize, H> = <([Raw; RULES], H) as Ignored>::Cell;

/// Likewise.
#[cfg(not(target_has_atomic = "32"))]
pub type Locked<Raw, H> = <(Raw, H) as Ignored>::Cell;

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
