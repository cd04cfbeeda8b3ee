//! Phrases that several messages share.

use monic_runtime::{Monitorability, Verdict};

use crate::diagnostic::Diagnostic;
use crate::monitor::MinimalMonitor;

pub(super) const ONE_EVENT_A_STEP: &str =
    "two events never hold in one step; write `X b` for \"`b` comes next\"";

pub(super) const OWED_AT_END: &str = "what is still owed at its end is then a violation";

/// What a class means, as a clause that follows "it".
pub(super) fn meaning(class: Monitorability) -> &'static str {
    match class {
        Monitorability::Positive => "can be satisfied, but no finite trace violates it",
        Monitorability::Negative => "can be violated, but no finite trace satisfies it",
        Monitorability::Neutral => "can be satisfied, and it can be violated",
        Monitorability::NonMonitorable => "can come to a point from which no verdict is possible",
    }
}

/// What a monitor can do, as a clause that follows "it".
pub fn describe(monitor: &MinimalMonitor) -> &'static str {
    match monitor.verdict(monitor.initial()) {
        Verdict::True => "holds for every trace",
        Verdict::False => "holds for no trace",
        Verdict::Inconclusive => "can never reach a verdict",
        _ => meaning(monitor.monitorability()),
    }
}

/// Notes that show a shortest trace for each verdict that needs a step.
pub(super) fn examples(
    mut diagnostic: Box<Diagnostic>,
    monitor: &MinimalMonitor,
) -> Box<Diagnostic> {
    let witnesses = monitor.witnesses();
    let mut shows_sets = false;
    let examples = if monitor.is_finite() {
        [(witnesses.passing, "this run passes"), (witnesses.failing, "this run fails")]
    } else {
        [(witnesses.good, "this trace satisfies it"), (witnesses.bad, "this trace violates it")]
    };
    for (steps, claim) in examples {
        if let Some(steps) = steps
            && !steps.is_empty()
        {
            diagnostic = diagnostic.note(format!("{claim}: {}", monitor.show(&steps)));
            shows_sets = !monitor.alphabet().is_events();
        }
    }
    if shows_sets {
        diagnostic.note("(each {…} lists what holds in one step)")
    } else {
        diagnostic
    }
}
