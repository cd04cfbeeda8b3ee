//! Delivers reports.

use core::borrow::Borrow;

use crate::Report;
use crate::call::Call;
use crate::decision::Outcome;

/// Where a step comes from.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    pub location: Call,
    pub caller: Caller,
}

/// Who takes a step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Caller {
    /// The program itself, which gets the verdict back.
    Direct,
    /// Woven code. It has nobody to return a verdict to, so it must not drop a violation.
    Woven,
    /// Woven code whose panic has a message of one line, which programs may rely on. The
    /// explanation goes to standard error.
    WovenTerse,
}

impl Origin {
    #[inline(always)]
    #[track_caller]
    pub fn direct() -> Self {
        Self { location: Call::caller(), caller: Caller::Direct }
    }
}

/// A monitor's handlers.
pub struct Handlers<K> {
    /// For `False`.
    pub on_violation: Option<fn(&Report<K>)>,
    /// For `True`.
    pub on_satisfaction: Option<fn(&Report<K>)>,
    /// For an object that a full pool refused.
    pub on_limit: Option<fn(&Report<K>)>,
}

/// Coerces a function or closure, so that a wrong signature is reported at the user's option.
pub const fn handler<K>(handler: fn(&Report<K>)) -> Option<fn(&Report<K>)> {
    Some(handler)
}

impl<K> Handlers<K> {
    /// No handlers.
    pub const NONE: Self = Self { on_violation: None, on_satisfaction: None, on_limit: None };

    #[inline(always)]
    pub(crate) fn any(&self) -> bool {
        self.on_violation.is_some() || self.on_satisfaction.is_some() || self.on_limit.is_some()
    }

    #[inline(always)]
    pub(crate) fn of(&self, outcome: Outcome) -> Option<fn(&Report<K>)> {
        match outcome {
            Outcome::Satisfied => self.on_satisfaction,
            Outcome::Violated => self.on_violation,
            Outcome::Refused => self.on_limit,
        }
    }

    #[inline(always)]
    #[track_caller]
    pub(crate) fn deliver(&self, report: &Report<K>, caller: Caller) {
        if let Some(handler) = self.of(report.outcome()) {
            handler(report);
        } else if caller != Caller::Direct && report.outcome() != Outcome::Satisfied {
            unhandled(report, caller);
        }
    }
}

/// Takes reports. It is no closure, because a panic in one would not name the user's call.
pub(crate) trait Recipient<K> {
    #[track_caller]
    fn receive(&self, report: &Report<K>);
}

/// Delivers every report, even if a handler panics; the first panic then goes on.
#[track_caller]
pub(crate) fn deliver_each<K, R: Borrow<Report<K>>>(
    reports: impl Iterator<Item = R>,
    recipient: impl Recipient<K>,
) {
    let mut pending = Pending { reports, deliver: |report: R| recipient.receive(report.borrow()) };
    for report in &mut pending.reports {
        recipient.receive(report.borrow());
    }
}

/// Delivers the reports that are left when a handler unwinds.
struct Pending<I: Iterator, F: Fn(I::Item)> {
    reports: I,
    #[cfg_attr(not(feature = "std"), expect(dead_code, reason = "only `std` can catch a panic"))]
    deliver: F,
}

#[cfg(feature = "std")]
impl<I: Iterator, F: Fn(I::Item)> Drop for Pending<I, F> {
    fn drop(&mut self) {
        for report in &mut self.reports {
            let deliver = core::panic::AssertUnwindSafe(|| (self.deliver)(report));
            // The panic hook has shown a further panic, and only one can go on.
            let _ = std::panic::catch_unwind(deliver);
        }
    }
}

/// Panics for a violation. Standard error takes what must not panic: a refusal, which is no fault
/// of the program, and a violation during unwinding, where a second panic would abort.
#[track_caller]
fn unhandled<K>(report: &Report<K>, caller: Caller) {
    #[cfg(feature = "std")]
    if report.outcome() == Outcome::Refused || std::thread::panicking() {
        return std::eprintln!("monic: {report:#}");
    }
    if caller == Caller::WovenTerse {
        #[cfg(feature = "std")]
        std::eprintln!("monic: {report:#}");
        panic!("{report}");
    }
    panic!("{report:#}");
}

/// Writes to standard error even in a test that passes, whose `eprintln!` is captured and dropped.
#[cfg(feature = "std")]
#[cold]
pub(crate) fn warn_past_capture(message: core::fmt::Arguments) {
    use std::io::Write;

    let _ = writeln!(std::io::stderr(), "monic: {message}");
}
