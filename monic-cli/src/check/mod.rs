//! `monic check`: which verdicts a specification's monitor can reach.

mod json;
mod prose;

use std::io::{self, Write};

use monic_automata::lint::{self, Finding};
use monic_automata::{MinimalMonitor, Settings, Spec};
use monic_runtime::Monitorability;

use crate::args::{Check, Format, Given};
use crate::output::Output;
use crate::problem::{Problem, Status};
use crate::source::{self, Source};
use crate::text::printable_json;

/// Everything that is known of one specification.
struct Analysis<'a> {
    source: &'a Source,
    spec: Spec,
    monitor: MinimalMonitor,
    settings: &'a Settings,
    findings: Vec<Finding>,
}

#[derive(Default)]
struct Totals {
    classes: Vec<Monitorability>,
    errors: usize,
}

/// How the results are shown.
#[derive(Clone, Copy, PartialEq, Eq)]
enum View {
    Json,
    /// A row for each formula of a file.
    Table,
    Paragraphs,
}

pub fn check(args: &Check, status: &mut Status) -> Result<(), Problem> {
    let sources = source::all(&args.specs.given)?;
    let settings = Settings { expects_class: args.expect.is_some(), ..args.specs.settings() };
    let from_file = args.specs.given.iter().any(|given| matches!(given, Given::File(_)));
    let view = match args.format {
        Format::Json => View::Json,
        Format::Text if from_file => View::Table,
        Format::Text => View::Paragraphs,
    };
    let mut allowed = args.allow.clone();
    if view == View::Table {
        // The table only names lints, so it can do without the search for mends.
        allowed.push(lint::Lint::NonMonitorable);
    }

    let out = &mut Output::new(anstream::stdout().lock());
    let mut totals = Totals::default();
    for source in &sources {
        let (spec, monitor) = match source.build(&settings) {
            Ok(built) => built,
            Err(problem) => {
                status.raise(Status::BadInput);
                totals.errors += 1;
                if view == View::Json {
                    writeln!(out, "{}", printable_json(&json::error(source, &problem)))?;
                } else {
                    problem.print();
                }
                continue;
            }
        };
        let findings = lint::check(&spec, &settings, &monitor, &allowed);
        let analysis = Analysis { source, spec, monitor, settings: &settings, findings };
        show(out, &analysis, view, &totals)?;
        totals.classes.push(analysis.monitor.monitorability());
        if let Some(class) = args.expect
            && let Some(unexpected) =
                lint::unexpected_class(&analysis.spec, &settings, &analysis.monitor, class.into())
        {
            status.raise(Status::Negative);
            source.problem(unexpected).print();
        }
    }

    if view == View::Table || view == View::Paragraphs && sources.len() > 1 {
        prose::totals(out, &totals)?;
    }
    if view == View::Table && totals.classes.contains(&Monitorability::NonMonitorable) {
        writeln!(out, "For the reason and a mend, check a formula on its own.")?;
    }
    Ok(())
}

/// `before` counts the specifications that came earlier.
fn show(out: &mut impl Write, analysis: &Analysis, view: View, before: &Totals) -> io::Result<()> {
    let is_first = before.classes.is_empty();
    match view {
        View::Json => writeln!(out, "{}", printable_json(&json::analysis(analysis))),
        View::Table => {
            if is_first {
                prose::heading(out)?;
            }
            prose::row(out, analysis)
        }
        View::Paragraphs => {
            if !is_first {
                writeln!(out)?;
            }
            prose::explain(out, analysis)
        }
    }
}
