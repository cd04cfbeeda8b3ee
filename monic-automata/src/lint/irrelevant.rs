//! Finds the names that never affect a verdict.

use std::collections::HashMap;

use super::subject::{MAX_TRANSITIONS, Subject};
use super::wording::ONE_EVENT_A_STEP;
use crate::diagnostic::{Diagnostic, list};
use crate::monitor::MinimalMonitor;

pub(super) fn check(subject: &Subject) -> Option<Box<Diagnostic>> {
    let monitor = subject.monitor;
    let alphabet = monitor.alphabet();
    // With one state nothing matters, and another lint says why.
    if monitor.verdicts().len() == 1 {
        return None;
    }
    let irrelevant = if alphabet.is_events() { idle_events(subject)? } else { untested(monitor) };
    let mut names = Vec::new();
    let mut first_span = None;
    for ((atom, span), &position) in subject.spec.atoms().iter().zip(alphabet.positions()) {
        if irrelevant[position] {
            names.push(atom.label());
            first_span.get_or_insert(*span);
        }
    }
    let verb = if names.len() == 1 { "affects" } else { "affect" };
    let pronoun = if names.len() == 1 { "it" } else { "them" };
    let diagnostic =
        Diagnostic::at(first_span?, format!("{} never {verb} a verdict", list(&names, "and")))
            .note(format!(
                "the part that speaks of {pronoun} is redundant, or no finite trace can settle it"
            ))
            .help("remove that part, or give what it waits for a deadline, such as `F[0..10]`");
    Some(if alphabet.is_events() { diagnostic.help(ONE_EVENT_A_STEP) } else { diagnostic })
}

/// For each proposition, whether it is irrelevant. The diagrams are reduced, so a bit matters
/// exactly if some node tests it.
fn untested(monitor: &MinimalMonitor) -> Vec<bool> {
    let mut untested = vec![true; monitor.alphabet().bits()];
    for node in &monitor.minimal.machine.nodes {
        untested[node.bit] = false;
    }
    untested
}

/// For each event, whether it acts like one that the specification does not name.
fn idle_events(subject: &Subject) -> Option<Vec<bool>> {
    let alike = first_alike(subject.monitor)?;
    if let Some(unnamed) = subject.monitor.alphabet().unnamed() {
        return Some(alike.iter().map(|&first| first == alike[unnamed]).collect());
    }
    // All are named. One that is unlike every other must be told from them, so it matters.
    let mut has_twin = vec![false; alike.len()];
    for (event, &first) in alike.iter().enumerate() {
        if first != event {
            has_twin[first] = true;
            has_twin[event] = true;
        }
    }
    if !has_twin.contains(&true) {
        return None;
    }
    let widely_alike = first_alike(subject.with_other_event()?)?;
    let other = alike.len();
    let is_idle = |event: usize| has_twin[event] && widely_alike[event] == widely_alike[other];
    Some((0..alike.len()).map(is_idle).collect())
}

/// For each event, the first one that acts the same in every state; unless the monitor is large.
fn first_alike(monitor: &MinimalMonitor) -> Option<Vec<usize>> {
    let events = monitor.alphabet().names().len();
    if events * monitor.verdicts().len() > MAX_TRANSITIONS {
        return None;
    }
    let mut first_with_targets = HashMap::new();
    let mut alike = Vec::with_capacity(events);
    for event in 0..events {
        let targets: Vec<_> = monitor.states().map(|state| monitor.next(state, &[event])).collect();
        alike.push(*first_with_targets.entry(targets).or_insert(event));
    }
    Some(alike)
}
