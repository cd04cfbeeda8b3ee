//! What `monic run` prints on standard output.

use std::io::{self, BufWriter, StdoutLock, Write};

use indicatif::ProgressBar;
use monic_automata::shorten;
use monic_runtime::__private::explain;
use monic_runtime::{Cause, Stats, Verdict};
use serde_json::{Map, Value, json};

use super::key::Key;
use super::news::{News, Position, Settled};
use super::objects::{Standing, Undecided};
use super::plan::{Detail, Plan};
use super::readings::Readings;
use crate::args::Format;
use crate::output::Output;
use crate::text::{counted, identifier, printable, printable_json};

/// How many undecided keys the text summary lists.
const KEYS_SHOWN: usize = 10;

pub struct Summary<'a> {
    pub steps: u64,
    pub standing: Standing<'a>,
    /// The lines that `--pattern` did not match.
    pub unmatched: Option<u64>,
    /// The lines that `--skip-bad-lines` skipped.
    pub skipped: Option<u64>,
}

/// What one line says.
struct Item<'a> {
    at: Position,
    key: Option<&'a Key>,
    /// `None` if the step reached no object.
    verdict: Option<Verdict>,
    settled: Option<&'a Settled<'a>>,
}

/// When output is passed on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    /// Somebody may be waiting for each line.
    Live,
    Buffered,
}

pub struct Printer<'a> {
    format: Format,
    detail: Detail,
    explains: bool,
    /// Under `--explain`, once the names are bound.
    pub readings: Option<Readings<'a>>,
    key_names: &'a [String],
    out: BufWriter<Output<StdoutLock<'static>>>,
    progress: ProgressBar,
    pace: Pace,
}

impl<'a> Printer<'a> {
    pub fn new(plan: &'a Plan, progress: ProgressBar, pace: Pace) -> Self {
        Self {
            format: plan.format,
            detail: plan.detail,
            explains: plan.explains,
            readings: None,
            key_names: &plan.keys,
            out: BufWriter::new(Output::new(io::stdout().lock())),
            progress,
            pace,
        }
    }

    /// Whether nobody reads the output any more.
    #[inline]
    pub fn is_unheard(&self) -> bool {
        self.out.get_ref().is_closed()
    }

    #[inline(always)]
    pub fn shows_steps(&self) -> bool {
        self.detail == Detail::EveryStep
    }

    /// Whether a final verdict gets a line of its own.
    fn shows(&self, at: Position, settled: &Settled) -> bool {
        let is_by_end = settled.cause() == Cause::End;
        match (self.detail, self.format) {
            // Most runs pass at their end, and the summary counts them.
            (Detail::Final, Format::Text) => !(is_by_end && settled.verdict == Verdict::True),
            (Detail::Final, Format::Json) => true,
            (Detail::EveryStep, Format::Text) if matches!(at, Position::Start) => true,
            // Only where it adds to the line of its step.
            (Detail::EveryStep, _) => {
                let is_by_other_key = settled.cause() == Cause::Deadline && settled.key.is_some();
                is_by_end
                    || is_by_other_key
                    || settled.rule.words.name.is_some()
                    || self.explains(settled)
            }
        }
    }

    fn explains(&self, settled: &Settled) -> bool {
        self.explains && settled.verdict == Verdict::False && settled.decision.is_some()
    }

    pub fn news(&mut self, at: Position, news: News) -> io::Result<()> {
        let (key, verdict, settled) = match news {
            _ if self.is_unheard() => return Ok(()),
            News::Stepped(key, verdict) => (key, Some(verdict), None),
            News::Settled(settled) if !self.shows(at, settled) => return Ok(()),
            News::Settled(settled) => (settled.key, Some(settled.verdict), Some(settled)),
            News::Unreached(key) => (Some(key), None, None),
        };
        let item = Item { at, key, verdict, settled };
        match self.format {
            Format::Text => self.item_as_text(&item)?,
            Format::Json => self.item_as_json(&item)?,
        }
        if self.pace == Pace::Live {
            self.progress.suspend(|| self.out.flush())?;
        }
        Ok(())
    }

    fn item_as_text(&mut self, item: &Item) -> io::Result<()> {
        match item.at {
            Position::Start => write!(self.out, "before the first step")?,
            Position::Step { step, line } => write!(self.out, "step {step}, {line}")?,
            Position::End { .. } => write!(self.out, "end of log")?,
        }
        if let Some(key) = item.key {
            let key = self.key_text(key);
            write!(self.out, ", {key}")?;
        }
        match item.verdict {
            Some(verdict) => write!(self.out, ": {}", words(verdict))?,
            None => write!(self.out, ": no object")?,
        }
        if let Some(settled) = item.settled {
            write!(self.out, "{}", printable(&circumstances(item.at, settled)))?;
            if self.explains(settled) {
                for line in self.explanation(settled) {
                    write!(self.out, "\n  {}", printable(&line))?;
                }
            }
        }
        writeln!(self.out)
    }

