//! The loop over a log's lines.

use super::complaint::{Complaint, Expected};
use super::evaluator::Evaluator;
use super::influence::Doubts;
use super::log::{EVENT_COLUMN_HINT, Entry, Log, Schema};
use super::news::{Line, Listener, Position};
use super::objects::{Input, Objects, Runs, on_runs};
use super::plan::{Plan, Treatment};
use super::record::Fields;
use super::remarks::Skipped;
use super::scales::Scales;
use super::time::Clock;
use crate::lines::Fault;
use crate::problem::{Problem, Status};

pub struct Steps<'a> {
    pub plan: &'a Plan,
    pub fields: &'a Fields,
    pub log: Log,
    pub evaluator: Evaluator,
    pub doubts: Doubts<'a>,
    pub objects: Objects,
    pub clock: Option<Clock>,
    /// The shortest bound in time of any rule, in nanoseconds.
    pub shortest_time: Option<u64>,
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
    pub fn run(&mut self, listener: &mut Listener) -> Result<Stop, Problem> {
        self.objects.runs().start(listener);
        loop {
            listener.check()?;
            match self.log.advance() {
                Ok(Entry::Record) => {}
                Ok(Entry::Nothing) => continue,
                Ok(Entry::End) => break,
                Err(Fault::Fatal(error)) => return Err(self.log.problem_here(error)),
                Err(Fault::BadLine(error)) => {
                    self.bad_line(Complaint::Other(error), Reason::Unreadable)?;
                    continue;
                }
            }
            if let Some(held) = &mut listener.held {
                held.fill(&mut self.log);
            }
            if let Err(complaint) = self.step(listener) {
                self.bad_line(complaint, Reason::Unusable)?;
            }
            if let Some(held) = &mut listener.held {
                held.take_back(&mut self.log);
            }
            if *listener.status != Status::Fine && listener.printer.is_unheard() {
                return Ok(Stop::Unheard);
            }
        }
        listener.at = Position::End { steps: self.count };
        on_runs!(&mut self.objects, runs => runs.finish(listener));
        listener.check()?;
        Ok(Stop::EndOfLog)
    }

    /// Takes the step of the log's current record. After a complaint, no object has taken it.
    #[inline(always)]
    fn step(&mut self, listener: &mut Listener) -> Result<(), Complaint> {
        let record = self.log.record();
        let is_step = self.evaluator.evaluate(record)?;
        let line = Line(record.number);
        if is_step {
            on_runs!(&mut self.objects, runs => runs.address(record, self.evaluator.step))?;
            listener.at = Position::Step { step: self.count + 1, line };
        }
        if self.clock.is_some() {
            self.pass_time(is_step, listener)?;
        }
        if is_step && (!self.evaluator.letter.is_certain() || self.evaluator.recall.is_needed()) {
            self.weigh()?;
        }
        if let Some(held) = &mut listener.held {
            held.remember(self.log.record());
        }
        if is_step {
            self.count += 1;
            if let Some(readings) = &mut listener.printer.readings {
                readings.note(self.log.record());
            }
            let Evaluator { letter, recall, .. } = &mut self.evaluator;
            let input = Input { letter: letter.bytes_mut(), recall, line };
            on_runs!(&mut self.objects, runs => runs.step(input, listener));
        }
        Ok(())
    }

    /// Even the line of an event that is ignored shows that time has passed, if it has a time.
    #[inline(never)]
    fn pass_time(&mut self, is_step: bool, listener: &mut Listener) -> Result<(), Complaint> {
        let Some(clock) = &mut self.clock else { return Ok(()) };
        let record = self.log.record();
        let now = match clock.read(record) {
            Ok(now) => now,
            Err(complaint) if is_step => return Err(complaint),
            Err(_) => return Ok(()),
        };
        if !is_step {
            listener.at = Position::Step { step: self.count, line: Line(record.number) };
        }
        self.doubts.now = now;
        on_runs!(&mut self.objects, runs => runs.pass_time(now, listener));
        Ok(())
    }

    #[inline(never)]
    fn weigh(&mut self) -> Result<(), Complaint> {
        let mut scales = Scales::new(&mut self.evaluator, &mut self.doubts, self.log.record());
        on_runs!(&mut self.objects, runs => runs.weigh(&mut scales));
        scales.conclude()
    }

    #[cold]
    fn bad_line(&mut self, complaint: Complaint, reason: Reason) -> Result<(), Problem> {
        if self.plan.bad_lines == Treatment::Skip && !matches!(complaint, Complaint::Fatal(_)) {
            let Self { log, fields, .. } = self;
            self.skipped.add(log.lines.number(), || complaint.explain(log, fields));
            return Ok(());
        }
        let may_be_event = match complaint {
            Complaint::Value(field, Expected::Truth) => !self.log.has_had(field),
            _ => false,
        };
        let mut error = complaint.explain(&self.log, self.fields);
        if may_be_event && self.plan.event_column.is_none() {
            error = error.help(EVENT_COLUMN_HINT);
        }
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
