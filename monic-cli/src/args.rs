//! The command line's grammar and help.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgMatches, Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};
use clap_complete::Shell;
use monic_automata::limits::DEFAULT_MAX_STATES;
use monic_automata::lint::Lint;
use monic_automata::{Frontend, Notation, Registers, Settings};
use monic_runtime::Monitorability;

/// Explain a temporal property, draw its monitor, or check a log against it.
#[derive(Parser)]
#[command(
    name = "monic",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  monic check 'G(request -> F[0..10] reply)'
  monic graph 'G(r -> !u U n)' --format svg > monitor.svg
  monic run 'G(door_open -> speed == 0)' lift.csv

Exit status: 0 fine, 1 a violation or a failed --expect, 2 bad input or a limit."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Say which verdicts a monitor for each specification can reach
    Check(Check),
    /// Draw a specification's monitor
    Graph(Graph),
    /// Check a log against a specification
    Run(Box<Run>),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  monic completions bash > ~/.local/share/bash-completion/completions/monic"
    )]
    Completions {
        /// The shell
        shell: Shell,
    },
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  monic check 'G(req -> F ack)'
  monic check --events open,read,close 'G(close -> X G !read)' --expect negative
  monic check --regex '(open read* close)^w' --events open,read,close
  monic check --finite 'G(req -> F ack)'
  monic check --rules io.monic
  monic check -F rules.ltl --format json")]
pub struct Check {
    /// Formulas of linear temporal logic
    #[arg(value_name = "FORMULA")]
    pub operands: Vec<String>,
    #[command(flatten)]
    pub specs: Specs,
    /// Exit with 1 unless every specification has this class
    #[arg(long, value_name = "CLASS")]
    pub expect: Option<Class>,
    /// How to print; json is one object a line
    #[arg(long, default_value = "text")]
    pub format: Format,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  monic graph 'G(r -> !u U n)'
  monic graph 'G(r -> !u U n)' --format svg > monitor.svg
  monic graph --rules io.monic --rule life --format mermaid
  monic graph --hoa property.hoa --format dot")]
pub struct Graph {
    /// A formula of linear temporal logic
    #[arg(value_name = "FORMULA")]
    pub operands: Option<String>,
    #[command(flatten)]
    pub specs: Specs,
    /// Draw only this rule of a rule file
    #[arg(long, value_name = "NAME", requires = "rules")]
    pub rule: Option<String>,
    /// How to draw
    #[arg(long, default_value = "text")]
    pub format: Drawing,
    /// Keep the edges into the violated state in a large SVG drawing
    #[arg(long)]
    pub all_edges: bool,
}

#[derive(Args)]
#[command(
    override_usage = "monic run [OPTIONS] <FORMULA> [TRACE]\n       monic run [OPTIONS] <--rules FILE | -F FILE | --regex TEXT | ...> [TRACE]",
    after_help = "\
Examples:
  monic run 'G(door_open -> speed == 0)' lift.csv
  monic run --rules io.monic calls.txt --explain
  monic run 'G(order -> F pay)' shop.csv --finite --event-column act --key case
  monic run 'G(ask -> F[..50ms] reply)' api.jsonl --event-column msg --time-column ts --key id
  monic run '!read W open' calls.jsonl --event-column call --key fd --disposal close
  monic run 'G(level != error)' app.log.gz --pattern '^\\S+ (?<level>\\w+)'
  printf 'open\\nclose\\nread\\n' | monic run 'G(close -> X G !read)' --every"
)]
pub struct Run {
    /// The formula, unless an option gives the specification; then the log, or - for standard input
    #[arg(value_name = "FORMULA, TRACE", num_args = 0..=2)]
    pub operands: Vec<std::ffi::OsString>,
    #[command(flatten)]
    pub specs: Specs,
    /// The log's format [default: by its extension, or else by its first line]
    #[arg(long, value_name = "FORMAT")]
    pub trace_format: Option<TraceFormat>,
    /// The table has no header; these are its columns
    #[arg(long, value_name = "COLUMN", value_delimiter = ',')]
    pub columns: Vec<String>,
    /// Read any text: named groups are the columns, and lines that do not match are no steps
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true, conflicts_with_all = ["columns", "trace_format"])]
    pub pattern: Option<String>,
    /// An empty cell or a missing key keeps its last value
    #[arg(long)]
    pub hold: bool,
    /// Go on after a line that cannot be read, and say how many there were
    #[arg(long)]
    pub skip_bad_lines: bool,
    /// The column that names each step's event
    #[arg(long, value_name = "COLUMN")]
    pub event_column: Option<String>,
    /// Skip events that --events or the rule file does not list
    #[arg(long)]
    pub ignore_unknown: bool,
    /// Keep one monitor per value of these columns; an empty cell reaches every value
    #[arg(long, value_name = "COLUMN", value_delimiter = ',')]
    pub key: Vec<String>,
    /// Only these events start a key's monitor
    #[arg(long, value_name = "EVENT", value_delimiter = ',', requires_all = ["key", "event_column"])]
    pub creation: Vec<String>,
    /// These events end a key's life
    #[arg(long, value_name = "EVENT", value_delimiter = ',', requires_all = ["key", "event_column"])]
    pub disposal: Vec<String>,
    /// The column that has each step's time: a date, a time of day, or a number
    #[arg(long, value_name = "COLUMN")]
    pub time_column: Option<String>,
    /// The unit of times that are numbers [default: s]
    #[arg(long, value_name = "UNIT", requires = "time_column")]
    pub time_unit: Option<TimeUnit>,
    /// The order of day, month and year, for dates such as 01/02/2026 that could be read two ways
    #[arg(long, value_name = "ORDER", requires = "time_column")]
    pub date_order: Option<DateOrder>,
    /// The decimal mark, for numbers such as 1,234 that could be read two ways
    #[arg(long, value_name = "MARK")]
    pub decimal: Option<DecimalMark>,
    /// Exit with 2 after any warning or note about the log or the rule
    #[arg(long)]
    pub strict: bool,
    /// Say for each violation what was allowed or awaited, and which lines led there
    #[arg(long)]
    pub explain: bool,
    /// Print the verdict after every step
    #[arg(long)]
    pub every: bool,
    /// How to print; json is one object a line
    #[arg(long, default_value = "text")]
    pub format: Format,
}

