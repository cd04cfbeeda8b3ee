//! Finds specifications that are decided before the first step.

use monic_runtime::Verdict;

use super::subject::Subject;
use super::wording::ONE_EVENT_A_STEP;
use super::{early, silence, unanchored};
use crate::diagnostic::{Diagnostic, list};
use crate::syntax::Body;

pub(super) fn check(subject: &Subject) -> Option<Box<Diagnostic>> {
    let monitor = subject.monitor;
    let mut diagnostic = Diagnostic::new(match monitor.verdict(monitor.initial()) {
        Verdict::True => "this specification holds for every trace, so it checks nothing",
        Verdict::False => {
            "this specification holds for no trace, so it is violated before the first step"
        }
        _ => return None,
    });
    if unanchored::check(subject.spec).is_some() {
        let diagnostic = diagnostic.note("a formula speaks of the first step, which has no past");
        return Some(diagnostic.help(unanchored::ADVICE));
    }
    if let Some(advice) = silence::missing_next(subject.spec) {
        return Some(diagnostic.help(advice));
    }
    if subject.with_end().is_some() {
        diagnostic = diagnostic.help(subject.finite_advice("then it matters what the steps are"));
    }
    if monitor.alphabet().is_events() {
        let events = list(monitor.alphabet().events(), "or");
        diagnostic = diagnostic.note(format!("each step is exactly one event: {events}"));
        if subject.with_other_event().is_some_and(|wider| wider.verdicts().len() > 1) {
            diagnostic = diagnostic.help(early::other_event_advice(subject.settings));
        }
    }
    if diagnostic.helps.is_empty() {
        diagnostic = diagnostic.help(match subject.spec.body {
            Body::Formula(_) if monitor.alphabet().is_events() => ONE_EVENT_A_STEP,
            Body::Never(_) => {
                "look for a part that matches every run, no run, or the run of no steps"
            }
            Body::Machine(_) => {
                "look for a missing edge or `final`, or for a guard that allows too much"
            }
            _ => "look for a misplaced `!`, or for parts that contradict or cover each other",
        });
    }
    Some(diagnostic)
}
