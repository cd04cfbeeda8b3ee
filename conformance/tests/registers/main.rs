//! Windows of any width and bounds in time: plans, circuits and registers.

mod clause;
mod lints;
mod plans;
mod properties;
mod shapes;
mod syntax;
mod vectors;

use monic_automata::{Frontend, MinimalMonitor, Notation, Registers, Result, Settings, Spec};

const MILLISECOND: u64 = 1_000_000;

fn settings() -> Settings {
    Settings { registers: Registers::WhereNeeded, ..Settings::new(Frontend::Command) }
}

fn finite() -> Settings {
    Settings { finite: true, ..settings() }
}

fn over(events: &[&str]) -> Settings {
    Settings { events: Some(events.iter().map(|&event| event.to_owned()).collect()), ..settings() }
}

fn parse(text: &str) -> Result<Spec> {
    Spec::parse(Notation::Ltl, text, &[])
}

fn try_build(text: &str, settings: &Settings) -> Result<MinimalMonitor> {
    MinimalMonitor::build(&parse(text)?, settings)
}

fn build(text: &str, settings: &Settings) -> MinimalMonitor {
    try_build(text, settings).unwrap_or_else(|error| panic!("{}", error.render(text)))
}
