//! Finds the names that never affect a verdict.

use std::collections::HashMap;

use crate::build::Settings;
use crate::diagnostic::{Diagnostic, list};
use crate::limits::Budget;
use crate::machine::StateId;
use crate::monitor::Monitor;
use crate::syntax::Spec;

pub(super) fn check(
    spec: &Spec,
    settings: &Settings,
    monitor: &Monitor,
) -> Option<Box<Diagnostic>> {
    // With one state nothing matters, and another lint says why.
    if monitor.verdicts().len() == 1 {
        return None;
    }
    let irrelevant = if monitor.alphabet().is_events() {
        idle_events(spec, settings, monitor)?
    } else {
        untested(monitor)
    };
    let atoms = spec.atoms().iter().zip(monitor.alphabet().positions());
    let (names, spans): (Vec<_>, Vec<_>) = atoms
        .filter(|(_, position)| irrelevant[**position])
        .map(|((atom, span), _)| (atom.label(), *span))
        .unzip();
    let (verb, pronoun) = if names.len() == 1 { ("affects", "it") } else { ("affect", "them") };
    Some(
        Diagnostic::at(*spans.first()?, format!("{} never {verb} a verdict", list(&names, "and")))
            .note(format!(
                "the part that speaks of {pronoun} is redundant, or no finite trace can settle it"
            ))
            .help("remove that part, or give what it waits for a deadline, such as `F[0..10]`"),
    )
}

/// The diagrams are reduced, so a bit matters exactly if some node tests it.
fn untested(monitor: &Monitor) -> Vec<bool> {
    let mut untested = vec![true; monitor.alphabet().bits()];
    monitor.minimal.machine.nodes.iter().for_each(|node| untested[node.bit as usize] = false);
    untested
}

/// An event is irrelevant if it acts like one that the specification does not name.
fn idle_events(spec: &Spec, settings: &Settings, monitor: &Monitor) -> Option<Vec<bool>> {
    const MAX_CELLS: usize = 1 << 20;
    let events = monitor.alphabet().names();
    if events.len() * monitor.verdicts().len() > MAX_CELLS {
        return None;
    }
    let column = |event| {
        (0..monitor.verdicts().len() as u32)
            .map(|state| monitor.next(StateId(state), &[event]))
            .collect()
    };
    let columns: Vec<Vec<_>> = (0..events.len()).map(column).collect();
    let mut named = vec![false; events.len()];
    monitor.alphabet().positions().iter().for_each(|&event| named[event] = true);
    if let Some(unnamed) = named.iter().position(|named| !named) {
        return Some(columns.iter().map(|column| *column == columns[unnamed]).collect());
    }
    // All are named. Those that act alike may be irrelevant; one more event tells.
    let mut counts = HashMap::<_, usize>::new();
    columns.iter().for_each(|column| *counts.entry(column).or_default() += 1);
    if counts.len() == columns.len() {
        return None;
    }
    let wider = Settings { events: Some([events, &[String::new()]].concat()), ..settings.clone() };
    let monitor = Monitor::build_within(spec, &wider, &Budget::for_advice()).ok()?;
    let idle = idle_events(spec, &wider, &monitor)
        .filter(|_| !monitor.alphabet().positions().contains(&events.len()))?;
    Some(columns.iter().zip(idle).map(|(column, idle)| idle && counts[column] > 1).collect())
}
