//! Finds violations that come only because one of the events must always follow.
//!
//! Over `read` and `close`, the rule "nothing after a close" is violated by the close itself: a run
//! goes on for ever, and every event would break the rule. That is exact, but rarely meant.

use std::collections::{HashSet, VecDeque};

use monic_runtime::Verdict;

use super::wording::trace;
use crate::alphabet::Step;
use crate::diagnostic::{Diagnostic, list};
use crate::limits::Budget;
use crate::monitor::MinimalMonitor;
use crate::settings::{Frontend, Settings};
use crate::syntax::Spec;

/// The most transitions that a lint looks at.
pub(super) const MAX_CELLS: usize = 1 << 20;

/// If the specification names every event: its monitor over one more, which comes last.
pub(super) fn with_other_event(
    spec: &Spec,
    settings: &Settings,
    monitor: &MinimalMonitor,
) -> Option<MinimalMonitor> {
    let events = settings.events.as_ref().filter(|_| monitor.alphabet().unnamed().is_none())?;
    if events.len() * monitor.verdicts().len() > MAX_CELLS {
        return None;
    }
    let wider =
        Settings { events: Some([events, &["\0".to_owned()][..]].concat()), ..settings.clone() };
    MinimalMonitor::build_within(spec, &wider, &Budget::for_advice()).ok()
}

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

pub(super) fn check(
    settings: &Settings,
    monitor: &MinimalMonitor,
    wider: &MinimalMonitor,
) -> Option<Box<Diagnostic>> {
    let steps = shortest_disagreement(monitor, wider).filter(|steps| !steps.is_empty())?;
    let events = list(monitor.alphabet().names(), "or");
    Some(
        Diagnostic::new(format!("this trace already counts as a violation: {}", trace(monitor, &steps)))
            .note(format!("a monitor assumes that steps go on for ever, each of them {events}, and from there every way breaks the rule"))
            .help(advice(settings)),
    )
}

/// A shortest prefix that is bad for `monitor` alone.
fn shortest_disagreement(monitor: &MinimalMonitor, wider: &MinimalMonitor) -> Option<Vec<Step>> {
    let events = monitor.alphabet().names().len();
    let mut pending = VecDeque::from([(monitor.initial(), wider.initial(), None)]);
    let mut seen = HashSet::new();
    // Each step of the search: its event, and the position of the step before.
    let mut steps: Vec<(usize, Option<usize>)> = Vec::new();
    while let Some((state, wide, last)) =
        pending.pop_front().filter(|_| seen.len() * events < MAX_CELLS)
    {
        if monitor.verdict(state) == Verdict::False && wider.verdict(wide) != Verdict::False {
            let mut prefix: Vec<_> = std::iter::successors(last, |&at: &usize| steps[at].1)
                .map(|at| vec![steps[at].0])
                .collect();
            prefix.reverse();
            return Some(prefix);
        }
        for event in 0..events {
            let (state, wide) = (monitor.next(state, &[event]), wider.next(wide, &[event]));
            if seen.insert((state, wide)) {
                pending.push_back((state, wide, Some(steps.len())));
                steps.push((event, last));
            }
        }
    }
    None
}
