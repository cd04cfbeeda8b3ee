//! Errors where an option asks for something that the specification cannot give.

use monic_runtime::{Monitorability, Verdict};

use super::mend;
use super::subject::Subject;
use super::wording::{OWED_AT_END, describe, examples, meaning};
use crate::diagnostic::Diagnostic;
use crate::monitor::MinimalMonitor;
use crate::settings::Settings;
use crate::syntax::Spec;

/// The error for a handler of `verdict`, named `option`, if nothing can trigger it.
pub fn inactive_handler(
    spec: &Spec,
    settings: &Settings,
    monitor: &MinimalMonitor,
    verdict: Verdict,
    option: &str,
) -> Option<Box<Diagnostic>> {
    if monitor.can_report(verdict) {
        return None;
    }
    let diagnostic = Diagnostic::new(format!("`{option}` can never be called"));
    let reason = if monitor.verdict(monitor.initial()) == verdict {
        "the verdict is settled before the first step"
    } else if verdict == Verdict::False {
        "no finite trace violates this specification: whatever has happened, it may still come true"
    } else {
        "no finite trace satisfies this specification: whatever has happened, a later step may still violate it"
    };
    let help = if monitor.can_report(Verdict::True) {
        "remove it, or use `on_satisfaction`"
    } else if monitor.can_report(Verdict::False) {
        "remove it, or use `on_violation`"
    } else {
        "remove it"
    };
    let mut diagnostic = examples(diagnostic.note(reason), monitor).help(help);
    diagnostic.helps.extend(activating(spec, settings, monitor, verdict));
    Some(diagnostic)
}

/// The error for a monitor that woven code would step to no effect.
pub fn silent_weaving(
    spec: &Spec,
    settings: &Settings,
    monitor: &MinimalMonitor,
) -> Box<Diagnostic> {
    let diagnostic = Diagnostic::new("this monitor would never report anything")
        .note("no step can violate its specification, and it has no handler");
    let mut diagnostic = examples(diagnostic, monitor);
    if monitor.can_report(Verdict::True) {
        diagnostic = diagnostic.help("to hear when it is satisfied, add `on_satisfaction = …`");
    }
    diagnostic.helps.extend(activating(spec, settings, monitor, Verdict::False));
    diagnostic
}

/// Changes after which `verdict` can be reported.
fn activating(
    spec: &Spec,
    settings: &Settings,
    monitor: &MinimalMonitor,
    verdict: Verdict,
) -> Vec<String> {
    let mut helps = mend::activating(spec, settings, verdict);
    let subject = Subject::new(spec, settings, monitor);
    if subject.with_end().is_some_and(|finite| finite.can_report(verdict)) {
        let effect = match verdict {
            Verdict::False => OWED_AT_END,
            _ => "a run that ends with nothing owed then satisfies it",
        };
        helps.push(format!("or, {}", subject.finite_advice(effect)));
    }
    helps
}

/// The error for a class other than the `expected` one.
pub fn unexpected_class(
    spec: &Spec,
    settings: &Settings,
    monitor: &MinimalMonitor,
    expected: Monitorability,
) -> Option<Box<Diagnostic>> {
    let actual = monitor.monitorability();
    if actual == expected {
        return None;
    }
    let diagnostic =
        Diagnostic::new(format!("this specification is {actual}, but {expected} was expected"))
            .note(format!("it {}", describe(monitor)))
            .note(format!("a {expected} one {}", meaning(expected)));
    let mut diagnostic = examples(diagnostic, monitor);
    if monitor.is_finite() && actual == Monitorability::Neutral {
        let finite = settings.frontend.finite_option();
        return Some(diagnostic.note(format!(
            "with {finite}, the end settles every run, so each rule that checks anything is {actual}"
        )));
    }
    diagnostic.helps.extend(mend::reclassing(spec, settings, expected));
    Some(diagnostic)
}
