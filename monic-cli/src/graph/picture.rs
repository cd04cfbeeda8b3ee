//! What every format draws of a monitor, and the plainest of them.

use std::fmt::Write;

use monic_automata::{Guard, MinimalMonitor, Notation};
use monic_runtime::Verdict;

use crate::member::{Built, Member};
use crate::text::{makeup, printable};

/// A monitor with its states numbered by distance, so that the initial one is 0.
pub struct Picture<'a> {
    pub title: String,
    /// Lines for the legend, such as those about its registers.
    pub notes: Vec<String>,
    pub monitor: &'a MinimalMonitor,
    pub states: Vec<State<'a>>,
}

pub struct State<'a> {
    /// What a state machine calls it.
    pub name: Option<&'a str>,
    pub verdict: Verdict,
    /// Whether runs end, and one that ends here passes.
    pub may_end: bool,
    /// Sorted by their targets.
    pub edges: Vec<Edge>,
}

/// Its ends are positions in [`Picture::states`].
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub guard: Guard,
}

impl State<'_> {
    /// Whether a pool drops an object here whatever its handlers are.
    pub fn is_droppable(&self) -> bool {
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

    /// The lines in its box, with `escape` applied to its name.
    pub fn lines(&self, number: usize, escape: impl Fn(&str) -> String) -> Vec<String> {
        let mut lines = vec![self.name.map_or_else(|| number.to_string(), escape), self.caption()];
        if self.may_end {
            lines.push(MAY_END.to_owned());
        }
        lines
    }

    pub fn colour(&self) -> &'static str {
        match self.verdict {
            Verdict::True => "#c8e6c9",
            Verdict::False => "#ffcdd2",
            Verdict::Inconclusive => "#e0e0e0",
            _ => "#ffffff",
        }
    }
}

const MAY_END: &str = "may end here";
pub const LEGEND: &str = "dashed: never left, so a pool drops the object";

impl<'a> Picture<'a> {
    pub fn new(built: &'a Built) -> monic_automata::Result<Self> {
        let monitor = &built.monitor;
        let order = monitor.states_by_distance();
        let mut numbers = vec![0; monitor.verdicts().len()];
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
            states.push(State {
                name: monitor.state_name(state),
                verdict: monitor.verdict(state),
                may_end: monitor.is_finite() && monitor.passes_at_end(state),
                edges,
            });
        }
        let note = |(topic, text): (_, String)| format!("{topic}: {}", printable(&text));
        let notes = makeup(monitor).into_iter().map(note).collect();
        Ok(Self { title: title(built.member), notes, monitor, states })
    }

    /// A guard as a formula, with `escape` applied to each name.
    pub fn label(&self, guard: &Guard, escape: impl Fn(&str) -> String) -> String {
        guard.show(&|name| escape(&self.monitor.alphabet().quoted(name)), "true")
    }

    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.states.iter().flat_map(|state| &state.edges)
    }

    pub fn text(&self) -> String {
        let name =
            |number: usize| self.states[number].name.map_or_else(|| number.to_string(), printable);
        let mut out = format!("{}\n", printable(&self.title));
        for note in &self.notes {
            let _ = writeln!(out, "  {note}");
        }
        for (number, state) in self.states.iter().enumerate() {
            let _ = write!(out, "\n{}  {}", name(number), state.caption());
            for (applies, remark) in [
                (number == 0, "start"),
                (state.may_end, MAY_END),
                (state.is_droppable(), "dropped here"),
            ] {
                if applies {
                    let _ = write!(out, "  ({remark})");
                }
            }
            out.push('\n');
            for Edge { to, guard, .. } in &state.edges {
                let _ =
                    writeln!(out, "   -> {}  on {}", name(*to), self.label(guard, str::to_owned));
            }
        }
        out
    }
}

fn title(member: &Member) -> String {
    let rule = &member.rule;
    match (member.given_name(), rule.notation) {
        // The drawing says all the rest.
        (Some(name), Notation::Machine) => format!("rule {name}"),
        (None, Notation::Ltl | Notation::Regex | Notation::Hoa) => {
            rule.spec.title().unwrap_or(&rule.text).to_owned()
        }
        _ => member.title(),
    }
}
