//! Finds the names that never affect a verdict.

use std::collections::HashMap;

use super::early::MAX_CELLS;
use crate::diagnostic::{Diagnostic, list};
use crate::machine::StateId;
use crate::monitor::MinimalMonitor;
use crate::syntax::Spec;

/// `wider` gives the monitor over one more event.
pub(super) fn check<'a>(
    spec: &Spec,
    monitor: &MinimalMonitor,
    wider: impl FnOnce() -> Option<&'a MinimalMonitor>,
) -> Option<Box<Diagnostic>> {
    // With one state nothing matters, and another lint says why.
    if monitor.verdicts().len() == 1 {
        return None;
    }
    let irrelevant = if monitor.alphabet().is_events() {
        idle_events(monitor, wider)?
    } else {
        untested(monitor)
    };
    let atoms = spec.atoms().iter().zip(monitor.alphabet().positions());
    let (names, spans): (Vec<_>, Vec<_>) = atoms
        .filter(|(_, position)| irrelevant[**position])
        .map(|((atom, span), _)| (atom.label(), *span))
        .unzip();
    let (verb, pronoun) = if names.len() == 1 { ("affects", "it") } else { ("affect", "them") };
    let diagnostic =
        Diagnostic::at(*spans.first()?, format!("{} never {verb} a verdict", list(&names, "and")))
            .note(format!(
                "the part that speaks of {pronoun} is redundant, or no finite trace can settle it"
            ))
            .help("remove that part, or give what it waits for a deadline, such as `F[0..10]`");
    Some(if monitor.alphabet().is_events() {
        diagnostic.help(super::wording::ONE_EVENT_A_STEP)
    } else {
        diagnostic
    })
}

/// The diagrams are reduced, so a bit matters exactly if some node tests it.
fn untested(monitor: &MinimalMonitor) -> Vec<bool> {
    let mut untested = vec![true; monitor.alphabet().bits()];
    monitor.minimal.machine.nodes.iter().for_each(|node| untested[node.bit as usize] = false);
    untested
}

/// For each event, the first one that acts the same in every state.
fn first_alike(monitor: &MinimalMonitor) -> Option<Vec<usize>> {
    let (events, states) = (monitor.alphabet().names().len(), monitor.verdicts().len());
    let column = |event| {
        (0..states as u32).map(|state| monitor.next(StateId(state), &[event])).collect::<Vec<_>>()
    };
    let mut first = HashMap::new();
    (events * states <= MAX_CELLS)
        .then(|| (0..events).map(|event| *first.entry(column(event)).or_insert(event)).collect())
}

/// An event is irrelevant if it acts like one that the specification does not name.
fn idle_events<'a>(
    monitor: &MinimalMonitor,
    wider: impl FnOnce() -> Option<&'a MinimalMonitor>,
) -> Option<Vec<bool>> {
    let alike = first_alike(monitor)?;
    if let Some(unnamed) = monitor.alphabet().unnamed() {
        return Some(alike.iter().map(|&first| first == alike[unnamed]).collect());
    }
    // All are named, and one that is unlike the others must be told from them.
    let has_twin =
        |event| (0..alike.len()).any(|other| other != event && alike[other] == alike[event]);
    (0..alike.len()).find(|&event| alike[event] != event)?;
    let widely_alike = first_alike(wider()?)?;
    Some(
        (0..alike.len())
            .map(|event| widely_alike.last() == Some(&widely_alike[event]) && has_twin(event))
            .collect(),
    )
}
