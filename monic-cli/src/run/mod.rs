//! `monic run`: streams a log through a monitor, or through one per key.
//!
//! ```text
//! bytes ── lines ── log ── record ── evaluator ── letter ── objects ── printer
//! ```
//!
//! [`Plan`] is what the command line asks for, and [`Wording`] the names that the rule asks of the
//! log. With the log's header or a [`Survey`] of its start, a [`Binder`] gives each name its meaning.
//! [`Steps`] then runs the line above, and [`remarks`] looks back on it.

mod bind;
mod compare;
mod complaint;
mod condition;
mod evaluator;
mod events;
mod hold;
mod key;
mod letter;
mod log;
mod memo;
mod names;
mod number;
mod objects;
mod plan;
mod printer;
mod record;
mod remarks;
mod steps;
mod survey;
mod wording;

use std::io::IsTerminal;

use annotate_snippets::Level;
use indicatif::{ProgressBar, ProgressStyle};
use monic_automata::{Diagnostic, Encoding, MinimalMonitor, Settings, Spec};
use monic_runtime::__private::Rule;

use crate::args::Run;
use crate::input::Input;
use crate::lines::Lines;
use crate::problem::{Problem, Status};
use crate::source::{self, Source};
use bind::{Binder, Binding, Naming};
use condition::Condition;
use evaluator::Evaluator;
use hold::Held;
use letter::Influence;
use log::{Fit, Layout, Log, PATTERN_HINT, Schema, Wants};
use number::Mark;
use objects::Objects;
use plan::{Detail, Plan, Treatment};
use printer::{Pace, Printer, Summary};
use remarks::{Remark, Skipped};
use steps::{Steps, Stop};
use survey::Survey;
use wording::Wording;

/// A shorter file is read before a progress bar could be seen.
const LONG_FILE: u64 = 16 << 20;
/// Stands for the events that the specification does not name.
const OTHER_EVENT: &str = "(any other)";
const MAX_REMARKS: usize = 20;

pub fn run(args: &Run, status: &mut Status) -> Result<(), Problem> {
    let plan = &Plan::new(args)?;
    let source = source::only(&args.specs.given)?;
    // Before the log is opened, so that a syntax error does not wait for a pipe's first line.
    let wording = &Wording::new(&source, plan)?;
    let fields = &wording.fields;

    let (mut log, mut printer) = open(plan, wording)?;
    let mark = plan.decimal.map_or(Mark::Presumed(log.customary_mark()), Mark::Given);
    let survey = Survey::new(&mut log, wording, plan, mark);
    let spec = wording.spec(&survey.names)?;
    let binder = Binder { plan, wording, schema: log.schema(), survey: &survey };
    let binding = binder.bind(&spec).map_err(|error| unbound(error, &log, plan, wording))?;
    let (monitor, settings) = build(&source, &spec, &binding, plan)?;
    let lints = source.warn(&spec, &settings, &monitor);

    let keys = binding.keys.clone();
    let held_keys = if plan.creation.is_empty() { &keys[..] } else { &[] };
    let evaluator = Evaluator::new(binding, plan, monitor.alphabet(), fields.each(mark));
    Encoding::new(&monitor).with_table(|table| {
        let rule = Rule::only(table, monitor.alphabet().bits().div_ceil(8));
        let mut steps = Steps {
            plan,
            fields,
            log,
            held: plan.holds_values.then(|| Held::new(fields, &keys, held_keys)),
            evaluator,
            rule,
            influence: Influence::new(&monitor),
            objects: Objects::new(rule, &keys, plan),
            count: 0,
            skipped: Skipped::default(),
        };
        if steps.run(&mut printer, status)? == Stop::Unheard {
            return Ok(());
        }
        printer.summary(&summary(&steps))?;
        conclude(&remarks::review(&steps), lints, plan, status)
    })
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

/// Over events wherever each name is one: knowing that two never hold together, a monitor is smaller
/// and can be sure sooner.
fn build(
    source: &Source,
    spec: &Spec,
    binding: &Binding,
    plan: &Plan,
) -> Result<(MinimalMonitor, Settings), Problem> {
    let over = |events: Option<Vec<String>>| {
        let settings = Settings { events, ..plan.settings.clone() };
        let monitor =
            MinimalMonitor::build(spec, &settings).map_err(|error| source.problem(error))?;
        Ok((monitor, settings))
    };
    let events = match (plan.listed_events(), &binding.naming) {
        (Some(listed), _) => listed.to_vec(),
        (None, Naming::Column(_)) => {
            [binding.vocabulary.named().names(), &[OTHER_EVENT.to_owned()]].concat()
        }
        (None, _) => return over(None),
    };
    let is_event = |condition: &Condition| matches!(condition, Condition::Event(_));
    let may_be_event = |condition: &Condition| match condition {
        Condition::Unsettled(unsettled) => is_event(&unsettled.as_word),
        settled => is_event(settled),
    };
    if binding.conditions.iter().all(is_event) {
        return over(Some(events));
    }
    match over(None) {
        // Too large. A name that then turns out to be a key gets a note.
        Err(_) if binding.conditions.iter().all(may_be_event) => over(Some(events)),
        built => built,
    }
}

fn summary<'a>(steps: &'a Steps) -> Summary<'a> {
    let Steps { plan, log, skipped, .. } = steps;
    Summary {
        steps: steps.count,
        standing: steps.objects.standing(),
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
