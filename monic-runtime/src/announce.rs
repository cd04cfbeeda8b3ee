//! Tells the handlers of a single monitor what a step, time or the end of its run decided.

use core::marker::PhantomData;

use crate::call::Call;
use crate::codes::Codes;
use crate::compiled::{Compiled, Position, stepper};
use crate::decision::{Cause, Decision};
use crate::handlers::{Caller, Recipient, deliver_each};
use crate::history::History;
use crate::report::Site;
use crate::stepper::Stepper;
use crate::{Report, Verdict};

/// Where a monitor's tables stood on the way to its present state.
pub struct Trace<M: Compiled> {
    /// At first.
    pub(crate) before: Position<M>,
    /// After time had passed, and before the step or the end.
    pub(crate) expired: Position<M>,
}

impl<M: Compiled> Trace<M> {
    /// No time has passed since `state`.
    #[inline(always)]
    pub(crate) fn from(state: &M::Raw) -> Self {
        Self { before: state.position(), expired: state.position() }
    }

    /// Lets time pass to `now`, or keeps it still if that is earlier. Returns the time.
    #[inline(always)]
    pub(crate) fn pass_time(state: &mut M::Raw, now: u64) -> (Self, u64) {
        let before = state.position();
        let now = M::keep_time(state, now);
        if M::IS_TIMED {
            stepper::<M>().expire(state, now);
        }
        (Self { before, expired: state.position() }, now)
    }

    /// Whether a rule was decided on the way to `after`.
    #[inline(always)]
    pub(crate) fn decides(&self, after: &M::Raw) -> bool {
        stepper::<M>().decides(&self.before, after)
    }

    /// Whether somebody would also hear of that.
    #[inline(always)]
    pub(crate) fn is_news(&self, after: &M::Raw, caller: Caller) -> bool {
        (caller != Caller::Direct || has_handlers::<M>()) && self.decides(after)
    }

    /// Reports each rule that was decided by time, and then by the step `letter` or else by the end
    /// of the run. There must be one.
    #[inline(always)]
    #[track_caller]
    pub(crate) fn report(
        self,
        after: M::Raw,
        letter: Option<M::Letter>,
        site: Site,
        history: &impl History<Call>,
        recipient: impl Recipient<()>,
    ) {
        // Passed one by one, so that the compiler can drop those that a monitor does not use.
        report::<M>(self.before, self.expired, after, letter, site, history, recipient);
    }

    /// Reports each rule that time or the end of the run decided.
    #[inline]
    #[track_caller]
    pub(crate) fn announce_without_step(
        self,
        after: &M::Raw,
        site: Site,
        caller: Caller,
        history: &impl History<Call>,
    ) {
        if self.is_news(after, caller) {
            self.report(*after, None, site, history, WithoutInput::<M>::new(caller));
        }
    }
}

#[cold]
#[inline(never)]
#[track_caller]
fn report<M: Compiled>(
    before: Position<M>,
    expired: Position<M>,
    after: M::Raw,
    letter: Option<M::Letter>,
    site: Site,
    history: &impl History<Call>,
    recipient: impl Recipient<()>,
) {
    let stepper = &stepper::<M>();
    let letter = letter.as_ref().map(AsRef::as_ref);
    let cause = if letter.is_some() { Cause::Step } else { Cause::End };
    let report = |decision| Report::new::<M, _>(decision, site, history);
    if let [only] = M::RULES
        && !M::IS_TIMED
    {
        let decision = Decision::new(stepper, only, &before, &after, cause, letter);
        return recipient.receive(&report(decision));
    }
    let decision = |rule| {
        if M::IS_TIMED && crate::rule::Rule::is_decided_by(rule, &before, &expired) {
            Some(Decision::new(stepper, rule, &before, &after, Cause::Deadline, None))
        } else if rule.is_decided_by(&before, &after) {
            Some(Decision::new(stepper, rule, &before, &after, cause, letter))
        } else {
            None
        }
    };
    deliver_each(M::RULES.iter().filter_map(decision).map(report), recipient);
}

#[inline(always)]
pub(crate) fn has_handlers<M: Compiled>() -> bool {
    M::HANDLERS.any() || M::HAS_KEYED_HANDLERS
}

/// Whether `run` stops here. The other rules of a violated set matter only to a handler.
#[inline(always)]
pub(crate) fn is_over<M: Compiled>(state: &M::Raw) -> bool {
    let is_sink = stepper::<M>().is_sink(state);
    if M::RULES.len() == 1 || has_handlers::<M>() {
        is_sink
    } else {
        is_sink || stepper::<M>().verdict(state) == Verdict::False
    }
}

/// The handlers of `M`, with no key to give them. If they want one, the report goes where woven
/// code would send it without a handler, or else to standard error.
pub(crate) struct WithoutInput<M> {
    caller: Caller,
    monitor: PhantomData<M>,
}

impl<M> WithoutInput<M> {
    pub fn new(caller: Caller) -> Self {
        Self { caller, monitor: PhantomData }
    }
}

impl<M: Compiled> Recipient<()> for WithoutInput<M> {
    #[inline(always)]
    fn receive(&self, report: &Report) {
        M::HANDLERS.deliver(report, self.caller);
        #[cfg(feature = "std")]
        if M::HAS_KEYED_HANDLERS && M::INTEREST.includes(report.verdict()) {
            std::eprintln!("monic: no key to call the handler with: {report:#}");
        }
    }
}