    fn item_as_json(&mut self, item: &Item) -> io::Result<()> {
        let (step, line) = match item.at {
            Position::Start => (0, None),
            Position::Step { step, line } => (step, Some(line.0)),
            Position::End { steps } => (steps, None),
        };
        let mut object = json!({ "step": step, "verdict": item.verdict.map(identifier) });
        if self.shows_steps() && matches!(item.at, Position::End { .. }) {
            // Each step has had its line.
            object = json!({ "verdict": object["verdict"] });
        } else if item.settled.is_some() {
            object["line"] = json!(line);
        }
        if let Some(key) = item.key {
            object["key"] = self.key_json(key);
        }
        if let Some(settled) = item.settled {
            if let Some(name) = settled.rule.words.name {
                object["rule"] = name.into();
            }
            match settled.cause() {
                Cause::End => object["cause"] = "end".into(),
                Cause::Deadline => object["cause"] = "deadline".into(),
                _ => {}
            }
            if let Some(state) = settled.state_name() {
                object["state"] = state.into();
            }
            if self.explains(settled) {
                object["history"] = settled.history.iter().map(|record| record.at.0).collect();
                object["explanation"] = self.explanation(settled).into();
            }
        }
        writeln!(self.out, "{}", printable_json(&object))
    }

    /// What was allowed or awaited, and the steps that led there.
    fn explanation(&self, settled: &Settled) -> Vec<String> {
        let Settled { rule, decision: Some(decision), history, .. } = settled else {
            return Vec::new();
        };
        let mut text = String::new();
        let _ = explain(&mut text, rule, *decision, history.iter().copied());
        let mut lines: Vec<_> = text.split("\n  ").skip(1).map(str::to_owned).collect();
        if decision.cause == Cause::Step
            && let Some(readings) = &self.readings
            && let Some(values) = readings.describe(rule.id)
        {
            lines.push(values);
        }
        lines
    }

    fn key_json(&self, key: &Key) -> Value {
        let mut object = Map::new();
        for (name, value) in self.key_names.iter().zip(key.values()) {
            object.insert(name.clone(), value.into());
        }
        object.into()
    }

    fn key_text(&self, key: &Key) -> String {
        let needs_quotes = |c: char| c.is_whitespace() || c.is_control() || "\",=".contains(c);
        let mut parts = Vec::new();
        for (name, value) in self.key_names.iter().zip(key.values()) {
            let name = printable(name);
            parts.push(if value.contains(needs_quotes) {
                format!("{name}={value:?}")
            } else {
                format!("{name}={value}")
            });
        }
        parts.join(", ")
    }

    pub fn summary(&mut self, summary: &Summary) -> io::Result<()> {
        self.progress.finish_and_clear();
        match (self.format, self.detail) {
            (Format::Text, _) => self.summary_as_text(summary)?,
            (Format::Json, Detail::Final) => self.summary_as_json(summary)?,
            (Format::Json, Detail::EveryStep) => {}
        }
        self.out.flush()
    }

    fn summary_as_text(&mut self, summary: &Summary) -> io::Result<()> {
        write!(self.out, "{}: ", counted(summary.steps, "step"))?;
        match &summary.standing {
            Standing::Whole { verdict, rules, awaited } => {
                writeln!(self.out, "{}{}", outlook(*verdict), tally(rules))?;
                if let Some(awaited) = awaited {
                    writeln!(self.out, "  still awaited: {}", printable(awaited))?;
                }
            }
            Standing::PerKey { stats, undecided, unreached } => {
                writeln!(self.out, "{}", fates(stats, undecided.len(), *unreached))?;
                // Those that still wait must not drown in those that have been answered.
                let waiting = undecided.iter().filter(|object| object.awaited.is_some());
                let others = undecided.iter().filter(|object| object.awaited.is_none());
                for Undecided { key, verdict, awaited } in waiting.chain(others).take(KEYS_SHOWN) {
                    let key = self.key_text(key);
                    write!(self.out, "  {key}: {verdict}")?;
                    if let Some(awaited) = awaited {
                        write!(self.out, "; still awaited: {}", printable(awaited))?;
                    }
                    writeln!(self.out)?;
                }
                if undecided.len() > KEYS_SHOWN {
                    let more = undecided.len() - KEYS_SHOWN;
                    writeln!(self.out, "  and {more} more; `--format json` lists all")?;
                }
            }
        }
        if let Some(unmatched @ 1..) = summary.unmatched {
            writeln!(self.out, "{} did not match the pattern", counted(unmatched, "line"))?;
        }
        Ok(())
    }

