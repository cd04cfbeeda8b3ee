//! `monic check` for people: a paragraph for each specification, or a table for a file.

use std::io::{Result, Write};

use annotate_snippets::Level;
use clap::builder::styling::Style;
use monic_automata::{lint, shorten};
use monic_runtime::{Monitorability, Verdict};

use super::{Analysis, Totals};
use crate::text::{counted, printable};

const BOLD: Style = Style::new().bold();

fn one_line(text: &str) -> String {
    printable(&shorten(&text.lines().map(str::trim).collect::<Vec<_>>().join(" ")))
}

pub(super) fn explain(out: &mut impl Write, analysis: &Analysis, is_first: bool) -> Result<()> {
    let Analysis { source, spec, monitor, findings } = analysis;
    writeln!(out, "{}{BOLD}{}{BOLD:#}", if is_first { "" } else { "\n" }, one_line(&source.label))?;
    let mut line = |topic: &str, text: &str| writeln!(out, "  {topic:<13}{text}");
    if let Some(title) = spec.title() {
        line("name", &one_line(title))?;
    }
    if let Some(reading) = spec.reading() {
        line("read as", &printable(&reading))?;
    }
    line(
        "class",
        &format!("{BOLD}{}{BOLD:#}: it {}", monitor.monitorability(), lint::describe(monitor)),
    )?;
    line(
        "monitorable",
        match monitor.weak_monitorability() {
            _ if monitor.is_monitorable() => "yes: a verdict always stays within reach",
            Monitorability::NonMonitorable => "no",
            _ => "no, but weakly: some traces do reach a verdict",
        },
    )?;
    line(
        "handlers",
        match (monitor.can_report(Verdict::False), monitor.can_report(Verdict::True)) {
            (true, true) => "on_violation and on_satisfaction are both worth writing",
            (true, false) => "only on_violation is worth writing",
            (false, true) => "only on_satisfaction is worth writing",
            (false, false) => "none would ever be called",
        },
    )?;
    line("size", &counted(monitor.verdicts().len(), "state"))?;
    let witnesses = monitor.witnesses();
    for (topic, prefix, meaning) in [
        ("good prefix", witnesses.good, "satisfied, whatever follows"),
        ("bad prefix", witnesses.bad, "violated, whatever follows"),
        ("ugly prefix", witnesses.ugly, "no verdict can follow"),
    ] {
        line(
            topic,
            &match prefix {
                None => "none".to_owned(),
                Some(steps) if steps.is_empty() => format!("no step at all  ({meaning})"),
                Some(steps) => {
                    format!("{}  ({meaning})", shorten(&monitor.alphabet().show(&steps)))
                }
            },
        )?;
    }
    for finding in findings {
        let problem = source.problem(Box::new(finding.diagnostic.clone()));
        writeln!(out, "\n{}", problem.render(Level::WARNING, Some(finding.lint.name())))?;
    }
    Ok(())
}

pub(super) fn row(out: &mut impl Write, analysis: &Analysis, is_first: bool) -> Result<()> {
    let Analysis { source, monitor, findings, .. } = analysis;
    if is_first {
        writeln!(out, "{BOLD}line  class            states  specification{BOLD:#}")?;
    }
    let line = source.place.as_ref().map_or_else(String::new, |place| place.line.to_string());
    writeln!(
        out,
        "{line:>4}  {:<15}  {:>6}  {}",
        monitor.monitorability(),
        monitor.verdicts().len(),
        one_line(&source.label)
    )?;
    findings.iter().try_for_each(|finding| {
        writeln!(
            out,
            "{:31}{}: {}",
            "",
            finding.lint.name(),
            printable(&finding.diagnostic.message)
        )
    })
}

pub(super) fn totals(out: &mut impl Write, totals: &Totals, as_table: bool) -> Result<()> {
    use Monitorability::{Negative, Neutral, NonMonitorable, Positive};
    let count = |class| {
        format!("{} {class}", totals.classes.iter().filter(|&&other| other == class).count())
    };
    let mut parts = Vec::from([Positive, Negative, Neutral, NonMonitorable].map(count));
    parts.extend((totals.errors > 0).then(|| counted(totals.errors, "error")));
    writeln!(
        out,
        "\n{}: {}",
        counted(totals.classes.len() + totals.errors, "specification"),
        parts.join(", ")
    )?;
    if as_table && totals.classes.contains(&NonMonitorable) {
        writeln!(out, "For the reason and a mend, check a formula on its own.")?;
    }
    Ok(())
}
