//! `monic check` for people: a paragraph for each specification, or a table for a file.

use std::io::{Result, Write};

use clap::builder::styling::Style;
use monic_automata::{MinimalMonitor, Step, Witnesses, lint, shorten};
use monic_runtime::{Monitorability, Verdict};

use super::Totals;
use crate::member::{Built, Warning};
use crate::text::{counted, makeup, printable};

const BOLD: Style = Style::new().bold();

fn one_line(text: &str) -> String {
    printable(&shorten(&text.lines().map(str::trim).collect::<Vec<_>>().join(" ")))
}

pub(super) fn explain(out: &mut impl Write, built: &Built) -> Result<()> {
    let Built { member, settings, monitor } = built;
    let spec = &member.rule.spec;
    writeln!(out, "{BOLD}{}{BOLD:#}", one_line(&member.title()))?;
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
    if monitor.circuit().is_none() {
        line("size", &counted(monitor.verdicts().len(), "state"))?;
    }
    for (topic, text) in makeup(monitor) {
        line(topic, &printable(&text))?;
    }
    let Witnesses { good, bad, ugly, passing, failing } = monitor.witnesses();
    line("good prefix", &witness(monitor, good, "satisfied, whatever follows"))?;
    let violated = "violated, whatever follows";
    match bad {
        Some(steps) if !steps.is_empty() => {
            let violation = printable(&monitor.show_violation(&steps));
            line("bad prefix", &format!("{violation}  ({violated})"))?;
        }
        _ => line("bad prefix", &witness(monitor, bad, violated))?,
    }
    if monitor.is_finite() {
        line("passing run", &witness(monitor, passing, "satisfied, if it ends there"))?;
        line("failing run", &witness(monitor, failing, "violated, if it ends there"))
    } else {
        line("ugly prefix", &witness(monitor, ugly, "no verdict can follow"))
    }
}

pub(super) fn warnings(out: &mut impl Write, warnings: &[Warning]) -> Result<()> {
    warnings.iter().try_for_each(|warning| writeln!(out, "\n{}", warning.render()))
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
        Some(steps) => format!("{}  ({meaning})", monitor.show(&steps)),
    }
}

pub(super) fn heading(out: &mut impl Write) -> Result<()> {
    writeln!(out, "{BOLD}line  class            states  specification{BOLD:#}")
}

pub(super) fn row(out: &mut impl Write, built: &Built, warnings: &[Warning]) -> Result<()> {
    let Built { member, monitor, .. } = built;
    let line = member.line().map_or_else(String::new, |line| line.to_string());
    let class = monitor.monitorability();
    let states = monitor.verdicts().len();
    writeln!(out, "{line:>4}  {class:<15}  {states:>6}  {}", one_line(&member.title()))?;
    if monitor.circuit().is_some() {
        let bytes = counted(monitor.makeup().bytes, "byte");
        writeln!(out, "{:31}with registers: {bytes} in all, and a verdict can come late", "")?;
    }
    for Warning { lint, problem } in warnings {
        let message = printable(&problem.diagnostic.message);
        writeln!(out, "{:31}{}: {message}", "", lint.name())?;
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
