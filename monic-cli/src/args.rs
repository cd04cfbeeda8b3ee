//! The command line's grammar and help.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgMatches, Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};
use clap_complete::Shell;
use monic_automata::limits::DEFAULT_MAX_STATES;
use monic_automata::lint::Lint;
use monic_automata::{Frontend, Settings};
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
    /// Leave out these lints
    #[arg(long, value_name = "LINT", value_delimiter = ',', value_parser = lint_parser())]
    pub allow: Vec<Lint>,
    /// How to print; json is one object a line
    #[arg(long, default_value = "text")]
    pub format: Format,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  monic graph 'G(r -> !u U n)'
  monic graph 'G(r -> !u U n)' --format svg > monitor.svg
  monic graph --hoa property.hoa --format dot")]
pub struct Graph {
    /// A formula of linear temporal logic
    #[arg(value_name = "FORMULA")]
    pub operands: Option<String>,
    #[command(flatten)]
    pub specs: Specs,
    /// How to draw
    #[arg(long, default_value = "text")]
    pub format: Drawing,
}

#[derive(Args)]
#[command(
    override_usage = "monic run [OPTIONS] <FORMULA> [TRACE]\n       monic run [OPTIONS] <-F FILE | --regex TEXT | --hoa FILE> [TRACE]",
    after_help = "\
Examples:
  monic run 'G(door_open -> speed == 0)' lift.csv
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
    /// Skip events that --events does not list
    #[arg(long, requires = "events")]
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
    /// The decimal mark, for numbers such as 1,234 that could be read two ways
    #[arg(long, value_name = "MARK")]
    pub decimal: Option<DecimalMark>,
    /// Exit with 2 after any warning or note about the log or the rule
    #[arg(long)]
    pub strict: bool,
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
    /// An omega-regular expression
    #[arg(long, value_name = "TEXT")]
    regex: Vec<String>,
    /// Read automata from a file in the HOA format; - is standard input
    #[arg(long, value_name = "FILE")]
    hoa: Vec<PathBuf>,
    /// Exactly one of these events holds in each step [default: any set of names may hold]
    #[arg(long, value_name = "EVENT", value_delimiter = ',', value_parser = event_name)]
    pub events: Option<Vec<String>>,
    /// The most states that a monitor may have
    #[arg(long, value_name = "N", default_value_t = DEFAULT_MAX_STATES)]
    max_states: usize,
    /// All specifications, in the order of the command line.
    #[arg(skip)]
    pub given: Vec<Given>,
}

#[derive(Clone)]
pub enum Given {
    Formula(String),
    File(PathBuf),
    Regex(String),
    Hoa(PathBuf),
}

impl Given {
    pub fn file(&self) -> Option<&Path> {
        match self {
            Self::File(path) | Self::Hoa(path) => Some(path),
            Self::Formula(_) | Self::Regex(_) => None,
        }
    }
}

impl Specs {
    pub fn settings(&self) -> Settings {
        Settings {
            events: self.events.clone(),
            max_states: self.max_states,
            ..Settings::new(Frontend::Command)
        }
    }

    fn put_in_order(&mut self, formulas: &[String], matches: &ArgMatches) {
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let mut given: Vec<_> =
            places("operands").zip(formulas.iter().cloned().map(Given::Formula)).collect();
        given.extend(places("file").zip(self.file.drain(..).map(Given::File)));
        given.extend(places("regex").zip(self.regex.drain(..).map(Given::Regex)));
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
                args.specs.given.push(Given::Formula(formula));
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
