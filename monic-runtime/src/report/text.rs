//! A report as text.

use core::fmt;

use super::explain::{OneLine, explain};
use super::{Report, Site};
use crate::decision::{Cause, Outcome};
use crate::history::Record;

/// One line, such as ``FileUse violated by `read` at src/main.rs:9:7: G(close -> X G !read)``.
/// With `{:#}`, further lines explain it.
impl<K> fmt::Display for Report<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_headline(f)?;
        if f.alternate() && self.outcome() != Outcome::Refused {
            self.write_explanation(f)?;
        }
        Ok(())
    }
}

impl<K> Report<K> {
    fn write_headline(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rule = self.facts.rule;
        let outcome = match self.outcome() {
            Outcome::Satisfied => "satisfied",
            Outcome::Violated => "violated",
            Outcome::Refused => "not started (the pool is at its limit)",
        };
        write!(f, "{} {outcome}", self.monitor())?;
        if let Some(key) = self.key_text() {
            write!(f, " for key {key}")?;
        }
        if self.outcome() != Outcome::Refused
            && let Some(state) = rule.state_name(self.facts.decision.from)
        {
            write!(f, " in state `{}`", OneLine(state))?;
        }
        self.write_occasion(f)?;
        match (self.rule(), rule.words.summary) {
            (Some(name), "") => write!(f, ": rule {name}"),
            (Some(name), summary) => write!(f, ": rule {name} = {}", OneLine(summary)),
            // A refusal concerns the whole set.
            (None, _) if rule.words.name.is_some() => Ok(()),
            (None, summary) => write!(f, ": {}", OneLine(summary)),
        }
    }

    fn write_occasion(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let location = self.call();
        match (self.facts.site, self.cause(), self.event().map(OneLine)) {
            #[cfg(target_has_atomic = "32")]
            (Site::Drop(_), ..) if self.history().next().is_some() => {
                write!(f, " when dropped, after the step at {location}")
            }
            #[cfg(target_has_atomic = "32")]
            (Site::Drop(_), ..) => write!(f, " when dropped (it is declared at {location})"),
            (Site::Call(_), Cause::End, Some(event)) => {
                write!(f, " when `{event}` ended the run at {location}")
            }
            (Site::Call(_), Cause::End, None) => write!(f, " when the run ended at {location}"),
            (Site::Call(_), Cause::Deadline, _) => {
                write!(f, " by a missed deadline, noticed at {location}")
            }
            (Site::Call(_), _, Some(event)) => write!(f, " by `{event}` at {location}"),
            (Site::Call(_), _, None) => write!(f, " at {location}"),
        }
    }

    fn write_explanation(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let facts = &self.facts;
        if let Some(past) = &facts.past {
            return explain(f, facts.rule, facts.decision, past.records());
        }
        // The headline names an event, but not the propositions that held.
        let mut deciding_step = None;
        if let Some(letter) = facts.decision.letter
            && self.cause() == Cause::Step
            && !letter.propositions(&facts.rule.words).is_empty()
        {
            let to = facts.rule.table.next(facts.decision.from, &letter.bytes());
            deciding_step = Some(Record { at: self.call(), letter, to, follows_gap: false });
        }
        explain(f, facts.rule, facts.decision, deciding_step.into_iter())?;
        f.write_str("\n  (for the steps that led here, use `history = 4` with a `Watch`, a pool or a function)")
    }
}

impl<K> fmt::Debug for Report<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Report")
            .field("verdict", &self.verdict())
            .field("monitor", &self.monitor())
            .field("spec", &self.spec())
            .field("event", &self.event())
            .field("key", &self.key_text())
            .field("location", &self.call())
            .field("rule", &self.rule())
            .field("cause", &self.cause())
            .finish()
    }
}
