//! Finds specifications that are decided before the first step.

use monic_runtime::Verdict;

use super::subject::Subject;
use super::wording::ONE_EVENT_A_STEP;
use super::{early, unanchored};
use crate::diagnostic::{Diagnostic, list};

pub(super) fn check(subject: &Subject) -> Option<Box<Diagnostic>> {
    let monitor = subject.monitor;
    let diagnostic = Diagnostic::new(match monitor.verdict(monitor.initial()) {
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
    if !monitor.alphabet().is_events() {
        let help = "look for a misplaced `!`, or for parts that contradict or cover each other";
        return Some(diagnostic.help(help));
    }
    let events = list(monitor.alphabet().names(), "or");
    let diagnostic = diagnostic.note(format!("each step is exactly one event: {events}"));
    Some(match subject.with_other_event() {
        Some(wider) if wider.verdicts().len() > 1 => {
            diagnostic.help(early::advice(subject.settings))
        }
        _ => diagnostic.help(ONE_EVENT_A_STEP),
    })
}
