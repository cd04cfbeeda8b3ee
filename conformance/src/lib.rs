//! Loads the reference monitors that `README.md` describes.

mod checks;
pub mod formula;
mod run;
mod windowed;

pub use checks::{assert_layouts_agree, assert_same_monitor, steps};
pub use run::Run;
pub use windowed::{WindowedTrace, WindowedVector, windowed};

use std::fs;
use std::path::{Path, PathBuf};

use monic_automata::{Frontend, MinimalMonitor, Notation, Result, Settings, Spec};
use monic_runtime::Verdict;
use serde_json::Value;

/// The sets in `vectors/` whose runs end.
pub const FINITE_SETS: [&str; 2] = ["finite", "finite-regex"];
/// The other sets.
pub const SETS: [&str; 9] =
    ["paper", "literature", "future", "events", "past", "bounded", "until", "regex", "hoa"];

/// The key under which a vector holds its specification, for each notation.
const NOTATIONS: [(&str, Notation); 4] = [
    ("ltl", Notation::Ltl),
    ("regex", Notation::Regex),
    ("never", Notation::Never),
    ("hoa", Notation::Hoa),
];

/// One specification and what its monitor must be.
pub struct Vector {
    /// Unique among all sets.
    pub name: String,
    /// How `text` is written.
    pub notation: Notation,
    /// The specification.
    pub text: String,
    /// The events, if it is over events.
    pub events: Option<Vec<String>>,
    /// Whether its runs end.
    pub finite: bool,
    /// Sample runs.
    pub traces: Vec<Trace>,
    /// The whole line.
    pub json: Value,
}

/// A sample run.
pub struct Trace {
    /// What holds in each step.
    pub steps: Vec<Vec<String>>,
    /// The verdict of each prefix, the empty one first.
    pub verdicts: Vec<String>,
    /// Whether a run that ends after each of them passes. Empty unless runs end.
    pub at_end: Vec<bool>,
}

impl Vector {
    /// The default settings for its alphabet.
    pub fn settings(&self) -> Settings {
        Settings {
            events: self.events.clone(),
            finite: self.finite,
            ..Settings::new(Frontend::Command)
        }
    }

    /// Parses and builds it.
    pub fn build(&self, settings: &Settings) -> Result<MinimalMonitor> {
        let spec =
            Spec::parse(self.notation, &self.text, self.events.as_deref().unwrap_or_default())?;
        MinimalMonitor::build(&spec, settings)
    }
}

/// A verdict or a class, as the vectors spell it.
pub fn spelling(value: impl ToString) -> String {
    value.to_string().replace([' ', '-'], "_")
}

/// The monitor of a formula over propositions.
pub fn ltl(text: &str) -> Result<MinimalMonitor> {
    MinimalMonitor::build(
        &Spec::parse(Notation::Ltl, text, &[])?,
        &Settings::new(Frontend::Command),
    )
}

/// The positions of the `names` that the monitor knows.
pub fn step(monitor: &MinimalMonitor, names: &[impl AsRef<str>]) -> Vec<usize> {
    let position = |name: &str| monitor.alphabet().names().iter().position(|known| known == name);
    names.iter().filter_map(|name| position(name.as_ref())).collect()
}

/// The verdict after `steps`.
pub fn verdict_after(monitor: &MinimalMonitor, steps: &[Vec<usize>]) -> Verdict {
    monitor.verdict(steps.iter().fold(monitor.initial(), |state, step| monitor.next(state, step)))
}

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("vectors")
}

/// One of [`SETS`] or [`FINITE_SETS`].
pub fn set(name: &str) -> Vec<Vector> {
    load(&folder(), name)
}

/// The folder of the sets that are not in the repository.
pub fn outside_folder() -> PathBuf {
    std::env::var_os("MONIC_OUTSIDE")
        .expect("MONIC_OUTSIDE names the folder of the outside sets")
        .into()
}

/// A set from [`outside_folder`].
pub fn outside(name: &str) -> Vec<Vector> {
    load(&outside_folder(), name)
}

/// Each scalable formula: its name, its number of states where known, and its text.
pub fn families() -> Vec<(String, Option<usize>, String)> {
    let row = |line: &str| {
        let cells: Vec<_> = line.split('\t').collect();
        (cells[0].to_owned(), cells[1].parse().ok(), cells[3].to_owned())
    };
    read(&folder().join("families.tsv")).lines().skip(1).map(row).collect()
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn load(folder: &Path, name: &str) -> Vec<Vector> {
    let strings = |value: &Value| {
        serde_json::from_value::<Vec<String>>(value.clone()).expect("a list of strings")
    };
    let vector = |line: &str| {
        let json: Value = serde_json::from_str(line).expect("a JSON object");
        let text = |key: &str| json[key].as_str().map(str::to_owned);
        let written =
            NOTATIONS.into_iter().find_map(|(key, notation)| Some((notation, text(key)?)));
        let (notation, text) = written.unwrap_or_else(|| {
            (Notation::Hoa, read(&folder.join(text("file").expect("a specification"))))
        });
        let trace = |trace: &Value| Trace {
            steps: trace["steps"].as_array().expect("steps").iter().map(strings).collect(),
            verdicts: strings(&trace["verdicts"]),
            at_end: serde_json::from_value(trace["at_end"].clone()).unwrap_or_default(),
        };
        Vector {
            name: json["name"].as_str().expect("a name").to_owned(),
            notation,
            text,
            events: json.get("events").map(strings),
            finite: json["finite"] == true,
            traces: json["traces"].as_array().into_iter().flatten().map(trace).collect(),
            json,
        }
    };
    read(&folder.join(format!("{name}.jsonl"))).lines().map(vector).collect()
}

/// Compiles and runs the manual's code. `docs/options.md` is part of `monic`'s own docs.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
#[doc = include_str!("../../docs/guide.md")]
#[doc = include_str!("../../docs/verdicts.md")]
#[doc = include_str!("../../docs/pools.md")]
#[doc = include_str!("../../docs/reports.md")]
#[doc = include_str!("../../docs/rules.md")]
mod manual {}

/// Likewise, for the page that needs a feature.
#[cfg(all(doctest, feature = "tracing-layer"))]
#[doc = include_str!("../../docs/tracing.md")]
mod manual_of_the_layer {}
