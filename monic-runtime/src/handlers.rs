//! Delivers reports.

use core::panic::Location;

use crate::Report;
use crate::report::Outcome;

/// Where a step comes from.
#[derive(Clone, Copy)]
pub struct Origin {
    pub(crate) location: &'static Location<'static>,
    pub(crate) caller: Caller,
}

/// Who takes a step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Caller {
    /// The program itself, which gets the verdict back.
    Direct,
    /// Woven code. It has nobody to return a verdict to, so it must not drop a violation.
    Woven,
}

impl Origin {
    #[inline(always)]
    #[track_caller]
    pub(crate) fn direct() -> Self {
        Self { location: Location::caller(), caller: Caller::Direct }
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
    #[track_caller]
    pub(crate) fn deliver(&self, report: &Report<K>, origin: Origin) {
        let handler = self.handler_for(report.outcome);
        if let Some(handler) = handler {
            handler(report);
        } else if origin.caller == Caller::Woven && report.outcome != Outcome::Satisfied {
            unhandled(report);
        }
    }

    #[inline(always)]
    pub(crate) fn handler_for(&self, outcome: Outcome) -> Option<fn(&Report<K>)> {
        match outcome {
            Outcome::Satisfied => self.on_satisfaction,
            Outcome::Violated => self.on_violation,
            Outcome::Refused => self.on_limit,
        }
    }
}

/// Panics for a violation. Standard error takes what must not panic: a refusal, which is no fault
/// of the program, and a violation during unwinding, where a second panic would abort.
#[track_caller]
fn unhandled<K>(report: &Report<K>) {
    #[cfg(feature = "std")]
    if report.outcome == Outcome::Refused || std::thread::panicking() {
        return std::eprintln!("monic: {report}");
    }
    panic!("{report}");
}
