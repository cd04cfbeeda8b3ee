//! `monic graph`: a monitor as text, DOT, Mermaid, SVG or HOA.

mod hoa;
mod markup;
mod svg;

use std::fmt::Write as _;
use std::io::Write;

use monic_automata::{Guard, MinimalMonitor, StateId};
use monic_runtime::Verdict;

use crate::args::{Drawing, Graph};
use crate::failure::Failure;
use crate::source;
use crate::text::printable;

/// A monitor with its states numbered by distance, so that the initial one is 0.
struct Picture<'a> {
    title: &'a str,
    monitor: &'a MinimalMonitor,
    states: Vec<State>,
}

struct State {
    verdict: Verdict,
    /// Targets and guards.
    edges: Vec<(usize, Guard)>,
}

impl State {
    /// Whether a pool drops an object here whatever its handlers are.
    fn is_droppable(&self) -> bool {
        matches!(self.verdict, Verdict::True | Verdict::False | Verdict::Inconclusive)
    }

    /// The paper's sign for the verdict, and its name.
    fn caption(&self) -> String {
        let sign = match self.verdict {
            Verdict::True => '⊤',
            Verdict::False => '⊥',
            Verdict::PossiblyTrue => '∓',
            Verdict::PossiblyFalse => '±',
            Verdict::PossiblyConclusive => '+',
            Verdict::Inconclusive => '×',
        };
        format!("{sign} {}", self.verdict)
    }

    fn colour(&self) -> &'static str {
        match self.verdict {
            Verdict::True => "#c8e6c9",
            Verdict::False => "#ffcdd2",
            Verdict::Inconclusive => "#e0e0e0",
            _ => "#ffffff",
        }
    }
}

const LEGEND: &str = "dashed: never left, so a pool drops the object";

impl<'a> Picture<'a> {
    fn new(title: &'a str, monitor: &'a MinimalMonitor) -> monic_automata::Result<Self> {
        let (order, mut edges) = (monitor.states_by_distance(), monitor.edges()?);
        let mut numbers = vec![0; order.len()];
        order.iter().enumerate().for_each(|(number, state)| numbers[state.index()] = number);
        let state = |&id: &StateId| {
            let mut edges: Vec<_> = edges[id.index()]
                .drain(..)
                .map(|(target, guard)| (numbers[target.index()], guard))
                .collect();
            edges.sort_by_key(|(target, _)| *target);
            State { verdict: monitor.verdict(id), edges }
        };
        Ok(Self { title, monitor, states: order.iter().map(state).collect() })
    }

    /// A guard as a formula, with `escape` applied to each name.
    fn label(&self, guard: &Guard, escape: impl Fn(&str) -> String) -> String {
        guard.show(&|name| escape(&self.monitor.alphabet().quoted(name)), "true")
    }

    /// Source, target and guard.
    fn edges(&self) -> impl Iterator<Item = (usize, usize, &Guard)> {
        self.states
            .iter()
            .enumerate()
            .flat_map(|(from, state)| state.edges.iter().map(move |(to, guard)| (from, *to, guard)))
    }

    fn text(&self) -> String {
        let mut out = format!("{}\n", printable(self.title));
        for (number, state) in self.states.iter().enumerate() {
            let remarks = [(number == 0, "  (start)"), (state.is_droppable(), "  (dropped here)")];
            let remarks: String = remarks
                .into_iter()
                .filter_map(|(applies, remark)| applies.then_some(remark))
                .collect();
            let _ = writeln!(out, "\n{number}  {}{remarks}", state.caption());
            for (to, guard) in &state.edges {
                let _ = writeln!(out, "   -> {to}  on {}", self.label(guard, str::to_owned));
            }
        }
        out
    }
}

pub fn graph(args: &Graph) -> Result<(), Failure> {
    let (source, settings) = (source::only(&args.specs.given)?, args.specs.settings());
    let (spec, monitor) = source.build(&settings)?;
    source.warn(&spec, &settings, &monitor);
    let picture = Picture::new(spec.title().unwrap_or(&source.label), &monitor)?;
    let drawing = match args.format {
        Drawing::Text => picture.text(),
        Drawing::Dot => markup::dot(&picture),
        Drawing::Mermaid => markup::mermaid(&picture),
        Drawing::Svg => svg::svg(&picture)?,
        Drawing::Hoa => hoa::hoa(&picture),
    };
    Ok(std::io::stdout().write_all(drawing.as_bytes())?)
}
