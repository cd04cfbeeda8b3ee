//! Finds violations that come only because one of the events must always follow.
//!
//! Over `read` and `close`, the rule "nothing after a close" is violated by the close itself: a run
//! goes on for ever, and every event would break the rule. That is exact, but rarely meant.

use std::collections::HashSet;

use monic_runtime::Verdict;

use super::subject::{MAX_TRANSITIONS, Subject};
use super::wording::trace;
use crate::alphabet::Step;
use crate::diagnostic::{Diagnostic, list};
use crate::machine::StateId;
use crate::monitor::MinimalMonitor;
use crate::settings::{Frontend, Settings};

pub(super) fn advice(settings: &Settings) -> &'static str {
    match settings.frontend {
        Frontend::Macro => {
            "if the run may stop or do something else, list one more event, which is never stepped: `events(other)`"
        }
        Frontend::Command => {
            "if the run may stop or do something else, add one more event, such as `other`, to `--events`"
        }
    }
}

pub(super) fn check(subject: &Subject) -> Option<Box<Diagnostic>> {
    let monitor = subject.monitor;
    let steps = shortest_disagreement(monitor, subject.with_other_event()?)?;
    // A violation before the first step is the lint `trivial`.
    if steps.is_empty() {
        return None;
    }
    let events = list(monitor.alphabet().names(), "or");
    let message = format!("this trace already counts as a violation: {}", trace(monitor, &steps));
    let note = format!(
        "a monitor assumes that steps go on for ever, each of them {events}, and from there every way breaks the rule"
    );
    Some(Diagnostic::new(message).note(note).help(advice(subject.settings)))
}

/// Where one prefix leads two monitors.
struct Visit {
    state: StateId,
    lenient_state: StateId,
    /// The visit of the prefix without its last event, and that event.
    came_from: Option<(usize, usize)>,
}

/// A shortest prefix that is bad for `monitor`, but not for `lenient`.
fn shortest_disagreement(monitor: &MinimalMonitor, lenient: &MinimalMonitor) -> Option<Vec<Step>> {
    let events = monitor.alphabet().names().len();
    let start =
        Visit { state: monitor.initial(), lenient_state: lenient.initial(), came_from: None };
    let mut visits = vec![start];
    let mut seen = HashSet::new();
    let mut at = 0;
    while at < visits.len() && seen.len() * events < MAX_TRANSITIONS {
        let Visit { state, lenient_state, .. } = visits[at];
        if monitor.verdict(state) == Verdict::False
            && lenient.verdict(lenient_state) != Verdict::False
        {
            return Some(prefix_of(&visits, at));
        }
        for event in 0..events {
            let state = monitor.next(state, &[event]);
            let lenient_state = lenient.next(lenient_state, &[event]);
            if seen.insert((state, lenient_state)) {
                visits.push(Visit { state, lenient_state, came_from: Some((at, event)) });
            }
        }
        at += 1;
    }
    None
}

fn prefix_of(visits: &[Visit], mut at: usize) -> Vec<Step> {
    let mut prefix = Vec::new();
    while let Some((previous, event)) = visits[at].came_from {
        prefix.push(vec![event]);
        at = previous;
    }
    prefix.reverse();
    prefix
}
