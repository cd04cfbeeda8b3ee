//! What `monic run` prints on standard output.

use std::io::{self, BufWriter, StdoutLock, Write};

use indicatif::ProgressBar;
use monic_runtime::{Stats, Verdict};
use serde_json::{Map, Value, json};

use super::key::Key;
use super::objects::{News, Standing};
use super::plan::{Detail, Plan};
use crate::args::Format;
use crate::output::Output;
use crate::text::{counted, identifier, printable, printable_json};

/// How many undecided keys the text summary lists.
const KEYS_SHOWN: usize = 10;

#[derive(Clone, Copy)]
pub enum Position {
    /// Before the first step.
    Start,
    /// Both count from 1.
    Step { step: u64, line: u64 },
}

pub struct Summary<'a> {
    pub steps: u64,
    pub standing: Standing<'a>,
    /// The lines that `--pattern` did not match.
    pub unmatched: Option<u64>,
    /// The lines that `--skip-bad-lines` skipped.
    pub skipped: Option<u64>,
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

    /// Each object's verdict is shown either at every step, or when it is final.
    #[inline(always)]
    pub fn shows(&self, news: &News) -> bool {
        matches!(news, News::Settled(..)) == (self.detail == Detail::Final)
    }

    pub fn news(&mut self, at: Position, news: News) -> io::Result<()> {
        let (key, verdict) = match news {
            _ if self.is_unheard() => return Ok(()),
            News::Stepped(key, verdict) | News::Settled(key, verdict) => (key, Some(verdict)),
            News::Unreached(key) => (Some(key), None),
        };
        match self.format {
            Format::Text => self.news_as_text(at, key, verdict)?,
            Format::Json => self.news_as_json(at, key, verdict)?,
        }
        if self.pace == Pace::Live {
            self.progress.suspend(|| self.out.flush())?;
        }
        Ok(())
    }

    fn news_as_text(
        &mut self,
        at: Position,
        key: Option<&Key>,
        verdict: Option<Verdict>,
    ) -> io::Result<()> {
        match at {
            Position::Start => write!(self.out, "before the first step")?,
            Position::Step { step, line } => write!(self.out, "step {step}, line {line}")?,
        }
        if let Some(key) = key {
            let key = self.key_text(key);
            write!(self.out, ", {key}")?;
        }
        match verdict {
            Some(verdict) => writeln!(self.out, ": {}", words(verdict)),
            None => writeln!(self.out, ": no object"),
        }
    }

    fn news_as_json(
        &mut self,
        at: Position,
        key: Option<&Key>,
        verdict: Option<Verdict>,
    ) -> io::Result<()> {
        let (step, line) = match at {
            // Under `--every`, each line is a step.
            Position::Start if self.detail == Detail::EveryStep => return Ok(()),
            Position::Start => (0, None),
            Position::Step { step, line } => (step, Some(line)),
        };
        let mut object = json!({ "step": step, "verdict": verdict.map(identifier) });
        if self.detail == Detail::Final {
            object["line"] = json!(line);
        }
        if let Some(key) = key {
            object["key"] = self.key_json(key);
        }
        writeln!(self.out, "{}", printable_json(&object))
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
            Standing::Whole(verdict) => writeln!(self.out, "{}", outlook(*verdict))?,
            Standing::PerKey { stats, undecided, unreached } => {
                writeln!(self.out, "{}", fates(stats, undecided.len(), *unreached))?;
                for (key, verdict) in undecided.iter().take(KEYS_SHOWN) {
                    let key = self.key_text(key);
                    writeln!(self.out, "  {key}: {verdict}")?;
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
            Standing::Whole(verdict) => {
                write!(self.out, r#","verdict":"{}""#, identifier(verdict))?
            }
            Standing::PerKey { stats, undecided, unreached } => {
                let Stats { violated, satisfied, inconclusive, disposed, .. } = stats;
                write!(self.out, r#","violated":{violated},"satisfied":{satisfied}"#)?;
                write!(self.out, r#","inconclusive":{inconclusive},"disposed":{disposed}"#)?;
                write!(self.out, r#","undecided":["#)?;
                for (position, (key, verdict)) in undecided.iter().enumerate() {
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
