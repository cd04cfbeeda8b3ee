//! `monic run`: streams a log through its rules, as one run or as one per key.
//!
//! ```text
//! bytes ── lines ── log ── record ── evaluator ── letter ── objects ── printer
//! ```
//!
//! [`Plan`] is what the command line asks for, and [`Wording`] the names that the rules ask of the
//! log. With the log's header or a [`Survey`] of its start, a [`Binder`] gives each name its meaning.
//! [`Steps`] then runs the line above, and [`remarks`] looks back on it.
//!
//! A letter has a part for each rule, as [`Wiring`] lays out. What differs from object to object is
//! in [`memory`]: the earlier values that [`recall`] compares, and the registers that a [`Clock`] times.

mod arithmetic;
mod bind;
mod compare;
mod complaint;
mod computed;
mod condition;
mod evaluator;
mod events;
mod hold;
mod influence;
mod key;
mod last;
mod letter;
mod log;
mod memo;
mod memory;
mod names;
mod news;
mod number;
mod objects;
mod panel;
mod plan;
mod printer;
mod readings;
mod recall;
mod record;
mod remarks;
mod rules;
mod scales;
mod steps;
mod survey;
mod time;
mod wiring;
mod wording;

use std::io::IsTerminal;

use annotate_snippets::Level;
use indicatif::{ProgressBar, ProgressStyle};
use monic_automata::Diagnostic;

use crate::args::Run;
use crate::input::Input;
use crate::lines::Lines;
use crate::problem::{Problem, Status};
use crate::source;
use bind::Binder;
use evaluator::Evaluator;
use hold::Held;
use influence::Doubts;
use log::{Fit, Layout, Log, PATTERN_HINT, Schema, Wants};
use news::{Listener, Position};
use number::Mark;
use objects::Objects;
use plan::{Detail, Plan, Treatment};
use printer::{Pace, Printer, Summary};
use readings::Readings;
use remarks::{Remark, Skipped};
use steps::{Steps, Stop};
use survey::Survey;
use time::Clock;
use wiring::Wiring;
use wording::Wording;

/// A shorter file is read before a progress bar could be seen.
const LONG_FILE: u64 = 16 << 20;
const MAX_REMARKS: usize = 20;

pub fn run(args: &Run, status: &mut Status) -> Result<(), Problem> {
    let plan = Plan::new(args)?;
    let sources = source::all(&args.specs.given)?;
    let plan = &plan.with_files(&sources)?;
    // Before the log is opened, so that a syntax error does not wait for a pipe's first line.
    let wording = &Wording::new(&sources, plan)?;
    let fields = &wording.fields;

    let (mut log, mut printer) = open(plan, wording)?;
    let mark = plan.decimal.map_or(Mark::Presumed(log.customary_mark()), Mark::Given);
    let survey = Survey::new(&mut log, wording, plan, mark);
    let reading = wording.reading(&survey.names)?;
    let binder = Binder { plan, wording, schema: log.schema(), survey: &survey };
    let binding = binder.bind(&reading).map_err(|error| unbound(error, &log, plan, wording))?;
    let set = rules::build(&reading, &binding, plan)?;
    let warnings = rules::warnings(&reading, &set, plan);
    for warning in &warnings {
        warning.print();
    }

    let rules = rules::lay_out(&set, plan);
    let wiring = Wiring::new(&binding, &set, rules.rules);
    let keys = &binding.keys;
    let held_keys = if plan.creation.is_empty() { &keys[..] } else { &[] };
    let held = plan.holds_values.then(|| Held::new(fields, keys, held_keys));
    printer.readings = plan.explains.then(|| Readings::new(&binding, fields));
    let mut listener = Listener { printer, status, at: Position::Start, held, failure: None };
    let clock = |name: &String| Clock::new(fields.id(name), mark, plan.time_unit, plan.date_order);
    let mut steps = Steps {
        plan,
        fields,
        log,
        objects: Objects::new(rules, !binding.remembered.is_empty(), keys, plan),
        clock: plan.time_column.as_ref().map(clock),
        shortest_time: set.iter().filter_map(|built| built.member.rule.spec.shortest_time()).min(),
        evaluator: Evaluator::new(binding, wiring, plan, fields.each(mark)),
        doubts: Doubts::new(&set, rules),
        count: 0,
        skipped: Skipped::default(),
    };
    if steps.run(&mut listener)? == Stop::Unheard {
        return Ok(());
    }
    listener.printer.summary(&summary(&steps))?;
    conclude(&remarks::review(&steps), warnings.len(), plan, listener.status)
}