/// The options that every command has.
#[derive(Args)]
pub struct Specs {
    /// Read formulas from a file, one a line, with # comments; - is standard input
    #[arg(short = 'F', long, value_name = "FILE")]
    file: Vec<PathBuf>,
    /// Read named rules from a file; - is standard input
    #[arg(long, value_name = "FILE")]
    rules: Vec<PathBuf>,
    /// An expression that the whole run matches: omega-regular, or ordinary with --finite
    #[arg(long, value_name = "TEXT")]
    regex: Vec<String>,
    /// A regular expression that the steps so far must never match
    #[arg(long, value_name = "TEXT")]
    never: Vec<String>,
    /// A state machine, as in 'final Closed: open -> Open; Open: close -> Closed'
    #[arg(long, value_name = "TEXT")]
    machine: Vec<String>,
    /// Read automata from a file in the HOA format; - is standard input
    #[arg(long, value_name = "FILE")]
    hoa: Vec<PathBuf>,
    /// Exactly one of these events holds in each step [default: any set of names may hold]
    #[arg(long, value_name = "EVENT", value_delimiter = ',', value_parser = event_name)]
    pub events: Option<Vec<String>>,
    /// Runs end: what `F` and `U` promise must be met by then
    #[arg(long)]
    finite: bool,
    /// The most states that a monitor may have
    #[arg(long, value_name = "N", default_value_t = DEFAULT_MAX_STATES)]
    max_states: usize,
    /// Leave out these lints
    #[arg(long, value_name = "LINT", value_delimiter = ',', value_parser = lint_parser())]
    pub allow: Vec<Lint>,
    /// All specifications, in the order of the command line.
    #[arg(skip)]
    pub given: Vec<Given>,
}

