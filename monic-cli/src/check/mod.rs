//! `monic check`: which verdicts a specification's monitor can reach.

mod json;
mod prose;

use std::io::Write;

use monic_automata::lint::{self, Finding};
use monic_automata::{MinimalMonitor, Spec};
use monic_runtime::Monitorability;

use crate::args::{Check, Format, Given};
use crate::failure::{Failure, Status};
use crate::source::{self, Source};

/// Everything that is known of one specification.
struct Analysis<'a> {
    source: &'a Source,
    spec: Spec,
    monitor: MinimalMonitor,
    findings: Vec<Finding>,
}

#[derive(Default)]
struct Totals {
    classes: Vec<Monitorability>,
    errors: usize,
}

pub fn check(args: &Check, status: &mut Status) -> Result<(), Failure> {
    let (sources, settings) = (source::all(&args.specs.given)?, args.specs.settings());
    let from_file = args.specs.given.iter().any(|given| matches!(given, Given::File(_)));
    let as_table = args.format == Format::Text && from_file;
    // The table only names lints, so it can do without the search for mends.
    let allowed =
        [&args.allow[..], if as_table { &[lint::Lint::NonMonitorable] } else { &[] }].concat();
    let out = &mut anstream::stdout().lock();
    let mut totals = Totals::default();
    for source in &sources {
        let (spec, monitor) = match source.build(&settings) {
            Ok(built) => built,
            Err(problem) => {
                status.raise(Status::BadInput);
                totals.errors += 1;
                match args.format {
                    Format::Json => writeln!(out, "{}", json::error(source, &problem))?,
                    Format::Text => problem.print(),
                }
                continue;
            }
        };
        let unexpected = args
            .expect
            .and_then(|class| lint::unexpected_class(&spec, &settings, &monitor, class.into()));
        if unexpected.is_some() {
            status.raise(Status::Negative);
        }
        let findings = lint::check(&spec, &settings, &monitor, &allowed);
        let (analysis, is_first) =
            (Analysis { source, spec, monitor, findings }, totals.classes.is_empty());
        match args.format {
            Format::Json => writeln!(out, "{}", json::analysis(&analysis))?,
            Format::Text if as_table => prose::row(out, &analysis, is_first)?,
            Format::Text => prose::explain(out, &analysis, is_first)?,
        }
        totals.classes.push(analysis.monitor.monitorability());
        if let Some(diagnostic) = unexpected {
            source.problem(diagnostic).print();
        }
    }
    if args.format == Format::Text && (as_table || sources.len() > 1) {
        prose::totals(out, &totals, as_table)?;
    }
    Ok(())
}
