//! Which rules a step or the end of a run decided, and how.

use crate::Verdict;
use crate::codes::{Codes, RuleId};
use crate::rule::Rule;
use crate::states::StateCode;

/// What led to a [`Report`](crate::Report).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cause {
    /// A step.
    Step,
    /// The end of the run: `finish`, a disposal event, or the drop of a `Watch`.
    End,
    /// Time passed, and what was due had not come.
    Deadline,
    /// A pool was at its limit, and did not start the object.
    Limit,
}

/// What a report is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The verdict `True`.
    Satisfied,
    /// The verdict `False`.
    Violated,
    /// A full pool did not start the object.
    Refused,
}

impl Outcome {
    /// The verdict that users see.
    pub fn verdict(self) -> Verdict {
        match self {
            Self::Satisfied => Verdict::True,
            Self::Violated => Verdict::False,
            Self::Refused => Verdict::Inconclusive,
        }
    }
}

/// One thing to report.
#[derive(Clone, Copy, Debug)]
pub struct Decision {
    /// The rule that was decided. A refusal concerns all, and has the first.
    pub rule: RuleId,
    /// What came of it.
    pub outcome: Outcome,
    /// What led to it.
    pub cause: Cause,
    /// The rule's last undecided state.
    pub from: StateCode,
}

impl Decision {
    /// A full pool did not start an object.
    #[cfg(feature = "alloc")]
    pub(crate) const REFUSAL: Self = Self {
        rule: RuleId(0),
        outcome: Outcome::Refused,
        cause: Cause::Limit,
        from: StateCode(0),
    };

    /// For a rule that is `True` or `False` in `after`.
    #[inline(always)]
    pub(crate) fn new<State: Codes>(
        rule: &Rule,
        before: &State,
        after: &State,
        cause: Cause,
    ) -> Self {
        debug_assert!(rule.own_verdict(after).is_decided());
        let satisfied = rule.own_verdict(after) == Verdict::True;
        let outcome = if satisfied { Outcome::Satisfied } else { Outcome::Violated };
        Self { rule: rule.id, outcome, cause, from: rule.code(before) }
    }

    /// The rules that the change from `before` to `after` decided, in order.
    pub fn between<State: Codes>(
        rules: &[Rule],
        before: &State,
        after: &State,
        cause: Cause,
    ) -> impl Iterator<Item = Self> {
        let decided = rules.iter().filter(move |rule| rule.is_decided_by(before, after));
        decided.map(move |rule| Self::new(rule, before, after, cause))
    }
}