#[derive(Clone)]
pub enum Given {
    Text(Notation, String),
    /// Of formulas.
    File(PathBuf),
    Rules(PathBuf),
    Hoa(PathBuf),
}

impl Given {
    pub fn file(&self) -> Option<&Path> {
        match self {
            Self::File(path) | Self::Rules(path) | Self::Hoa(path) => Some(path),
            Self::Text(..) => None,
        }
    }
}

impl Specs {
    pub fn settings(&self) -> Settings {
        Settings {
            events: self.events.clone(),
            finite: self.finite,
            registers: Registers::WhereNeeded,
            max_states: self.max_states,
            ..Settings::new(Frontend::Command)
        }
    }

    fn put_in_order(&mut self, formulas: &[String], matches: &ArgMatches) {
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let mut given = Vec::new();
        for (id, notation, texts) in [
            ("operands", Notation::Ltl, formulas),
            ("regex", Notation::Regex, &self.regex),
            ("never", Notation::Never, &self.never),
            ("machine", Notation::Machine, &self.machine),
        ] {
            given.extend(
                places(id).zip(texts.iter().map(|text| Given::Text(notation, text.clone()))),
            );
        }
        given.extend(places("file").zip(self.file.drain(..).map(Given::File)));
        given.extend(places("rules").zip(self.rules.drain(..).map(Given::Rules)));
        given.extend(places("hoa").zip(self.hoa.drain(..).map(Given::Hoa)));
        given.sort_by_key(|(place, _)| *place);
        self.given = given.into_iter().map(|(_, given)| given).collect();
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Drawing {
    Text,
    Dot,
    Mermaid,
    Svg,
    Hoa,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum TraceFormat {
    Csv,
    #[value(alias = "tab")]
    Tsv,
    #[value(aliases = ["json", "ndjson"])]
    Jsonl,
    Logfmt,
    #[value(aliases = ["txt", "plain"])]
    Text,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum DecimalMark {
    Point,
    Comma,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum TimeUnit {
    Ns,
    Us,
    Ms,
    S,
    Min,
    H,
    D,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum DateOrder {
    Dmy,
    Mdy,
    Ymd,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Class {
    Positive,
    Negative,
    Neutral,
    #[value(name = "non_monitorable", alias = "non-monitorable")]
    NonMonitorable,
}

impl From<Class> for Monitorability {
    fn from(class: Class) -> Self {
        match class {
            Class::Positive => Self::Positive,
            Class::Negative => Self::Negative,
            Class::Neutral => Self::Neutral,
            Class::NonMonitorable => Self::NonMonitorable,
        }
    }
}

fn lint_parser() -> impl TypedValueParser<Value = Lint> {
    let named =
        |name: String| Lint::ALL.into_iter().find(|lint| lint.name() == name).ok_or("no such lint");
    PossibleValuesParser::new(Lint::ALL.map(Lint::name)).try_map(named)
}

fn event_name(text: &str) -> Result<String, &'static str> {
    match text.trim() {
        "" => Err("an event needs a name"),
        name => Ok(name.to_owned()),
    }
}

/// Reads the command line, or exits with its help or an error.
pub fn parse() -> Command {
    let matches = Cli::command().get_matches();
    let mut command = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()).command;
    let matches = matches.subcommand().map_or(&matches, |(_, inner)| inner);
    match &mut command {
        Command::Check(args) => args.specs.put_in_order(&args.operands, matches),
        Command::Graph(args) => args.specs.put_in_order(args.operands.as_slice(), matches),
        Command::Run(args) => {
            args.specs.put_in_order(&[], matches);
            if args.specs.given.is_empty() && !args.operands.is_empty() {
                let formula = args.operands.remove(0).to_string_lossy().into_owned();
                args.specs.given.push(Given::Text(Notation::Ltl, formula));
            }
        }
        Command::Completions { .. } => {}
    }
    command
}

pub fn completions(shell: Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "monic", &mut script);
    script
}
