//! What the clones of a layer share: it takes the steps, and tells of what they decide.
//!
//! The user's code runs here, inside a `tracing` call, and may panic or make such a call itself.

use alloc::format;
use core::cell::Cell;
use core::mem;
use core::panic::{AssertUnwindSafe, Location};
use core::time::Duration;
use std::panic::catch_unwind;
use std::sync::{Mutex, MutexGuard, PoisonError};

use tracing::Metadata;

use super::Traced;
use super::coverage::Coverage;
use super::fields::{Fields, Unreadable};
use super::findings::Findings;
use super::pattern::Pattern;
use super::subject::{EventOf, Subject};
use crate::call::Call;
use crate::clock::Moment;
use crate::compiled::{Compiled, stepper};
use crate::decision::Outcome;
use crate::pool::{Alarm, Timed};
use crate::stepper::Stepper;
use crate::{Report, Violations};

/// A handler may log an event that calls it again. This deep, standard error takes its place.
const DEEPEST_HANDLER: u8 = 4;

std::thread_local! {
    /// Whether this thread may hold a monitor's lock.
    static IS_STEPPING: Cell<bool> = const { Cell::new(false) };
    /// The number of handlers that are running on this thread.
    static HANDLER_DEPTH: Cell<u8> = const { Cell::new(0) };
}

/// `None` if `action` panics, which the panic hook has then shown.
#[inline(always)]
pub(super) fn contained<R>(action: impl FnOnce() -> R) -> Option<R> {
    catch_unwind(AssertUnwindSafe(action)).ok()
}

/// Who hears of a violation that has no handler.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fallback {
    StandardError,
    /// The caller of `finish`, who is about to get it.
    Caller,
}

pub(super) struct Checker<P: Subject> {
    shared: P::Shared,
    findings: Mutex<Findings<P::Key>>,
    coverage: Coverage,
    alarm: Alarm,
    /// Where the layer was made.
    location: &'static Location<'static>,
}

impl<P: Subject> Checker<P> {
    pub fn new(limit: usize, location: &'static Location<'static>) -> Self {
        let findings = Mutex::new(Findings::NONE);
        let coverage = Coverage::new::<P::Monitor>();
        Self { shared: P::start(limit), findings, coverage, alarm: Alarm::new(), location }
    }

    /// Takes the step of a `call` that matches `pattern`.
    pub fn step(&self, pattern: &Pattern, fields: &Fields, call: &'static Metadata<'static>) {
        self.coverage.note(pattern.variant);
        if let Err(cause) = self.try_step(pattern, fields, call) {
            self.note_unread(call, Some(pattern), &cause);
        }
    }

    #[inline(always)]
    fn try_step(
        &self,
        pattern: &Pattern,
        fields: &Fields,
        call: &'static Metadata<'static>,
    ) -> Result<(), Unreadable> {
        if IS_STEPPING.get() {
            return Err(Unreadable::InsideStep);
        }
        let event = P::Monitor::read(pattern.variant, fields)?;
        IS_STEPPING.set(true);
        let reports = contained(|| P::step(&self.shared, &event, self.place(call)));
        IS_STEPPING.set(false);
        if P::Monitor::IS_TIMED {
            self.alarm.bring_forward(|| P::next_deadline(&self.shared));
        }
        let reports = reports.ok_or(Unreadable::Panicked)?;
        if !reports.is_empty() {
            self.announce(&reports, Some(&event), Fallback::StandardError);
        }
        Ok(())
    }

    fn place(&self, call: &'static Metadata<'static>) -> Call {
        Call { location: self.location, traced: Some(call) }
    }

    #[cold]
    pub fn note_unread(
        &self,
        call: &'static Metadata<'static>,
        pattern: Option<&Pattern>,
        cause: &Unreadable,
    ) {
        let monitor = P::Monitor::NAME;
        let at = self.place(call);
        let message = match pattern {
            Some(Pattern { name, .. }) => {
                format!("{monitor} cannot read `{name}` at {at}: {cause}")
            }
            None => format!("{monitor} cannot read the call at {at}: {cause}"),
        };
        let is_first = self.findings().add_unread(call, &message);
        if is_first {
            // Printing panics if standard error is closed.
            contained(|| std::eprintln!("monic: {message}"));
        }
    }

    #[cold]
    fn announce(&self, reports: &[Report<P::Key>], event: Option<&EventOf<P>>, fallback: Fallback) {
        // All are kept first, so that those which a handler causes come after them.
        for report in reports {
            if report.outcome() == Outcome::Violated {
                self.findings().add_violation(report);
            }
        }
        let depth = HANDLER_DEPTH.get();
        HANDLER_DEPTH.set(depth + 1);
        for report in reports {
            if P::hears(report.outcome()) && depth < DEEPEST_HANDLER {
                contained(|| P::deliver(report, event));
            } else if report.outcome() != Outcome::Satisfied && fallback == Fallback::StandardError
            {
                contained(|| std::eprintln!("monic: {report:#}"));
            }
        }
        HANDLER_DEPTH.set(depth);
    }

    pub fn finish(&self, at: Call) -> Result<(), Violations<P::Key>> {
        let mut reports = P::pass_time(&self.shared, at);
        if P::Monitor::WOVEN && stepper::<P::Monitor>().is_finite() {
            reports.extend(P::end(&self.shared, at));
        }
        self.announce(&reports, None, Fallback::Caller);
        if P::Monitor::WOVEN {
            contained(|| self.coverage.remark::<P::Monitor>());
        }
        let findings = mem::replace(&mut *self.findings(), Findings::NONE);
        findings.into_result()
    }

    fn findings(&self) -> MutexGuard<'_, Findings<P::Key>> {
        self.findings.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<P: Subject> Timed for Checker<P> {
    fn alarm(&self) -> &Alarm {
        &self.alarm
    }

    fn expire(&self, at: Call) -> Option<Duration> {
        self.announce(&P::pass_time(&self.shared, at), None, Fallback::StandardError);
        P::next_deadline(&self.shared)
    }

    fn now(&self) -> Moment {
        Moment::now::<P::Monitor>()
    }
}
