//! Checks that a specification says something that a monitor can tell, in words for people who do
//! not know automata. The macros and the command line share them.

mod early;
mod first_step;
mod grouping;
mod idle_clause;
mod irrelevant;
mod mend;
mod non_monitorable;
mod options;
mod self_defeating;
mod set;
mod silence;
mod subject;
mod trivial;
mod unanchored;
mod waiting;
mod wording;

pub use options::{inactive_handler, silent_weaving, unexpected_class};
pub use set::{Member, check_file, check_set};
pub use waiting::unreported;
pub use wording::describe;

use crate::diagnostic::Diagnostic;
use crate::monitor::MinimalMonitor;
use crate::settings::{Frontend, Settings};
use crate::syntax::Spec;
use subject::Subject;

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
    /// A violation comes only because another step must always follow.
    EarlyViolation,
    /// A formula lacks its outermost `G`.
    FirstStepOnly,
    /// A trigger violates its own rule each time it occurs.
    SelfDefeating,
    /// Other tools, or the writer, may group some operators otherwise.
    AmbiguousGrouping,
    /// No rule of a file uses a definition.
    UnusedLet,
    /// No run satisfies all the rules of a set.
    ConflictingRules,
    /// A deadline in time starts only with a step that lacks what it waits for.
    UnnoticedSilence,
}

impl Lint {
    /// Every lint.
    pub const ALL: [Self; 12] = [
        Self::NonMonitorable,
        Self::Trivial,
        Self::Irrelevant,
        Self::UnanchoredPast,
        Self::AmbiguousName,
        Self::EarlyViolation,
        Self::FirstStepOnly,
        Self::SelfDefeating,
        Self::AmbiguousGrouping,
        Self::UnusedLet,
        Self::ConflictingRules,
        Self::UnnoticedSilence,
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
            Self::FirstStepOnly => "first_step_only",
            Self::SelfDefeating => "self_defeating",
            Self::AmbiguousGrouping => "ambiguous_grouping",
            Self::UnusedLet => "unused_let",
            Self::ConflictingRules => "conflicting_rules",
            Self::UnnoticedSilence => "unnoticed_silence",
        }
    }

    /// Whether it stops a build.
    pub fn is_error(self) -> bool {
        matches!(self, Self::NonMonitorable | Self::Trivial)
    }

    fn check(self, subject: &Subject) -> Vec<Diagnostic> {
        let found = match self {
            Self::NonMonitorable => non_monitorable::check(subject),
            Self::Trivial => trivial::check(subject),
            Self::Irrelevant => irrelevant::check(subject),
            Self::UnanchoredPast => unanchored::check(subject.spec),
            Self::AmbiguousName => return subject.spec.doubts.clone(),
            Self::EarlyViolation => early::check(subject),
            Self::FirstStepOnly => first_step::check(subject),
            Self::SelfDefeating => self_defeating::check(subject),
            Self::AmbiguousGrouping => grouping::check(subject),
            Self::UnnoticedSilence => silence::check(subject.spec),
            Self::UnusedLet | Self::ConflictingRules => None,
        };
        match found {
            Some(diagnostic) => vec![*diagnostic],
            None => Vec::new(),
        }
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

impl Finding {
    fn new(lint: Lint, mut diagnostic: Diagnostic, settings: &Settings) -> Self {
        // A non-monitorable rule has its own words on when to allow it.
        if settings.frontend == Frontend::Macro && lint != Lint::NonMonitorable {
            diagnostic.helps.push(format!("if this is intended, add `allow({})`", lint.name()));
        }
        Self { lint, diagnostic }
    }
}

/// Whether a clause over events checks less than it seems to, as [`Lint::Irrelevant`] would say.
pub fn has_idle_clause(spec: &Spec, settings: &Settings, monitor: &MinimalMonitor) -> bool {
    idle_clause::check(&Subject::new(spec, settings, monitor)).is_some()
}

/// The findings that are not `allowed`, an error first if there is one.
pub fn check(
    spec: &Spec,
    settings: &Settings,
    monitor: &MinimalMonitor,
    allowed: &[Lint],
) -> Vec<Finding> {
    let subject = Subject::new(spec, settings, monitor);
    let mut findings = Vec::new();
    for lint in Lint::ALL {
        if allowed.contains(&lint) {
            continue;
        }
        for diagnostic in lint.check(&subject) {
            findings.push(Finding::new(lint, diagnostic, settings));
        }
    }
    findings
}
