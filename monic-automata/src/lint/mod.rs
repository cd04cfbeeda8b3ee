//! Checks that a specification says something that a monitor can tell, in words for people who do
//! not know automata. The macros and the command line share them.

mod early;
mod irrelevant;
mod mend;

use std::cell::LazyCell;

use monic_runtime::{Monitorability, Verdict};

use crate::alphabet::Step;
use crate::build::{Frontend, Settings};
use crate::diagnostic::{Diagnostic, list};
use crate::monitor::Monitor;
use crate::syntax::tree::Expr;
use crate::syntax::{Body, Spec};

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
    monitor: &Monitor,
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

/// What a class means, as a clause that follows "it".
pub fn meaning(class: Monitorability) -> &'static str {
    match class {
        Monitorability::Positive => "can be satisfied, but no finite trace violates it",
        Monitorability::Negative => "can be violated, but no finite trace satisfies it",
        Monitorability::Neutral => "can be satisfied, and it can be violated",
        Monitorability::NonMonitorable => "can come to a point from which no verdict is possible",
    }
}

/// Like [`meaning`], but also right for a specification that needs no step.
pub fn describe(monitor: &Monitor) -> &'static str {
    match monitor.verdict(monitor.initial()) {
        Verdict::True => "holds for every trace",
        Verdict::False => "holds for no trace",
        Verdict::Inconclusive => "can never reach a verdict",
        _ => meaning(monitor.monitorability()),
    }
}

fn trace(monitor: &Monitor, steps: &[Step]) -> String {
    crate::diagnostic::shorten(&monitor.alphabet().show(steps))
}

/// Notes that show a shortest trace for each verdict that a step can bring about.
fn examples(mut diagnostic: Box<Diagnostic>, monitor: &Monitor) -> Box<Diagnostic> {
    let witnesses = monitor.witnesses();
    let mut shows_sets = false;
    for (steps, verb) in [(witnesses.good, "satisfies"), (witnesses.bad, "violates")] {
        if let Some(steps) = steps.filter(|steps| !steps.is_empty()) {
            diagnostic =
                diagnostic.note(format!("this trace {verb} it: {}", trace(monitor, &steps)));
            shows_sets = !monitor.alphabet().is_events();
        }
    }
    if shows_sets {
        diagnostic.note("(each {…} lists what holds in one step)")
    } else {
        diagnostic
    }
}

fn non_monitorable(spec: &Spec, settings: &Settings, monitor: &Monitor) -> Option<Box<Diagnostic>> {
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

const ONE_EVENT_A_STEP: &str =
    "two events never hold in one step; write `X b` for \"`b` comes next\"";

fn trivial<'a>(
    spec: &Spec,
    settings: &Settings,
    monitor: &Monitor,
    wider: impl FnOnce() -> Option<&'a Monitor>,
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

/// The error for a handler of `verdict`, named `option`, if no step can trigger it.
pub fn inactive_handler(
    spec: &Spec,
    settings: &Settings,
    monitor: &Monitor,
    verdict: Verdict,
    option: &str,
) -> Option<Box<Diagnostic>> {
    if monitor.can_report(verdict) {
        return None;
    }
    let (reason, other) = match verdict {
        _ if monitor.verdict(monitor.initial()) == verdict => {
            ("the verdict is settled before the first step", None)
        }
        Verdict::False => (
            "no finite trace violates this specification: whatever has happened, it may still come true",
            Some((Verdict::True, "on_satisfaction")),
        ),
        _ => (
            "no finite trace satisfies this specification: whatever has happened, a later step may still violate it",
            Some((Verdict::False, "on_violation")),
        ),
    };
    let mut diagnostic =
        examples(Diagnostic::new(format!("`{option}` can never be called")).note(reason), monitor);
    diagnostic = match other.filter(|&(other, _)| monitor.can_report(other)) {
        Some((_, instead)) => diagnostic.help(format!("remove it, or use `{instead}`")),
        None => diagnostic.help("remove it"),
    };
    diagnostic.helps.extend(mend::activating(spec, settings, verdict));
    Some(diagnostic)
}

/// The error for a monitor that woven code would step to no effect.
pub fn silent_weaving(spec: &Spec, settings: &Settings, monitor: &Monitor) -> Box<Diagnostic> {
    let diagnostic = Diagnostic::new("this monitor would never report anything")
        .note("no step can violate its specification, and it has no handler");
    let mut diagnostic = examples(diagnostic, monitor);
    if monitor.can_report(Verdict::True) {
        diagnostic = diagnostic.help("to hear when it is satisfied, add `on_satisfaction = …`");
    }
    diagnostic.helps.extend(mend::activating(spec, settings, Verdict::False));
    diagnostic
}

/// The error for a class other than the `expected` one.
pub fn unexpected_class(
    spec: &Spec,
    settings: &Settings,
    monitor: &Monitor,
    expected: Monitorability,
) -> Option<Box<Diagnostic>> {
    let actual = monitor.monitorability();
    if actual == expected {
        return None;
    }
    let diagnostic =
        Diagnostic::new(format!("this specification is {actual}, but {expected} was expected"))
            .note(format!("it {}", describe(monitor)))
            .note(format!("a {expected} one {}", meaning(expected)));
    let mut diagnostic = examples(diagnostic, monitor);
    diagnostic.helps.extend(mend::reclassing(spec, settings, expected));
    Some(diagnostic)
}
