//! The loop over a log's lines.

use std::io;

use monic_automata::StateId;
use monic_runtime::__private::Rule;
use monic_runtime::Verdict;

use super::complaint::Complaint;
use super::evaluator::Evaluator;
use super::hold::Held;
use super::letter::Influence;
use super::log::{Entry, Log, Schema};
use super::objects::{News, Objects};
use super::plan::{Plan, Treatment};
use super::printer::{Position, Printer};
use super::record::Fields;
use super::remarks::Skipped;
use crate::lines::Fault;
use crate::problem::{Problem, Status};

pub struct Steps<'a> {
    pub plan: &'a Plan,
    pub fields: &'a Fields,
    pub log: Log,
    pub held: Option<Held>,
    pub evaluator: Evaluator,
    pub rule: Rule<'a>,
    pub influence: Influence<'a>,
    pub objects: Objects<Rule<'a>>,
    /// The steps taken.
    pub count: u64,
    pub skipped: Skipped,
}

/// Why the loop stopped.
#[derive(PartialEq, Eq)]
pub enum Stop {
    EndOfLog,
    /// Nobody reads the output any more, and the exit status is known.
    Unheard,
}

impl Steps<'_> {
    /// Reads on after a verdict, so that a bad line further down is still found.
    pub fn run(&mut self, printer: &mut Printer, status: &mut Status) -> Result<Stop, Problem> {
        if let Some(verdict) = self.objects.settled() {
            report(Position::Start, News::Settled(None, verdict), printer, status)?;
        }
        loop {
            match self.log.advance() {
                Ok(Entry::Record) => {}
                Ok(Entry::Nothing) => continue,
                Ok(Entry::End) => return Ok(Stop::EndOfLog),
                Err(Fault::Fatal(error)) => return Err(self.log.problem_here(error)),
                Err(Fault::BadLine(error)) => {
                    self.bad_line(Complaint::Other(error), Reason::Unreadable)?;
                    continue;
                }
            }
            if let Some(held) = &mut self.held {
                held.fill(&mut self.log);
            }
            match self.step(printer, status) {
                Ok(printed) => printed?,
                Err(complaint) => self.bad_line(complaint, Reason::Unusable)?,
            }
            if let Some(held) = &mut self.held {
                held.take_back(&mut self.log);
            }
            if *status != Status::Fine && printer.is_unheard() {
                return Ok(Stop::Unheard);
            }
        }
    }

    /// Takes the step of the log's current record. After a complaint, no object has moved.
    #[inline(always)]
    fn step(
        &mut self,
        printer: &mut Printer,
        status: &mut Status,
    ) -> Result<io::Result<()>, Complaint> {
        let record = self.log.record();
        let is_step = self.evaluator.evaluate(record)?;
        if is_step {
            self.objects.address(record, self.evaluator.step)?;
            if !self.evaluator.letter.is_certain() {
                self.check_certainty()?;
            }
        }
        if let Some(held) = &mut self.held {
            held.remember(self.log.record());
        }
        if !is_step {
            return Ok(Ok(()));
        }

        self.count += 1;
        let at = Position::Step { step: self.count, line: self.log.lines.number() };
        let mut printed = Ok(());
        self.objects.step(
            self.evaluator.letter.bytes(),
            self.plan.detail,
            #[inline(always)]
            |news| {
                if let Some(held) = &mut self.held
                    && self.evaluator.step.role.disposes
                    && let News::Stepped(Some(key), _) | News::Unreached(key) = news
                {
                    held.forget(key);
                }
                if printer.shows(&news) && printed.is_ok() {
                    printed = report(at, news, printer, status);
                }
            },
        );
        Ok(printed)
    }

    /// A missing value is an error only if it could change where some object goes.
    #[inline(never)]
    fn check_certainty(&mut self) -> Result<(), Complaint> {
        let Self { evaluator, influence, rule, .. } = self;
        let letter = &evaluator.letter;
        let mut decisive = None;
        let mut relied_on = Vec::new();
        self.objects.visit_reached(|state| {
            let state = StateId::new(rule.table.states.index(rule.code(state)));
            if decisive.is_none() {
                decisive = influence.decisive_gap(state, letter);
            }
            for &guess in &letter.guesses {
                if influence.sways(state, letter, [guess].into_iter())
                    && !relied_on.contains(&guess)
                {
                    relied_on.push(guess);
                }
            }
        });
        if let Some(gap) = decisive {
            return Err(Complaint::Value(gap.field, gap.expected));
        }
        for guess in relied_on {
            evaluator.rely(guess, self.log.lines.number());
        }
        Ok(())
    }

    #[cold]
    fn bad_line(&mut self, complaint: Complaint, reason: Reason) -> Result<(), Problem> {
        if self.plan.bad_lines == Treatment::Skip && !matches!(complaint, Complaint::Fatal(_)) {
            let Self { log, fields, .. } = self;
            self.skipped.add(log.lines.number(), || complaint.explain(log, fields));
            return Ok(());
        }
        let mut error = complaint.explain(&self.log, self.fields);
        // With no step before it, the format is more likely to be wrong.
        let is_stray = self.count > 0 || matches!(self.log.schema(), Schema::Open);
        if reason == Reason::Unreadable && is_stray {
            error = error.help("to go on without such lines, pass `--skip-bad-lines`");
        }
        Err(self.log.problem_here(error))
    }
}

/// What is wrong with a bad line.
#[derive(PartialEq, Eq)]
enum Reason {
    /// It is no record.
    Unreadable,
    /// Its values make no step.
    Unusable,
}

#[inline(never)]
fn report(at: Position, news: News, printer: &mut Printer, status: &mut Status) -> io::Result<()> {
    if let News::Stepped(_, Verdict::False) | News::Settled(_, Verdict::False) = news {
        status.raise(Status::Negative);
    }
    printer.news(at, news)
}
