//! What a step or the end of the log did, on its way to the printer and the exit status.

use std::{fmt, io};

use monic_runtime::__private::{Decision, History, Record, Rule};
use monic_runtime::{Cause, Verdict};

use super::hold::Held;
use super::key::Key;
use super::printer::Printer;
use crate::problem::Status;

/// The number of a line of the log.
#[derive(Clone, Copy)]
pub struct Line(pub u64);

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}", self.0)
    }
}

#[derive(Clone, Copy)]
pub enum Position {
    /// Before the first step.
    Start,
    /// Steps count from 1.
    Step { step: u64, line: Line },
    /// After so many steps.
    End { steps: u64 },
}

#[derive(Clone, Copy)]
pub enum News<'a> {
    /// An object took a step. The verdict is that of all its rules together.
    Stepped(Option<&'a Key>, Verdict),
    Settled(&'a Settled<'a>),
    /// A step reached no object.
    Unreached(&'a Key),
}

/// One rule's final verdict.
pub struct Settled<'a> {
    pub key: Option<&'a Key>,
    pub rule: &'a Rule<'a>,
    pub verdict: Verdict,
    /// `None` before the first step, and for `Inconclusive`.
    pub decision: Option<Decision>,
    /// Empty without `--explain`.
    pub history: Vec<Record<Line>>,
}

impl<'a> Settled<'a> {
    pub fn plain(rule: &'a Rule<'a>, verdict: Verdict) -> Self {
        Self { key: None, rule, verdict, decision: None, history: Vec::new() }
    }

    pub fn decided(
        key: Option<&'a Key>,
        rules: &'a [Rule<'a>],
        decision: Decision,
        notes: &impl History<Line>,
    ) -> Self {
        Self {
            key,
            rule: &rules[decision.rule.0],
            verdict: decision.outcome.verdict(),
            decision: Some(decision),
            history: notes.records(decision.rule, decision.awaited).collect(),
        }
    }

    pub fn cause(&self) -> Cause {
        self.decision.map_or(Cause::Step, |decision| decision.cause)
    }

    /// The state that a machine was in.
    pub fn state_name(&self) -> Option<&'a str> {
        self.rule.state_name(self.decision?.from)
    }
}

pub struct Listener<'a> {
    pub printer: Printer<'a>,
    pub status: &'a mut Status,
    pub at: Position,
    /// Under `--hold`.
    pub held: Option<Held>,
    /// The first failure to print.
    pub failure: Option<io::Error>,
}

impl Listener<'_> {
    #[inline(always)]
    pub fn wants_every_step(&self) -> bool {
        self.printer.shows_steps()
    }

    #[inline(always)]
    pub fn tell(&mut self, news: News) {
        if matches!(news, News::Settled(_)) || self.wants_every_step() {
            self.report(news);
        }
    }

    /// Tells of the rules that no step can change.
    pub fn tell_of_start(&mut self, rules: &[Rule]) {
        for rule in rules {
            let states = &rule.table.states;
            if states.is_sink(states.start()) {
                self.tell(News::Settled(&Settled::plain(rule, states.verdict(states.start()))));
            }
        }
    }

    /// A key's life has ended.
    pub fn forget(&mut self, key: &Key) {
        if let Some(held) = &mut self.held {
            held.forget(key);
        }
    }

    #[inline(never)]
    fn report(&mut self, news: News) {
        if let News::Settled(Settled { verdict: Verdict::False, .. }) = news {
            self.status.raise(Status::Negative);
        }
        if self.failure.is_none() {
            self.failure = self.printer.news(self.at, news).err();
        }
    }

    /// Gives the first failure to print, if there was one.
    #[inline(always)]
    pub fn check(&mut self) -> io::Result<()> {
        if self.failure.is_none() {
            return Ok(());
        }
        self.failure.take().map_or(Ok(()), Err)
    }
}
