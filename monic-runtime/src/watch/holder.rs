//! `Watch` itself.

use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::panic::Location;

use crate::announce::announce_end;
use crate::compiled::{Finite, advanced, same, stepper};
use crate::handlers::{Caller, Origin};
use crate::holding::WatchCell;
use crate::monitor::announce;
use crate::report::Site;
use crate::stepper::Stepper;
use crate::{Input, Monitor, Verdict};

/// The field that gives your type a monitor `M`.
///
/// It steps through a shared reference, from any thread, and keeps the `history` that reports show.
/// It does not get in the way of `#[derive]`: all watches are equal and hash to nothing, and a
/// clone starts in the same state.
///
/// Dropping it ends the run of a `finite` monitor. If something was still owed, that is a violation:
/// it goes to the handler, or else panics. Nothing is checked while the thread is panicking.
///
/// With `debug_only`, it has no size in a release build, takes no steps, and finishes with `True`.
/// It needs a target with compare-and-swap.
pub struct Watch<M: Monitor> {
    cell: M::Watched,
}

impl<M: Monitor> Watch<M> {
    /// A watch that has seen no step.
    #[must_use]
    pub const fn new() -> Self {
        Self { cell: M::Watched::NEW }
    }

    /// Takes one step and returns the new verdict. The step that decides calls the handler.
    #[inline]
    #[track_caller]
    pub fn step(&self, input: impl Input<M>) -> Verdict {
        self.step_from(&input, Origin::direct()).verdict()
    }

    /// The verdict on the steps so far.
    #[inline]
    pub fn verdict(&self) -> Verdict {
        self.cell.load::<M>().verdict()
    }

    /// Forgets all steps. It does not end the run.
    pub fn reset(&self) {
        self.cell.reset();
    }

    /// Ends the run before the drop does; see [`Monitor::finish`].
    #[must_use = "the verdict says whether something was still owed"]
    #[track_caller]
    pub fn finish(&self) -> Verdict
    where
        M: Finite,
    {
        if !M::Watched::IS_ON {
            return Verdict::True;
        }
        self.end(Site::Call(Location::caller()), Caller::Direct).verdict()
    }

    /// What [`Self::finish`] would return now.
    pub fn verdict_at_end(&self) -> Verdict
    where
        M: Finite,
    {
        if M::Watched::IS_ON { self.cell.load::<M>().verdict_at_end() } else { Verdict::True }
    }

    #[inline(always)]
    #[track_caller]
    pub(crate) fn step_from(&self, input: &impl Input<M>, origin: Origin) -> M {
        if !M::Watched::IS_ON {
            return self.cell.load();
        }
        let Some(letter) = input.letter() else { return self.cell.load() };
        // Most steps keep the state. They write nothing, and take no lock.
        let current = self.cell.load();
        if same(&current, &advanced(current, letter)) {
            return current;
        }
        // Only a handler with keys needs the input, which can otherwise stay in registers.
        if M::HAS_KEYED_HANDLERS {
            self.change(input, letter, origin)
        } else {
            self.change(&crate::weave::Packed(letter), letter, origin)
        }
    }

    #[inline(never)]
    #[track_caller]
    fn change(&self, input: &impl Input<M>, letter: M::Letter, origin: Origin) -> M {
        let bytes = letter.as_ref();
        let (transition, history) = self.cell.update(
            |rule, state| rule.table.next(state, rule.letter(bytes)),
            Some((bytes, origin.location)),
        );
        if let Some(history) = history {
            announce(transition, input, letter, origin, &history);
        }
        transition.after
    }

    #[track_caller]
    fn end(&self, site: Site, caller: Caller) -> M {
        let (transition, history) =
            self.cell.update(|rule, state| rule.table.states.after_end(state), None);
        if let Some(history) = history {
            announce_end(transition, site, caller, &history);
        }
        transition.after
    }
}

impl<M: Monitor> Drop for Watch<M> {
    #[inline]
    fn drop(&mut self) {
        // A run that a panic cut short owes nothing, and a second panic would abort.
        if M::Watched::IS_ON && stepper::<M>().is_finite() && !M::is_unwinding() {
            self.end(Site::Drop(M::DECLARATION), Caller::Woven);
        }
    }
}

impl<M: Monitor> Default for Watch<M> {
    fn default() -> Self {
        Self::new()
    }
}

/// The copy starts in the same state, with the same history, and goes its own way.
impl<M: Monitor> Clone for Watch<M> {
    fn clone(&self) -> Self {
        Self { cell: self.cell.clone() }
    }
}

impl<M: Monitor> fmt::Debug for Watch<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple(M::NAME).field(&self.verdict()).finish()
    }
}

impl<M: Monitor> PartialEq for Watch<M> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<M: Monitor> Eq for Watch<M> {}

impl<M: Monitor> PartialOrd for Watch<M> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<M: Monitor> Ord for Watch<M> {
    fn cmp(&self, _: &Self) -> Ordering {
        Ordering::Equal
    }
}

impl<M: Monitor> Hash for Watch<M> {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
