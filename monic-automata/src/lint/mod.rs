//! Checks that a specification says something that a monitor can tell, in words for people who do
//! not know automata. The macros and the command line share them.

mod early;
mod irrelevant;
mod mend;
mod options;
mod wording;

pub use options::{inactive_handler, silent_weaving, unexpected_class};
pub use wording::describe;

use std::cell::LazyCell;

use monic_runtime::Verdict;

use crate::diagnostic::{Diagnostic, list};
use crate::monitor::MinimalMonitor;
use crate::settings::{Frontend, Settings};
use crate::syntax::tree::Expr;
use crate::syntax::{Body, Spec};
use wording::{ONE_EVENT_A_STEP, examples, trace};

/// A kind of finding, which can be allowed by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lint {
    /// An ugly prefix exists.
    NonMonitorable,
    /// The specification is valid or unsatisfiable.
    Trivial,
    /// A name never affects a verdict.
    Irrelevant,
    /// A past operator has no future operator around it.
    UnanchoredPast,
    /// A word may have been meant as operators, or the reverse.
    AmbiguousName,
    /// A violation comes only because one of the events must always follow.
    EarlyViolation,
}

impl Lint {
    /// Every lint.
    pub const ALL: [Self; 6] = [
        Self::NonMonitorable,
        Self::Trivial,
        Self::Irrelevant,
        Self::UnanchoredPast,
        Self::AmbiguousName,
        Self::EarlyViolation,
    ];

    /// As `allow(…)` spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::NonMonitorable => "non_monitorable",
            Self::Trivial => "trivial",
            Self::Irrelevant => "irrelevant",
            Self::UnanchoredPast => "unanchored_past",
            Self::AmbiguousName => "ambiguous_name",
            Self::EarlyViolation => "early_violation",
        }
    }

    /// Whether it stops a build.
    pub fn is_error(self) -> bool {
        matches!(self, Self::NonMonitorable | Self::Trivial)
    }
}

/// A lint that applies.
#[derive(Clone, Debug)]
pub struct Finding {
    /// Which one.
    pub lint: Lint,
    /// What to tell the user.
    pub diagnostic: Diagnostic,
}

/// The findings that are not `allowed`, an error first if there is one.
pub fn check(
    spec: &Spec,
    settings: &Settings,
    monitor: &MinimalMonitor,
    allowed: &[Lint],
) -> Vec<Finding> {
    let mut findings = Vec::new();
    let wider = LazyCell::new(|| early::with_other_event(spec, settings, monitor));
    for lint in Lint::ALL.into_iter().filter(|lint| !allowed.contains(lint)) {
        let diagnostics: Vec<_> = match lint {
            Lint::NonMonitorable => non_monitorable(spec, settings, monitor).into_iter().collect(),
            Lint::Trivial => {
                trivial(spec, settings, monitor, || wider.as_ref()).into_iter().collect()
            }
            Lint::Irrelevant => {
                irrelevant::check(spec, monitor, || wider.as_ref()).into_iter().collect()
            }
            Lint::UnanchoredPast => unanchored_past(spec).into_iter().collect(),
            Lint::EarlyViolation => {
                wider.iter().filter_map(|wider| early::check(settings, monitor, wider)).collect()
            }
            Lint::AmbiguousName => spec.doubts.iter().cloned().map(Box::new).collect(),
        };
        for mut diagnostic in diagnostics {
            if settings.frontend == Frontend::Macro && lint != Lint::NonMonitorable {
                diagnostic =
                    diagnostic.help(format!("if this is intended, add `allow({})`", lint.name()));
            }
            findings.push(Finding { lint, diagnostic: *diagnostic });
        }
    }
    findings
}

fn non_monitorable(
    spec: &Spec,
    settings: &Settings,
    monitor: &MinimalMonitor,
) -> Option<Box<Diagnostic>> {
    if monitor.is_monitorable() {
        return None;
    }
    let ugly = monitor.witnesses().ugly?;
    let mends = mend::mends(spec, settings);
    let reason = mends.reason.map_or_else(String::new, |reason| format!(": {reason}"));
    let mut diagnostic = if ugly.is_empty() {
        Diagnostic::new("this specification can never reach a verdict")
            .note(format!("no finite trace satisfies or violates it{reason}"))
    } else {
        let diagnostic = Diagnostic::new(
            "this specification can come to a point from which no verdict is possible",
        )
        .note(format!(
            "after {}, no finite trace satisfies or violates it{reason}",
            trace(monitor, &ugly)
        ));
        examples(diagnostic, monitor)
    };
    diagnostic.helps = mends.rewrites;
    if diagnostic.helps.is_empty() {
        diagnostic = diagnostic.help("a monitor sees only finite traces, so say by which step or event each thing must happen");
    }
    if !ugly.is_empty() {
        let place = if settings.frontend == Frontend::Macro { "" } else { " in a macro" };
        diagnostic = diagnostic.help(format!(
            "or keep it with `allow(non_monitorable)`{place}: the verdict is then `Inconclusive` at that point, and a pool drops the object"
        ));
    }
    Some(diagnostic)
}

fn trivial<'a>(
    spec: &Spec,
    settings: &Settings,
    monitor: &MinimalMonitor,
    wider: impl FnOnce() -> Option<&'a MinimalMonitor>,
) -> Option<Box<Diagnostic>> {
    let diagnostic = match monitor.verdict(monitor.initial()) {
        Verdict::True => {
            Diagnostic::new("this specification holds for every trace, so it checks nothing")
        }
        Verdict::False => Diagnostic::new(
            "this specification holds for no trace, so it is violated before the first step",
        ),
        _ => return None,
    };
    Some(if unanchored_past(spec).is_some() {
        diagnostic
            .note("a formula speaks of the first step, which has no past")
            .help("to check every step, put `G(…)` around it")
    } else if monitor.alphabet().is_events() {
        let events = list(monitor.alphabet().names(), "or");
        diagnostic.note(format!("each step is exactly one event: {events}")).help(
            if wider().is_some_and(|wider| wider.verdicts().len() > 1) {
                early::advice(settings)
            } else {
                ONE_EVENT_A_STEP
            },
        )
    } else {
        diagnostic
            .help("look for a misplaced `!`, or for parts that contradict or cover each other")
    })
}

fn unanchored_past(spec: &Spec) -> Option<Box<Diagnostic>> {
    let Body::Formula(root) = spec.body else { return None };
    let mut pending = vec![root];
    while let Some(id) = pending.pop() {
        let (expr, span): &(Expr, _) = &spec.tree.exprs[id.0 as usize];
        if expr.is_past() {
            return Some(
                Diagnostic::at(*span, "this past operator speaks of the first step only")
                    .note(
                        "a formula is judged at the start of the trace, where there is no past yet",
                    )
                    .help("to check every step, put `G(…)` around it"),
            );
        } else if !expr.is_temporal() {
            expr.for_each_operand(|operand| pending.push(operand));
        }
    }
    None
}
