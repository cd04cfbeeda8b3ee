//! Finds violations that come only because another step must always follow.
//!
//! Over `read` and `close`, the rule "nothing after a close" is violated by the close itself: a run
//! goes on for ever, and every event would break the rule. That is exact, but rarely meant.

use std::collections::HashSet;

use monic_runtime::Verdict;

use super::subject::{MAX_TRANSITIONS, Subject};
use crate::alphabet::Step;
use crate::diagnostic::{Diagnostic, list};
use crate::machine::StateId;
use crate::monitor::MinimalMonitor;
use crate::settings::{Frontend, Settings};
use crate::syntax::Body;

/// How many states are searched for a dead end.
const MAX_STATES: usize = 1_000;

pub(super) fn other_event_advice(settings: &Settings) -> &'static str {
    match settings.frontend {
        Frontend::Macro => {
            "if the run may do something else, list one more event, which is never stepped: `events(other)`"
        }
        Frontend::Command => {
            "if the run may do something else, add one more event, such as `other`, to `--events`"
        }
    }
}

pub(super) fn check(subject: &Subject) -> Option<Box<Diagnostic>> {
    let monitor = subject.monitor;
    // A table's steps say too little of what its registers allow.
    let is_table = |monitor: &&MinimalMonitor| monitor.circuit().is_none();
    if monitor.is_finite() || !is_table(&monitor) {
        return None;
    }
    let for_lack_of_event = subject
        .with_other_event()
        .filter(is_table)
        .and_then(|wider| shortest_disagreement(monitor, wider));
    let other_event_helps = for_lack_of_event.is_some();
    let steps = for_lack_of_event.or_else(|| dead_end(subject))?;
    // A violation before the first step is the lint `trivial`.
    if steps.is_empty() {
        return None;
    }
    let message = format!("this trace already counts as a violation: {}", monitor.show(&steps));
    let mut note = "a monitor assumes that steps go on for ever".to_owned();
    if other_event_helps {
        note += &format!(", each of them {}", list(monitor.alphabet().events(), "or"));
    }
    let mut diagnostic =
        Diagnostic::new(message).note(note + ", and from there every way breaks the rule");
    if subject.with_end().filter(is_table).is_some_and(|finite| !is_bad(finite, &steps)) {
        diagnostic = diagnostic.help(subject.finite_advice("that trace is then no violation yet"));
    }
    if other_event_helps {
        diagnostic = diagnostic.help(other_event_advice(subject.settings));
    }
    Some(diagnostic)
}

fn is_bad(monitor: &MinimalMonitor, prefix: &[Step]) -> bool {
    let state = prefix.iter().fold(monitor.initial(), |state, step| monitor.next(state, step));
    monitor.verdict(state) == Verdict::False
}

/// In a notation that says at which step a run goes wrong: a shortest prefix that is bad although
/// none of its steps did, such as one that enters a machine's state without edges.
fn dead_end(subject: &Subject) -> Option<Vec<Step>> {
    if !matches!(subject.spec.body, Body::Never(_) | Body::Machine(_)) {
        return None;
    }
    let finite = subject.with_end()?;
    for (state, prefix) in finite.nearest_states(MAX_STATES) {
        if finite.verdict(state) != Verdict::False && is_bad(subject.monitor, &prefix) {
            return Some(prefix);
        }
    }
    None
}

/// Where one prefix leads two monitors.
struct Visit {
    state: StateId,
    lenient_state: StateId,
    /// The visit of the prefix without its last step, and the position of that among those tried.
    came_from: Option<(usize, usize)>,
}

/// A shortest prefix that is bad for `monitor`, but not for `lenient`.
fn shortest_disagreement(monitor: &MinimalMonitor, lenient: &MinimalMonitor) -> Option<Vec<Step>> {
    let steps = monitor.alphabet().sample_steps();
    // The other alphabet has one more event before its propositions.
    let widened = |step: &Step| {
        let propositions = step[1..].iter().map(|position| position + 1);
        std::iter::once(step[0]).chain(propositions).collect()
    };
    let lenient_steps: Vec<Step> = steps.iter().map(widened).collect();
    let start =
        Visit { state: monitor.initial(), lenient_state: lenient.initial(), came_from: None };
    let mut visits = vec![start];
    let mut seen = HashSet::new();
    let mut at = 0;
    while at < visits.len() && seen.len() * steps.len() < MAX_TRANSITIONS {
        let Visit { state, lenient_state, .. } = visits[at];
        if monitor.verdict(state) == Verdict::False
            && lenient.verdict(lenient_state) != Verdict::False
        {
            return Some(prefix_of(&visits, at, &steps));
        }
        for step in 0..steps.len() {
            let state = monitor.next(state, &steps[step]);
            let lenient_state = lenient.next(lenient_state, &lenient_steps[step]);
            if seen.insert((state, lenient_state)) {
                visits.push(Visit { state, lenient_state, came_from: Some((at, step)) });
            }
        }
        at += 1;
    }
    None
}

fn prefix_of(visits: &[Visit], mut at: usize, steps: &[Step]) -> Vec<Step> {
    let mut prefix = Vec::new();
    while let Some((previous, step)) = visits[at].came_from {
        prefix.push(steps[step].clone());
        at = previous;
    }
    prefix.reverse();
    prefix
}
