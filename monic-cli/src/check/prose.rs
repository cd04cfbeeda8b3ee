//! `monic check` for people: a paragraph for each specification, or a table for a file.

use std::io::{Result, Write};

use annotate_snippets::Level;
use clap::builder::styling::Style;
use monic_automata::{MinimalMonitor, Step, Witnesses, lint, shorten};
use monic_runtime::{Monitorability, Verdict};

use super::{Analysis, Totals};
use crate::text::{counted, printable};

const BOLD: Style = Style::new().bold();

fn one_line(text: &str) -> String {
    printable(&shorten(&text.lines().map(str::trim).collect::<Vec<_>>().join(" ")))
}

pub(super) fn explain(out: &mut impl Write, analysis: &Analysis) -> Result<()> {
    let Analysis { source, spec, monitor, settings, findings } = analysis;
    writeln!(out, "{BOLD}{}{BOLD:#}", one_line(&source.label))?;
    let mut line = |topic: &str, text: &str| writeln!(out, "  {topic:<13}{text}");
    if let Some(title) = spec.title() {
        line("name", &one_line(title))?;
    }
    if let Some(reading) = spec.reading() {
        line("read as", &printable(&reading))?;
    }
    let class = monitor.monitorability();
    line("class", &format!("{BOLD}{class}{BOLD:#}: it {}", lint::describe(monitor)))?;
    line("monitorable", monitorable(monitor))?;
    line("handlers", handlers(monitor))?;
    if let Some(sentence) = lint::unreported(spec, settings) {
        line("unreported", &printable(&sentence))?;
    }
    line("size", &counted(monitor.verdicts().len(), "state"))?;
    let Witnesses { good, bad, ugly, .. } = monitor.witnesses();
    line("good prefix", &witness(monitor, good, "satisfied, whatever follows"))?;
    line("bad prefix", &witness(monitor, bad, "violated, whatever follows"))?;
    line("ugly prefix", &witness(monitor, ugly, "no verdict can follow"))?;
    for finding in findings {
        let problem = source.problem(Box::new(finding.diagnostic.clone()));
        writeln!(out, "\n{}", problem.render(Level::WARNING, Some(finding.lint.name())))?;
    }
    Ok(())
}

fn monitorable(monitor: &MinimalMonitor) -> &'static str {
    if monitor.is_monitorable() {
        "yes: a verdict always stays within reach"
    } else if monitor.weak_monitorability() == Monitorability::NonMonitorable {
        "no"
    } else {
        "no, but weakly: some traces do reach a verdict"
    }
}

fn handlers(monitor: &MinimalMonitor) -> &'static str {
    match (monitor.can_report(Verdict::False), monitor.can_report(Verdict::True)) {
        (true, true) => "on_violation and on_satisfaction are both worth writing",
        (true, false) => "only on_violation is worth writing",
        (false, true) => "only on_satisfaction is worth writing",
        (false, false) => "none would ever be called",
    }
}

fn witness(monitor: &MinimalMonitor, prefix: Option<Vec<Step>>, meaning: &str) -> String {
    match prefix {
        None => "none".to_owned(),
        Some(steps) if steps.is_empty() => format!("no step at all  ({meaning})"),
        Some(steps) => format!("{}  ({meaning})", shorten(&monitor.alphabet().show(&steps))),
    }
}

pub(super) fn heading(out: &mut impl Write) -> Result<()> {
    writeln!(out, "{BOLD}line  class            states  specification{BOLD:#}")
}

pub(super) fn row(out: &mut impl Write, analysis: &Analysis) -> Result<()> {
    let Analysis { source, monitor, findings, .. } = analysis;
    let line = source.place.as_ref().map_or_else(String::new, |place| place.line.to_string());
    let class = monitor.monitorability();
    let states = monitor.verdicts().len();
    writeln!(out, "{line:>4}  {class:<15}  {states:>6}  {}", one_line(&source.label))?;
    for finding in findings {
        let message = printable(&finding.diagnostic.message);
        writeln!(out, "{:31}{}: {message}", "", finding.lint.name())?;
    }
    Ok(())
}

pub(super) fn totals(out: &mut impl Write, totals: &Totals) -> Result<()> {
    use Monitorability::{Negative, Neutral, NonMonitorable, Positive};
    let mut parts = Vec::new();
    for class in [Positive, Negative, Neutral, NonMonitorable] {
        let count = totals.classes.iter().filter(|&&other| other == class).count();
        parts.push(format!("{count} {class}"));
    }
    if totals.errors > 0 {
        parts.push(counted(totals.errors, "error"));
    }
    let all = counted(totals.classes.len() + totals.errors, "specification");
    writeln!(out, "\n{all}: {}", parts.join(", "))
}
