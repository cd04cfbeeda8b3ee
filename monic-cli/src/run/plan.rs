//! What the command line asks for, checked once. No later stage sees the arguments.

use std::path::{Path, PathBuf};

use monic_automata::lint::Lint;
use monic_automata::{Diagnostic, Notation, Result, Settings};
use monic_runtime::__private::KeySet;

use super::log::{self, Layout, Pattern};
use crate::args::{DateOrder, DecimalMark, Format, Given, Run, TimeUnit, TraceFormat};
use crate::problem::Problem;
use crate::source::Source;

pub struct Plan {
    /// `-` is standard input.
    pub log: PathBuf,
    pub layout: Layout,
    pub decimal: Option<DecimalMark>,
    /// Whether a missing value is the last one that was there.
    pub holds_values: bool,
    pub bad_lines: Treatment,
    /// Its events are those of `--events`, or else of the first rule file that lists some.
    pub settings: Settings,
    pub allowed: Vec<Lint>,
    pub event_column: Option<String>,
    /// For an event that `--events` does not list.
    pub unlisted: Treatment,
    pub time_column: Option<String>,
    pub time_unit: Option<TimeUnit>,
    pub date_order: Option<DateOrder>,
    pub keys: Vec<String>,
    pub creation: Vec<String>,
    pub disposal: Vec<String>,
    pub format: Format,
    pub detail: Detail,
    pub explains: bool,
    /// Whether a warning or a note is an error.
    pub is_strict: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Treatment {
    Refuse,
    Skip,
}

/// Which verdicts are printed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    Final,
    EveryStep,
}

impl Plan {
    pub fn new(args: &Run) -> Result<Self> {
        if args.key.len() > KeySet::CAPACITY {
            let limit = KeySet::CAPACITY;
            return Err(Diagnostic::new(format!("there are more keys than the limit of {limit}")));
        }
        let log = log_path(args)?;
        let treatment = |skip| if skip { Treatment::Skip } else { Treatment::Refuse };
        Ok(Self {
            layout: layout(args, &log)?,
            log,
            decimal: args.decimal,
            holds_values: args.hold,
            bad_lines: treatment(args.skip_bad_lines),
            settings: Settings { creation: args.creation.clone(), ..args.specs.settings() },
            allowed: args.specs.allow.clone(),
            event_column: args.event_column.clone(),
            unlisted: treatment(args.ignore_unknown),
            time_column: args.time_column.clone(),
            time_unit: args.time_unit,
            date_order: args.date_order,
            keys: args.key.clone(),
            creation: args.creation.clone(),
            disposal: args.disposal.clone(),
            format: args.format,
            detail: if args.every { Detail::EveryStep } else { Detail::Final },
            explains: args.explain,
            is_strict: args.strict,
        })
    }

    /// Takes up what rule files say of the whole run.
    pub fn with_files(mut self, sources: &[Source]) -> std::result::Result<Self, Problem> {
        let declared: Vec<_> = self.option_events().cloned().collect();
        for source in sources.iter().filter(|source| source.is_rule_file()) {
            self.settings = source.parse(&declared)?.settings(&self.settings)?;
        }
        if self.unlisted == Treatment::Skip && self.listed_events().is_none() {
            let error = Diagnostic::new("`--ignore-unknown` needs a list of the known events")
                .help("give it with `--events`, or with `events` in a rule file");
            return Err(error.into());
        }
        Ok(self)
    }

    pub fn listed_events(&self) -> Option<&[String]> {
        self.settings.events.as_deref()
    }

    /// The columns that options name.
    pub fn option_columns(&self) -> impl Iterator<Item = &String> {
        self.event_column.iter().chain(&self.keys).chain(&self.time_column)
    }

    /// The events that options name.
    pub fn option_events(&self) -> impl Iterator<Item = &String> {
        self.settings.events.iter().flatten().chain(&self.creation).chain(&self.disposal)
    }
}

fn log_path(args: &Run) -> Result<PathBuf> {
    let stdin = Path::new("-");
    let path = match &args.operands[..] {
        [] => stdin,
        [path] => Path::new(path),
        _ => {
            return Err(Diagnostic::new(
                "expected one specification and one log, but there are more",
            ));
        }
    };
    if args.operands.is_empty()
        && let [Given::Text(Notation::Ltl, text)] = &args.specs.given[..]
        && text.contains('.')
        && Path::new(text).is_file()
    {
        return Err(Diagnostic::new("expected a formula before the log")
            .help("as in `monic run 'G(a -> X b)' log.csv`"));
    }
    if path == stdin && args.specs.given.iter().any(|given| given.file() == Some(stdin)) {
        let message = "the specification and the log cannot both come from standard input";
        return Err(Diagnostic::new(message));
    }
    Ok(path.to_owned())
}

fn layout(args: &Run, path: &Path) -> Result<Layout> {
    if let Some(pattern) = &args.pattern {
        return Ok(Layout::Pattern(Pattern::new(pattern)?));
    }
    let format = args.trace_format.or(log::format_of(path));
    if args.columns.is_empty() {
        return Ok(format.map_or(Layout::Unknown, Layout::Format));
    }
    match format.unwrap_or(TraceFormat::Csv) {
        format @ (TraceFormat::Csv | TraceFormat::Tsv) => {
            let columns = args.columns.iter().map(|name| name.trim().to_owned()).collect();
            Ok(Layout::Headless { columns, format })
        }
        _ => Err(Diagnostic::new("`--columns` names a table's columns, but this log is no table")
            .help("if it is one, pass `--trace-format csv`")),
    }
}
