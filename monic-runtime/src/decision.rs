//! Which rules a step or the end of a run decided, and how.

use crate::Verdict;
use crate::codes::{Codes, RuleId};
use crate::memory::ObligationId;
use crate::rule::Rule;
use crate::short_letter::ShortLetter;
use crate::states::StateCode;
use crate::stepper::Stepper;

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
    /// What held in the step that was being taken, if one was.
    pub letter: Option<ShortLetter>,
    /// What a register was waiting for, at a deadline or at the end.
    pub awaited: Option<ObligationId>,
}

impl Decision {
    /// A full pool did not start an object on the step `letter`.
    #[cfg(feature = "alloc")]
    pub(crate) fn refusal(first: &Rule, letter: &[u8]) -> Self {
        Self {
            rule: first.id,
            outcome: Outcome::Refused,
            cause: Cause::Limit,
            from: first.table.states.start(),
            letter: Some(ShortLetter::new(first.letter(letter))),
            awaited: None,
        }
    }

    /// For a rule that is `True` or `False` in `after`. `letter` is that of all rules.
    #[inline(always)]
    pub fn new<T: Stepper>(
        stepper: &T,
        rule: &Rule,
        before: &impl Codes,
        after: &T::State,
        cause: Cause,
        letter: Option<&[u8]>,
    ) -> Self {
        debug_assert!(rule.own_verdict(after).is_decided());
        let satisfied = rule.own_verdict(after) == Verdict::True;
        let is_owing = !satisfied && cause != Cause::Step && !rule.words.obligations.is_empty();
        Self {
            rule: rule.id,
            outcome: if satisfied { Outcome::Satisfied } else { Outcome::Violated },
            cause,
            from: rule.code(before),
            letter: letter.map(|letter| ShortLetter::new(rule.letter(letter))),
            awaited: if is_owing { stepper.awaited(rule, after) } else { None },
        }
    }

    /// The rules that the change from `before` to `after` decided, in order.
    pub fn between<T: Stepper>(
        stepper: &T,
        before: &impl Codes,
        after: &T::State,
        cause: Cause,
        letter: Option<&[u8]>,
    ) -> impl Iterator<Item = Self> {
        let decided = stepper.rules().iter().filter(move |rule| rule.is_decided_by(before, after));
        decided.map(move |rule| Self::new(stepper, rule, before, after, cause, letter))
    }
}
