//! What `monic run` prints.

use std::io::{self, BufWriter, StdoutLock, Write};

use indicatif::ProgressBar;
use monic_runtime::{Stats, Verdict};
use serde_json::{Map, Value, json};

use crate::args::{Format, Run};
use crate::text::{counted, identifier, printable};

/// How many undecided keys the text summary lists.
const KEYS_SHOWN: usize = 10;

/// A step's number, from 1, and its line. Step 0 is before the log.
#[derive(Clone, Copy)]
pub struct Position {
    pub step: u64,
    pub line: u64,
}

pub struct Printer<'a> {
    args: &'a Run,
    out: BufWriter<StdoutLock<'static>>,
    progress: ProgressBar,
    /// Whether somebody may be waiting for each line.
    live: bool,
}

impl<'a> Printer<'a> {
    pub fn new(args: &'a Run, progress: ProgressBar, live: bool) -> Self {
        Self {
            args,
            out: BufWriter::new(io::stdout().lock()),
            live: live || !progress.is_hidden(),
            progress,
        }
    }

    fn line(&mut self, line: impl std::fmt::Display) -> io::Result<()> {
        writeln!(self.out, "{line}")?;
        if self.live { self.progress.suspend(|| self.out.flush()) } else { Ok(()) }
    }

    fn key_json(&self, key: &[impl AsRef<str>]) -> Value {
        self.args
            .key
            .iter()
            .cloned()
            .zip(key.iter().map(|value| value.as_ref().into()))
            .collect::<Map<_, _>>()
            .into()
    }

    fn key_text(&self, key: &[impl AsRef<str>]) -> String {
        let part = |(name, value): (&String, &str)| match value
            .contains(|c: char| c.is_whitespace() || c.is_control() || "\",=".contains(c))
        {
            true => format!("{}={value:?}", printable(name)),
            false => format!("{}={value}", printable(name)),
        };
        self.args
            .key
            .iter()
            .zip(key.iter().map(AsRef::as_ref))
            .map(part)
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// One step's verdict under `--every`, and otherwise a final one. `None` if the step reached no object.
    pub fn verdict(
        &mut self,
        at: Position,
        key: &[impl AsRef<str>],
        verdict: Option<Verdict>,
    ) -> io::Result<()> {
        if self.args.format == Format::Json {
            let mut object = json!({ "step": at.step, "verdict": verdict.map(identifier) });
            if !self.args.every {
                object["line"] = json!(Some(at.line).filter(|_| at.step > 0));
            }
            if !key.is_empty() {
                object["key"] = self.key_json(key);
            }
            return self.line(object);
        }
        let place = if at.step == 0 {
            "before the first step".to_owned()
        } else {
            format!("step {}, line {}", at.step, at.line)
        };
        let key = if key.is_empty() { String::new() } else { format!(", {}", self.key_text(key)) };
        let outcome = verdict.map_or_else(|| "no object".to_owned(), words);
        self.line(format_args!("{place}{key}: {outcome}"))
    }

    fn summary(&mut self, text: &str, json: Value) -> io::Result<()> {
        self.progress.finish_and_clear();
        match self.args.format {
            Format::Text => self.line(text)?,
            // Every line is then a step.
            Format::Json if self.args.every => {}
            Format::Json => self.line(json!({ "summary": json }))?,
        }
        self.out.flush()
    }

    pub fn finish(&mut self, steps: u64, verdict: Verdict) -> io::Result<()> {
        let outlook = match verdict {
            Verdict::True | Verdict::False => words(verdict),
            Verdict::Inconclusive => "undecided for ever (inconclusive)".to_owned(),
            Verdict::PossiblyTrue => {
                "undecided; it can still be satisfied (possibly true)".to_owned()
            }
            Verdict::PossiblyFalse => "undecided; no violation so far (possibly false)".to_owned(),
            Verdict::PossiblyConclusive => {
                "undecided; it can still go either way (possibly conclusive)".to_owned()
            }
        };
        self.summary(
            &format!("{}: {outlook}", counted(steps, "step")),
            json!({ "steps": steps, "verdict": identifier(verdict) }),
        )
    }

    /// `undecided` is sorted by key.
    pub fn finish_keyed(
        &mut self,
        steps: u64,
        stats: Stats,
        undecided: &[(&[Box<str>], Verdict)],
    ) -> io::Result<()> {
        let Stats { violated, satisfied, inconclusive, disposed, .. } = stats;
        let mut text = format!(
            "{}: {violated} violated, {satisfied} satisfied, {} undecided",
            counted(steps, "step"),
            undecided.len()
        );
        for (count, fate) in
            [(inconclusive, "inconclusive"), (disposed, "disposed of while undecided")]
        {
            text.extend((count > 0).then(|| format!(", {count} {fate}")));
        }
        text.extend(
            undecided
                .iter()
                .take(KEYS_SHOWN)
                .map(|(key, verdict)| format!("\n  {}: {verdict}", self.key_text(key))),
        );
        text.extend((undecided.len() > KEYS_SHOWN).then(|| {
            format!("\n  and {} more; `--format json` lists all", undecided.len() - KEYS_SHOWN)
        }));
        let listed = undecided.iter().filter(|_| self.args.format == Format::Json);
        let undecided: Vec<_> = listed.map(|(key, verdict)| json!({ "key": self.key_json(key), "verdict": identifier(verdict) })).collect();
        self.summary(
            &text,
            json!({
                "steps": steps, "violated": violated, "satisfied": satisfied,
                "inconclusive": inconclusive, "disposed": disposed, "undecided": undecided,
            }),
        )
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
