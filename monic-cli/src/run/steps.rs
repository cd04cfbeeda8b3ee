//! The two loops over a log's rows.

use csv::ByteRecord;
use monic_runtime::__private::{
    Change, Creation, Idle, Interest, KeySet, Policy, Rule, Stepper, Tracker,
};
use monic_runtime::{RandomState, Verdict};

use super::at_line;
use super::cell::Numbers;
use super::columns::Column;
use super::condition::Row;
use super::decoder::Decoder;
use super::keyed::{Event, Key, TextKeys};
use super::log::Log;
use super::printer::{Position, Printer};
use crate::args::{Format, Run};
use crate::failure::{Failure, Status};

const NO_KEY: &[&str] = &[];

pub struct Steps<'a> {
    pub args: &'a Run,
    /// The log's, for messages.
    pub name: &'a str,
    pub log: Log,
    pub columns: Vec<String>,
    pub numbers: Numbers,
    pub decoder: Decoder<'a>,
    pub status: &'a mut Status,
}

impl Steps<'_> {
    /// One monitor. It reads on after the verdict, so that a bad line further down is still found.
    pub fn single(&mut self, rule: Rule, printer: &mut Printer) -> Result<(), Failure> {
        let every = self.args.every;
        let (mut state, mut step, mut cells) = (rule.start(), 0, ByteRecord::new());
        if rule.is_sink(&state) {
            note(self.status, rule.verdict(&state));
            if !(every && self.args.format == Format::Json) {
                printer.verdict(Position { step, line: 0 }, NO_KEY, Some(rule.verdict(&state)))?;
            }
        }
        while self
            .log
            .read(&mut cells)
            .map_err(|error| at_line(self.name, self.log.line(&cells), error))?
        {
            let mut row = Row { cells: &cells, columns: &self.columns, numbers: &mut self.numbers };
            let decoded = self
                .decoder
                .decode(&mut row)
                .map_err(|error| at_line(self.name, self.log.line(&cells), error))?;
            let Some((letter, _)) = decoded else { continue };
            let before = state;
            rule.advance(&mut state, letter);
            step += 1;
            if every || rule.is_sink(&state) && !rule.is_sink(&before) {
                note(self.status, rule.verdict(&state));
                printer.verdict(
                    Position { step, line: self.log.line(&cells) },
                    NO_KEY,
                    Some(rule.verdict(&state)),
                )?;
            }
        }
        Ok(printer.finish(step, rule.verdict(&state))?)
    }

    /// One monitor per key, in the runtime's pool.
    pub fn keyed(
        &mut self,
        rule: Rule,
        keys: &[Column],
        printer: &mut Printer,
    ) -> Result<(), Failure> {
        let explicit_creation = !self.args.creation.is_empty();
        let creation = if explicit_creation {
            Creation::OnRequest
        } else {
            Creation::AtFirstEvent(Idle::Dropped)
        };
        let policy = Policy { interest: Interest::Both, creation };
        // Which keys the rows will leave out is not known yet; the index for none costs least.
        let partial = if explicit_creation { &[KeySet(0)][..] } else { &[] };
        let mut tracker =
            Tracker::<TextKeys, _, _>::new(rule, usize::MAX, partial, RandomState::default());
        let (mut step, mut cells, every) = (0, ByteRecord::new(), self.args.every);
        let mut news: Vec<(Option<Key>, Verdict)> = Vec::new();
        while self
            .log
            .read(&mut cells)
            .map_err(|error| at_line(self.name, self.log.line(&cells), error))?
        {
            let here = |error| at_line(self.name, self.log.line(&cells), error);
            let mut row = Row { cells: &cells, columns: &self.columns, numbers: &mut self.numbers };
            let Some((letter, role)) = self.decoder.decode(&mut row).map_err(here)? else {
                continue;
            };
            let event = Event::new(&row, keys, role, explicit_creation).map_err(here)?;
            step += 1;
            tracker.step(policy, &event, letter, |change| match change {
                Change::Stepped(key, verdict) if every => news.push((key.cloned(), verdict)),
                Change::Reported(key, outcome) if !every => {
                    news.push((Some(key), outcome.verdict()))
                }
                _ => {}
            });
            let at = || Position { step, line: self.log.line(&cells) };
            if every && news.is_empty() {
                printer.verdict(at(), &event.values, None)?;
            }
            for (key, verdict) in news.drain(..) {
                note(self.status, verdict);
                match key {
                    Some(key) => printer.verdict(at(), &key, Some(verdict))?,
                    None => printer.verdict(at(), &event.values, Some(verdict))?,
                }
            }
        }
        let mut undecided: Vec<_> =
            tracker.undecided().into_iter().map(|(key, verdict)| (&**key, verdict)).collect();
        undecided.sort_unstable_by_key(|&(key, _)| key);
        Ok(printer.finish_keyed(step, tracker.stats(), &undecided)?)
    }
}

fn note(status: &mut Status, verdict: Verdict) {
    if verdict == Verdict::False {
        status.raise(Status::Negative);
    }
}
