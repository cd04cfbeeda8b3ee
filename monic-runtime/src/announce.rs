//! Tells the handlers of a single monitor what a step or the end of its run decided.

use core::marker::PhantomData;

use crate::compiled::{Compiled, stepper};
use crate::decision::{Cause, Decision};
use crate::handlers::{Caller, Recipient, deliver_each};
use crate::history::{Call, History};
use crate::report::Site;
use crate::stepper::Stepper;
use crate::{Report, Verdict};

/// A monitor before and after a step, or the end of its run.
#[derive(Clone, Copy)]
pub struct Transition<M> {
    pub(crate) before: M,
    pub(crate) after: M,
}

impl<M: Compiled> Transition<M> {
    /// Whether it decided a rule, and somebody would hear of that.
    #[inline(always)]
    pub(crate) fn is_news(&self, caller: Caller) -> bool {
        let is_heard = caller != Caller::Direct || has_handlers::<M>();
        is_heard && stepper::<M>().decides(&self.before.into_raw(), &self.after.into_raw())
    }

    /// Reports each rule that it decided. There must be one.
    #[cold]
    #[inline(never)]
    #[track_caller]
    pub(crate) fn report(
        self,
        letter: Option<M::Letter>,
        site: Site,
        history: &impl History<Call>,
        recipient: impl Recipient<()>,
    ) {
        let before = self.before.into_raw();
        let after = self.after.into_raw();
        let cause = if letter.is_some() { Cause::Step } else { Cause::End };
        let report = |decision| Report::new::<M, _>(decision, letter, site, history);
        match M::RULES {
            [only] => recipient.receive(&report(Decision::new(only, &before, &after, cause))),
            rules => deliver_each(
                Decision::between(rules, &before, &after, cause).map(report),
                recipient,
            ),
        }
    }
}

#[inline(always)]
pub(crate) fn has_handlers<M: Compiled>() -> bool {
    M::HANDLERS.any() || M::HAS_KEYED_HANDLERS
}

/// Whether `run` stops here. The other rules of a violated set matter only to a handler.
#[inline(always)]
pub(crate) fn is_over<M: Compiled>(monitor: M) -> bool {
    let is_sink = stepper::<M>().is_sink(&monitor.into_raw());
    if M::RULES.len() == 1 || has_handlers::<M>() {
        is_sink
    } else {
        is_sink || stepper::<M>().verdict(&monitor.into_raw()) == Verdict::False
    }
}

/// Reports each rule that the end of the run decided.
#[inline]
#[track_caller]
pub(crate) fn announce_end<M: Compiled>(
    transition: Transition<M>,
    site: Site,
    caller: Caller,
    history: &impl History<Call>,
) {
    if transition.is_news(caller) {
        transition.report(None, site, history, WithoutInput::<M>::new(caller));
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
