//! Times the construction, from text to classified monitor, of each formula on standard input.
//! With `--finite`, runs end. With `--lints`, the time has all else that a front end asks of the
//! engine. `benches/construction.py` and `benches/finite.py` set the results beside those of other
//! tools.

use std::hint::black_box;
use std::io::{BufRead, stdin};
use std::time::Instant;

use monic_automata::{Frontend, MinimalMonitor, Notation, Registers, Result, Settings, Spec, lint};

/// The number of states.
fn construct(text: &str, settings: &Settings, lints: bool) -> Result<usize> {
    let spec = Spec::parse(Notation::Ltl, text, &[])?;
    let monitor = MinimalMonitor::build(&spec, settings)?;
    black_box(monitor.monitorability());
    if lints {
        black_box(lint::check(&spec, settings, &monitor, &[]));
        black_box(lint::unreported(&spec, settings));
        black_box(monitor.witnesses());
    }
    Ok(monitor.verdicts().len())
}

/// Prints the best time in seconds and the states of each formula; 0 states if it is refused.
fn main() {
    let has = |flag| std::env::args().any(|argument| argument == flag);
    let lints = has("--lints");
    let settings = Settings {
        finite: has("--finite"),
        registers: Registers::WhereNeeded,
        ..Settings::new(Frontend::Command)
    };
    for line in stdin().lock().lines() {
        let text = line.unwrap();
        let start = Instant::now();
        let mut best = f64::MAX;
        let mut states = 0;
        for round in 0..200 {
            let round_start = Instant::now();
            states = construct(black_box(&text), &settings, lints).unwrap_or(0);
            best = best.min(round_start.elapsed().as_secs_f64());
            if round > 0 && start.elapsed().as_millis() > 100 {
                break;
            }
        }
        println!("{best} {states}");
    }
}
