//! `Watch` itself.

use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::time::Duration;

use crate::call::Call;
use crate::clock::Moment;
use crate::compiled::{Finite, advanced, stepper, verdict_at_end};
use crate::handlers::{Caller, Origin};
use crate::history::History;
use crate::holding::{News, WatchCell};
use crate::monitor::report_step;
use crate::report::Site;
use crate::stepper::Stepper;
use crate::weave::Packed;
use crate::{Input, Monitor, Verdict};

/// The field that gives your type a monitor `M`.
///
/// It steps through a shared reference, from any thread, and keeps the `history` that reports show.
/// It does not get in the way of `#[derive]`: all watches are equal and hash to nothing, and a
/// clone starts in the same state.
///
/// Dropping it ends the run of a `finite` monitor. If something was still owed, that is a violation:
/// it goes to the handler, or else panics. So is a deadline that its clock has passed. Nothing is
/// checked while the thread is panicking.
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
        if !M::Watched::IS_ON {
            return self.verdict();
        }
        self.step_from(&input, Origin::direct(), Moment::now::<M>())
    }

    /// Takes one step at a `time` that you give; see [`Monitor::step_at`].
    #[inline]
    #[track_caller]
    pub fn step_at(&self, input: impl Input<M>, time: Duration) -> Verdict {
        self.step_from(&input, Origin::direct(), Moment::given(time))
    }

    /// Lets time pass without a step; see [`Monitor::advance`].
    #[track_caller]
    pub fn advance(&self, time: Duration) -> Verdict {
        let news = self.cell.pass_time(Moment::given(time));
        announce(news, Site::Call(Call::caller()), Caller::Direct)
    }

    /// The last time that meets every running deadline, if one is running.
    pub fn next_deadline(&self) -> Option<Duration> {
        self.cell.view(|state| stepper::<M>().next_deadline(state)).map(Duration::from_nanos)
    }

    /// The verdict on the steps so far.
    #[inline]
    pub fn verdict(&self) -> Verdict {
        self.cell.view(|state| stepper::<M>().verdict(state))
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
        announce(self.cell.end(), Site::Call(Call::caller()), Caller::Direct)
    }

    /// What [`Self::finish`] would return now.
    pub fn verdict_at_end(&self) -> Verdict
    where
        M: Finite,
    {
        if M::Watched::IS_ON { self.cell.view(verdict_at_end::<M>) } else { Verdict::True }
    }

    #[inline(always)]
    #[track_caller]
    pub(crate) fn step_from(
        &self,
        input: &impl Input<M>,
        origin: Origin,
        moment: Moment,
    ) -> Verdict {
        if !M::Watched::IS_ON {
            return self.verdict();
        }
        let Some(letter) = input.letter() else {
            return announce(
                self.cell.pass_time(moment),
                Site::Call(origin.location),
                origin.caller,
            );
        };
        if M::HAS_MEMORY {
            return self.change(input, letter, origin, moment);
        }
        // Most steps keep the state. They write nothing, and take no lock.
        let current = self.cell.view(|state| *state);
        if stepper::<M>().same(&current, &advanced::<M>(current, letter)) {
            return stepper::<M>().verdict(&current);
        }
        // Only a handler with keys needs the input, which can otherwise stay in registers.
        if M::HAS_KEYED_HANDLERS {
            self.change(input, letter, origin, moment)
        } else {
            self.change(&Packed(letter), letter, origin, moment)
        }
    }

    #[inline(never)]
    #[track_caller]
    fn change(
        &self,
        input: &impl Input<M>,
        mut letter: M::Letter,
        origin: Origin,
        moment: Moment,
    ) -> Verdict {
        let recall = |letter: &mut [u8], state: &mut M::Raw| input.recall(letter, state);
        let news = self.cell.step(&mut letter, recall, moment, origin.location);
        if let Some((trace, after, history)) = news.decided
            && trace.is_news(&after, origin.caller)
        {
            report_step(trace, after, input, letter, origin, &history);
        }
        news.verdict
    }
}

/// Reports what time or the end of the run decided, and returns the verdict.
#[inline(always)]
#[track_caller]
fn announce<M: Monitor>(news: News<M, impl History<Call>>, site: Site, caller: Caller) -> Verdict {
    if let Some((trace, after, history)) = news.decided {
        trace.announce_without_step(&after, site, caller, &history);
    }
    news.verdict
}

impl<M: Monitor> Drop for Watch<M> {
    #[inline]
    fn drop(&mut self) {
        // A run that a panic cut short owes nothing, and a second panic would abort.
        let can_owe = stepper::<M>().is_finite() || M::IS_TIMED;
        if M::Watched::IS_ON && can_owe && !M::is_unwinding() {
            announce(self.cell.end(), Site::Drop(M::DECLARATION), Caller::Woven);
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
