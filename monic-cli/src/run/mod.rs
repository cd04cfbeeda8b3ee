//! `monic run`: streams a log through a monitor, or through one per key.

mod cell;
mod columns;
mod condition;
mod decoder;
mod events;
mod keyed;
mod log;
mod plan;
mod printer;
mod steps;

use std::io::IsTerminal;
use std::path::Path;

use annotate_snippets::Level;
use indicatif::{ProgressBar, ProgressStyle};
use monic_automata::{Atom, Diagnostic, Encoding, MinimalMonitor, Operand, Settings, Spec, list};
use monic_runtime::__private::{KeySet, Rule};

use crate::args::{DecimalMark, Given, Run};
use crate::failure::{Failure, Place, Problem, Status};
use crate::source::{self, Source};
use crate::text::{self, Input, Lines};
use cell::Numbers;
use decoder::Decoder;
use log::{LineReader, Log, Opening, Shape};
use plan::Plan;
use printer::Printer;
use steps::Steps;

/// A shorter file is read before a progress bar could be seen.
const LONG_FILE: u64 = 16 << 20;

fn at_line(file: &str, line: u64, diagnostic: Box<Diagnostic>) -> Failure {
    Problem {
        diagnostic,
        place: Some(Place { file: file.to_owned(), line: line.max(1) }),
        excerpt: None,
    }
    .into()
}

fn trace_path(args: &Run) -> monic_automata::Result<&Path> {
    let stdin = Path::new("-");
    let path = match &args.operands[..] {
        [] if matches!(&args.specs.given[..], [Given::Formula(text)] if text.contains('.') && Path::new(text).is_file()) =>
        {
            return Err(Diagnostic::new("expected a formula before the log")
                .help("as in `monic run 'G(a -> X b)' log.csv`"));
        }
        [] => stdin,
        [path] => Path::new(path),
        _ => {
            return Err(Diagnostic::new(
                "expected one specification and one log, but there are more",
            ));
        }
    };
    if path == stdin
        && args
            .specs
            .given
            .iter()
            .any(|given| matches!(given, Given::File(file) | Given::Hoa(file) if file == stdin))
    {
        return Err(Diagnostic::new(
            "the specification and the log cannot both come from standard input",
        ));
    }
    if args.key.len() > KeySet::CAPACITY {
        return Err(Diagnostic::new(format!(
            "there are more keys than the limit of {}",
            KeySet::CAPACITY
        )));
    }
    Ok(path)
}

fn progress_bar(length: Option<u64>, args: &Run) -> ProgressBar {
    // A flood of lines on the same terminal shows progress by itself.
    let Some(length) = length
        .filter(|&length| length >= LONG_FILE && !(args.every && std::io::stdout().is_terminal()))
    else {
        return ProgressBar::hidden();
    };
    let style = ProgressStyle::with_template("{wide_bar} {bytes}/{total_bytes}, {eta} left");
    ProgressBar::new(length).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

/// A log's columns are declared names, so the formula is read once for each possible header.
fn declared(args: &Run, shape: &Shape) -> Vec<String> {
    let columns = if let Shape::Columns(columns) = shape { columns.as_slice() } else { &[] };
    args.specs
        .events
        .iter()
        .flatten()
        .chain(columns)
        .chain(&args.creation)
        .chain(&args.disposal)
        .cloned()
        .collect()
}

fn suffices(args: &Run, source: &Source, columns: &[String]) -> bool {
    let shape = Shape::Columns(columns.to_vec());
    source.parse(&declared(args, &shape)).is_ok_and(|spec| Plan::new(args, &spec, &shape).is_ok())
}

/// The keys, the event column, and what only some events may carry.
fn optional_columns(args: &Run, spec: &Spec) -> Vec<String> {
    let compared = spec.atoms().iter().filter_map(|(atom, _)| match atom {
        Atom::Comparison(comparison) if args.event_column.is_some() => match &comparison.left {
            Operand::Path(column) => Some(column),
            _ => None,
        },
        _ => None,
    });
    args.key.iter().chain(&args.event_column).chain(compared).cloned().collect()
}

pub fn run(args: &Run, status: &mut Status) -> Result<(), Failure> {
    let path = trace_path(args)?;
    let source = source::only(&args.specs.given)?;
    // A syntax error must not wait for a pipe's first line.
    let optional = optional_columns(args, &source.parse(&declared(args, &Shape::Names))?);

    let Input { name, reader, length } = Input::open(path)?;
    let progress = progress_bar(length, args);
    let lines = Lines::new(Box::new(progress.wrap_read(reader)))
        .map_err(|error| text::unreadable(&name, &error))?;
    let mut printer = Printer::new(args, progress, length.is_none());

    let suffices = |columns: &[String]| suffices(args, &source, columns);
    let opening = Opening {
        format: args.trace_format.or_else(|| log::format_of(path)),
        optional: &optional,
        suffices: &suffices,
    };
    let (log, shape) = Log::open(LineReader::new(lines, &name), &opening)
        .map_err(|(error, line)| at_line(&name, line, error))?;

    let spec = source.parse(&declared(args, &shape))?;
    let plan = Plan::new(args, &spec, &shape)
        .map_err(|error| at_line(&name, log.line(&csv::ByteRecord::new()), error))?;
    let settings = Settings { events: plan.events.clone(), ..args.specs.settings() };
    let monitor = MinimalMonitor::build(&spec, &settings).map_err(|error| source.problem(error))?;
    source.warn(&spec, &settings, &monitor);

    let columns = if let Shape::Columns(columns) = shape { columns } else { Vec::new() };
    let keys = args
        .key
        .iter()
        .map(|key| columns::require(&columns, key))
        .collect::<monic_automata::Result<Vec<_>>>()?;
    let numbers = Numbers::new(
        args.decimal,
        if log.uses_semicolons() { DecimalMark::Comma } else { DecimalMark::Point },
    );
    let mut steps = Steps {
        args,
        name: &name,
        log,
        columns,
        numbers,
        decoder: Decoder::new(plan, args, &monitor),
        status,
    };
    Encoding::new(&monitor).with_table(|table| {
        let rule = Rule::only(table, monitor.alphabet().bits().div_ceil(8));
        if keys.is_empty() {
            steps.single(rule, &mut printer)
        } else {
            steps.keyed(rule, &keys, &mut printer)
        }
    })?;

    let unseen = steps.decoder.unseen();
    if !unseen.is_empty() {
        let diagnostic = Diagnostic::new(format!("the log never names {}", list(&unseen, "or")));
        Problem { diagnostic, place: None, excerpt: None }.print_as(Level::NOTE, None);
    }
    Ok(())
}