fn open<'a>(plan: &'a Plan, wording: &Wording) -> Result<(Log, Printer<'a>), Problem> {
    let mut input = Input::open(&plan.log)?;
    let progress = progress_bar(input.length, plan);
    let is_watched = input.length.is_none() || !progress.is_hidden();
    input.reader = Box::new(progress.wrap_read(input.reader));
    let printer =
        Printer::new(plan, progress, if is_watched { Pace::Live } else { Pace::Buffered });
    let wants = Wants {
        fields: &wording.fields,
        needs_columns: plan.option_columns().next().is_some(),
        skips_bad_lines: plan.bad_lines == Treatment::Skip,
        fit: &|columns| bind::fit(plan, wording, columns),
    };
    Ok((Log::open(Lines::new(input)?, &plan.layout, &wants)?, printer))
}

fn progress_bar(length: Option<u64>, plan: &Plan) -> ProgressBar {
    // A flood of lines on the same terminal shows progress by itself.
    let floods = plan.detail == Detail::EveryStep && std::io::stdout().is_terminal();
    match length {
        Some(length @ LONG_FILE..) if !floods => {
            let style =
                ProgressStyle::with_template("{wide_bar} {bytes}/{total_bytes}, {eta} left");
            ProgressBar::new(length).with_style(style.expect("the template is valid"))
        }
        _ => ProgressBar::hidden(),
    }
}

/// Where the header has nothing that the run wants, it may well be no header.
fn unbound(mut error: Box<Diagnostic>, log: &Log, plan: &Plan, wording: &Wording) -> Problem {
    if let Schema::Columns(columns) = log.schema()
        && log.has_header()
    {
        let is_far = |name: &String| !names::is_near(name, columns.names());
        if bind::fit(plan, wording, columns) == Fit::None || plan.option_columns().any(is_far) {
            error = error.help("if the table has no header, name its columns with `--columns`");
            if columns.names().iter().any(|name| name.contains(' ')) {
                error = error.help(PATTERN_HINT);
            }
        }
    }
    log.problem(log.first_line(), error)
}

fn summary<'a>(steps: &'a Steps) -> Summary<'a> {
    let Steps { plan, log, skipped, .. } = steps;
    Summary {
        steps: steps.count,
        standing: steps.objects.runs().standing(),
        unmatched: matches!(plan.layout, Layout::Pattern(_))
            .then_some(log.oddities.unmatched.count),
        skipped: (plan.bad_lines == Treatment::Skip).then_some(skipped.tally.count),
    }
}

/// `lints` is the number of warnings about the rule, which came before the run.
fn conclude(
    remarks: &[Remark],
    lints: usize,
    plan: &Plan,
    status: &mut Status,
) -> Result<(), Problem> {
    for (position, Remark { level, problem }) in remarks.iter().enumerate() {
        if *level == Level::ERROR {
            status.raise(Status::BadInput);
        }
        if position < MAX_REMARKS || *level == Level::ERROR {
            problem.print_as(level.clone(), None);
        }
    }
    if remarks.len() > MAX_REMARKS {
        let more = Diagnostic::new(format!("and {} more", remarks.len() - MAX_REMARKS));
        Problem::from(more).print_as(Level::NOTE, None);
    }
    if plan.is_strict && remarks.len() + lints > 0 {
        return Err(
            Diagnostic::new("under `--strict`, each warning or note above is an error").into()
        );
    }
    Ok(())
}
