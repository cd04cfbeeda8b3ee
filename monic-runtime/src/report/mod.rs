//! What a handler is told.
//!
//! A report holds only facts. Its text is worked out from the rule's table when it is printed, so a
//! program that prints no report links none of that code.

mod explain;
mod key_text;
mod past;
mod text;
#[cfg(feature = "tracing")]
mod to_tracing;
#[cfg(feature = "alloc")]
mod violations;
mod ways_on;

pub use explain::explain;
pub use key_text::{KeyText, ShowDebug, ShowOpaque};
pub use past::{MAX_HISTORY, PastStep};
#[cfg(feature = "tracing")]
pub use to_tracing::log_to_tracing;
#[cfg(feature = "alloc")]
pub use violations::Violations;

use core::fmt;
use core::panic::Location;

use crate::Verdict;
use crate::call::Call;
use crate::compiled::Compiled;
use crate::decision::{Cause, Decision, Outcome};
use crate::history::History;
use crate::letter::clamped;
use crate::rule::Rule;
use key_text::{ShowKey, Shown};
use past::Past;

/// What a handler is told: which monitor decided what, where, and for which key.
///
/// `{report}` is one line. `{report:#}` goes on with what was allowed or awaited, and the history.
#[derive(Clone)]
pub struct Report<K = ()> {
    facts: Facts,
    key: K,
    /// `None` for a monitor without keys.
    show_key: Option<ShowKey<K>>,
}

/// All of a report but its key.
#[derive(Clone)]
struct Facts {
    monitor: &'static str,
    /// The whole specification, of which `rule` may be a part.
    source: &'static str,
    rule: &'static Rule<'static>,
    decision: Decision,
    site: Site,
    /// `None` if no history is kept.
    past: Option<Past>,
}

/// Where a rule was decided.
#[derive(Clone, Copy)]
pub(crate) enum Site {
    /// At this call.
    Call(Call),
    /// At the drop of a `Watch`, for which Rust gives no location. This is the nearest one known.
    #[cfg(target_has_atomic = "32")]
    Drop(Call),
}

impl Report {
    /// A report of monitor `M`.
    #[inline(always)]
    pub(crate) fn new<M: Compiled, H: History<Call>>(
        decision: Decision,
        site: Site,
        history: &H,
    ) -> Self {
        let rule = &M::RULES[decision.rule.0.min(M::RULES.len() - 1)];
        let records = || history.records(rule.id, decision.awaited);
        let past = if H::IS_KEPT { Some(Past::new(records())) } else { None };
        #[cfg(target_has_atomic = "32")]
        let site = match site {
            Site::Drop(declaration) => {
                Site::Drop(records().last().map_or(declaration, |step| step.at))
            }
            Site::Call(_) => site,
        };
        let facts = Facts { monitor: M::NAME, source: M::SOURCE, rule, decision, site, past };
        Self { facts, key: (), show_key: None }
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn with_key<K>(self, key: K, show_key: ShowKey<K>) -> Report<K> {
        Report { facts: self.facts, key, show_key: Some(show_key) }
    }
}

impl<K> Report<K> {
    /// `True` or `False`; or `Inconclusive` for an object that a full pool refused to start.
    pub fn verdict(&self) -> Verdict {
        self.outcome().verdict()
    }

    /// What led to the verdict.
    pub fn cause(&self) -> Cause {
        self.facts.decision.cause
    }

    /// The monitor's type name.
    pub fn monitor(&self) -> &'static str {
        self.facts.monitor
    }

    /// The name of the rule that was decided, if the monitor has `rules`.
    pub fn rule(&self) -> Option<&'static str> {
        match self.outcome() {
            Outcome::Refused => None,
            Outcome::Satisfied | Outcome::Violated => self.facts.rule.words.name,
        }
    }

    /// The specification, as written. In a set of rules, it is the one that was decided.
    pub fn spec(&self) -> &'static str {
        match self.outcome() {
            Outcome::Refused => self.facts.source,
            Outcome::Satisfied | Outcome::Violated => self.facts.rule.words.spec,
        }
    }

    /// The event, variant, method or function of the deciding step; `None` if the step was a set
    /// of propositions, or if the run ended without one.
    #[inline]
    pub fn event(&self) -> Option<&'static str> {
        let words = &self.facts.rule.words;
        clamped(words.events, self.facts.decision.letter?.event(words))
    }

    /// The object's key: a tuple in the order of `keys(…)`, the bare value for one key, or `()`.
    pub fn key(&self) -> &K {
        &self.key
    }

    /// The call that took the deciding step, or that ended the run.
    ///
    /// Rust gives a drop no location. For a dropped `Watch`, this is the last step of its history,
    /// or else the place where the monitor is declared.
    ///
    /// Nor can a `Location` be made for a `tracing` call. For a step of a `Layer`, this is where the
    /// layer was made; the report's text names the call.
    #[inline]
    pub fn location(&self) -> &'static Location<'static> {
        self.call().location
    }

    #[inline]
    fn call(&self) -> Call {
        match self.facts.site {
            Site::Call(call) => call,
            #[cfg(target_has_atomic = "32")]
            Site::Drop(nearest) => nearest,
        }
    }

    /// The last steps that changed the rule's state, oldest first, and always the one that last
    /// left the initial state. It is empty unless the option `history` applies.
    pub fn history(&self) -> impl Iterator<Item = PastStep> {
        let words = &self.facts.rule.words;
        self.facts.past.iter().flat_map(Past::records).map(|record| PastStep::new(words, record))
    }

    #[inline(always)]
    pub(crate) fn outcome(&self) -> Outcome {
        self.facts.decision.outcome
    }

    fn key_text(&self) -> Option<impl fmt::Display + fmt::Debug> {
        self.show_key.map(|show| Shown(&self.key, show))
    }
}
