//! Delivers reports.

use core::panic::Location;

use crate::{Report, Verdict};

/// Where a step comes from.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    pub location: &'static Location<'static>,
    /// Woven code has nobody to return a verdict to, so it must not drop a violation.
    pub woven: bool,
}

impl Origin {
    #[inline(always)]
    #[track_caller]
    pub fn direct() -> Self {
        Self { location: Location::caller(), woven: false }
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
        let handler = match report.verdict {
            Verdict::True => self.on_satisfaction,
            Verdict::False => self.on_violation,
            _ => self.on_limit,
        };
        match handler {
            Some(handler) => handler(report),
            None if origin.woven && report.verdict != Verdict::True => unhandled(report),
            None => {}
        }
    }
}

/// Panics for a violation. Standard error takes what must not panic: a refusal, which is no fault
/// of the program, and a violation during unwinding, where a second panic would abort.
#[track_caller]
fn unhandled<K>(report: &Report<K>) {
    #[cfg(feature = "std")]
    if report.verdict != Verdict::False || std::thread::panicking() {
        return std::eprintln!("monic: {report}");
    }
    panic!("{report}");
}