    /// Written piece by piece, since the list of keys can be long.
    fn summary_as_json(&mut self, summary: &Summary) -> io::Result<()> {
        write!(self.out, r#"{{"summary":{{"steps":{}"#, summary.steps)?;
        match &summary.standing {
            Standing::Whole { verdict, rules, .. } => {
                write!(self.out, r#","verdict":"{}""#, identifier(verdict))?;
                if !rules.is_empty() {
                    let entry =
                        |&(name, verdict): &(&str, _)| (name.to_owned(), identifier(verdict));
                    let verdicts: Value = rules.iter().map(entry).collect();
                    write!(self.out, r#","rules":{}"#, printable_json(&verdicts))?;
                }
            }
            Standing::PerKey { stats, undecided, unreached } => {
                let Stats { violated, satisfied, inconclusive, disposed, .. } = stats;
                write!(self.out, r#","violated":{violated},"satisfied":{satisfied}"#)?;
                write!(self.out, r#","inconclusive":{inconclusive},"disposed":{disposed}"#)?;
                write!(self.out, r#","undecided":["#)?;
                for (position, Undecided { key, verdict, .. }) in undecided.iter().enumerate() {
                    let comma = if position == 0 { "" } else { "," };
                    let entry =
                        json!({ "key": self.key_json(key), "verdict": identifier(verdict) });
                    write!(self.out, "{comma}{}", printable_json(&entry))?;
                }
                write!(self.out, "]")?;
                if *unreached > 0 {
                    write!(self.out, r#","unreached":{unreached}"#)?;
                }
            }
        }
        for (name, count) in [("unmatched", summary.unmatched), ("skipped", summary.skipped)] {
            if let Some(count) = count {
                write!(self.out, r#","{name}":{count}"#)?;
            }
        }
        writeln!(self.out, "}}}}")
    }
}

impl Drop for Printer<'_> {
    fn drop(&mut self) {
        self.progress.finish_and_clear();
    }
}

fn words(verdict: Verdict) -> String {
    match verdict {
        Verdict::True => "satisfied (true)".to_owned(),
        Verdict::False => "violated (false)".to_owned(),
        _ => verdict.to_string(),
    }
}

/// What follows a final verdict on its line.
fn circumstances(at: Position, settled: &Settled) -> String {
    let mut text = String::new();
    if let Some(state) = settled.state_name() {
        text += &format!(" in state `{state}`");
    }
    match (settled.cause(), at) {
        (Cause::End, Position::Step { .. }) => text += " when disposed of",
        (Cause::Deadline, _) => text += " by a missed deadline",
        _ => {}
    }
    let words = &settled.rule.words;
    match (words.name, words.summary) {
        (None, _) => text,
        (Some(name), "") => format!("{text}: rule {}", shorten(name)),
        (Some(name), summary) => format!("{text}: rule {name} = {}", shorten(summary)),
    }
}

/// What became of several rules.
fn tally(rules: &[(&str, Verdict)]) -> String {
    if rules.len() < 2 {
        return String::new();
    }
    let count = |wanted| rules.iter().filter(|(_, verdict)| *verdict == wanted).count();
    let violated = count(Verdict::False);
    let satisfied = count(Verdict::True);
    let undecided = rules.len() - violated - satisfied;
    let all = rules.len();
    format!("; of {all} rules, {violated} violated, {satisfied} satisfied, {undecided} undecided")
}

fn outlook(verdict: Verdict) -> String {
    match verdict {
        Verdict::True | Verdict::False => words(verdict),
        Verdict::Inconclusive => format!("undecided for ever ({verdict})"),
        Verdict::PossiblyTrue => format!("undecided; it can still be satisfied ({verdict})"),
        Verdict::PossiblyFalse => format!("undecided; no violation so far ({verdict})"),
        Verdict::PossiblyConclusive => format!("undecided; it can still go either way ({verdict})"),
    }
}

/// What became of the objects.
fn fates(stats: &Stats, undecided: usize, unreached: u64) -> String {
    let Stats { violated, satisfied, inconclusive, disposed, .. } = *stats;
    let mut text = format!("{violated} violated, {satisfied} satisfied, {undecided} undecided");
    if inconclusive > 0 {
        text += &format!(", {inconclusive} inconclusive");
    }
    if disposed > 0 {
        text += &format!(", {disposed} disposed of while undecided");
    }
    if unreached > 0 {
        text += &format!("; {} reached no object", counted(unreached, "step"));
    }
    text
}
