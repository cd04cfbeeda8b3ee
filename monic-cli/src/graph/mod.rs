//! `monic graph`: a monitor as text, DOT, Mermaid, SVG or HOA.

mod canvas;
mod hoa;
mod markup;
mod svg;

use std::fmt::Write as _;
use std::io::IsTerminal;

use monic_automata::{Guard, MinimalMonitor};
use monic_runtime::Verdict;

use crate::args::{Drawing, Graph};
use crate::problem::Problem;
use crate::text::printable;
use crate::{output, source};

/// A monitor with its states numbered by distance, so that the initial one is 0.
struct Picture<'a> {
    title: &'a str,
    monitor: &'a MinimalMonitor,
    states: Vec<State>,
}

struct State {
    verdict: Verdict,
    /// Sorted by their targets.
    edges: Vec<Edge>,
}

/// Its ends are positions in [`Picture::states`].
struct Edge {
    from: usize,
    to: usize,
    guard: Guard,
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
        let order = monitor.states_by_distance();
        let mut numbers = vec![0; order.len()];
        for (number, state) in order.iter().enumerate() {
            numbers[state.index()] = number;
        }
        let mut guards = monitor.edges()?;
        let mut states = Vec::new();
        for (from, &state) in order.iter().enumerate() {
            let mut edges = Vec::new();
            for (target, guard) in guards[state.index()].drain(..) {
                edges.push(Edge { from, to: numbers[target.index()], guard });
            }
            edges.sort_by_key(|edge| edge.to);
            states.push(State { verdict: monitor.verdict(state), edges });
        }
        Ok(Self { title, monitor, states })
    }

    /// A guard as a formula, with `escape` applied to each name.
    fn label(&self, guard: &Guard, escape: impl Fn(&str) -> String) -> String {
        guard.show(&|name| escape(&self.monitor.alphabet().quoted(name)), "true")
    }

    fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.states.iter().flat_map(|state| &state.edges)
    }

    fn text(&self) -> String {
        let mut out = format!("{}\n", printable(self.title));
        for (number, state) in self.states.iter().enumerate() {
            let start = if number == 0 { "  (start)" } else { "" };
            let dropped = if state.is_droppable() { "  (dropped here)" } else { "" };
            let _ = writeln!(out, "\n{number}  {}{start}{dropped}", state.caption());
            for Edge { to, guard, .. } in &state.edges {
                let _ = writeln!(out, "   -> {to}  on {}", self.label(guard, str::to_owned));
            }
        }
        out
    }
}

pub fn graph(args: &Graph) -> Result<(), Problem> {
    let source = source::only(&args.specs.given)?;
    let settings = args.specs.settings();
    let (spec, monitor) = source.build(&settings)?;
    source.warn(&spec, &settings, &monitor);
    let picture = Picture::new(spec.title().unwrap_or(&source.label), &monitor)?;
    let mut drawing = match args.format {
        Drawing::Text => picture.text(),
        Drawing::Dot => markup::dot(&picture),
        Drawing::Mermaid => markup::mermaid(&picture),
        Drawing::Svg => svg::svg(&picture)?,
        Drawing::Hoa => hoa::hoa(&picture),
    };
    if std::io::stdout().is_terminal() {
        // HOA has no escape for a control character in a name, so a file gets it as it is.
        drawing = drawing.lines().map(|line| printable(line) + "\n").collect();
    }
    output::print(drawing.as_bytes())
}
