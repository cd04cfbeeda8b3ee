//! The two alphabets, and how their letters are spelt in bits.
//!
//! A proposition is one bit. An event is its number in binary, where numbers past the last event
//! also mean the last one: every bit pattern is then a letter, and "exactly one event holds" needs
//! no constraint anywhere.

use std::collections::HashMap;

use crate::bdd::{Bdd, Bit, Letter, Manager, Var};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::limits::MAX_NAMES;
use crate::syntax::{Atom, AtomId, Spec, find_declared};

/// What holds in one step, as positions in [`Alphabet::names`].
pub type Step = Vec<usize>;

/// What can hold in a step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alphabet {
    names: Vec<String>,
    /// For each atom of the specification, its position in `names`.
    positions: Vec<usize>,
    kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    /// Any set of the names holds in a step.
    Propositions,
    /// Exactly one does. There is at least one.
    Events,
}

impl Alphabet {
    /// Any set of the specification's atoms may hold.
    pub(crate) fn propositions(spec: &Spec) -> Self {
        let order = crate::order::propositions(&spec.tree);
        let mut positions = vec![0; order.len()];
        let mut names = Vec::with_capacity(order.len());
        for atom in order {
            positions[atom] = names.len();
            names.push(spec.tree.atoms.get(atom).label());
        }
        Self { names, positions, kind: Kind::Propositions }
    }

    /// Exactly one of `events` holds.
    pub(crate) fn events(spec: &Spec, events: &[String]) -> Result<Self> {
        if events.is_empty() || events.len() > MAX_NAMES {
            return Err(Diagnostic::new(format!(
                "the number of events must be from 1 to the limit of {MAX_NAMES}"
            )));
        }
        let mut by_name = HashMap::new();
        for (position, event) in events.iter().enumerate() {
            if by_name.insert(event.as_str(), position).is_some() {
                return Err(Diagnostic::new(format!("the event `{event}` is listed twice")));
            }
        }
        let mut positions = Vec::with_capacity(spec.atoms().len());
        for (atom, span) in spec.atoms() {
            let Atom::Name(name) = atom else { return Err(not_an_event(atom, *span)) };
            let exact = by_name.get(name.as_str()).copied();
            let Some(position) = exact.or_else(|| find_declared(name, events)) else {
                let error = Diagnostic::at(*span, format!("there is no event `{name}`"));
                return Err(error.suggest(name, "events", events));
            };
            positions.push(position);
        }
        Ok(Self { names: events.to_vec(), positions, kind: Kind::Events })
    }

    /// The events as declared, or the propositions in the order of their bits.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// For each of [`Spec::atoms`], its position in [`Self::names`].
    pub fn positions(&self) -> &[usize] {
        &self.positions
    }

    /// The first of [`Self::names`] that the specification does not name.
    pub(crate) fn unnamed(&self) -> Option<usize> {
        let mut named = vec![false; self.names.len()];
        for &position in &self.positions {
            named[position] = true;
        }
        named.iter().position(|named| !named)
    }

    /// Whether exactly one name holds in each step.
    pub fn is_events(&self) -> bool {
        matches!(self.kind, Kind::Events)
    }

    /// The bits of a letter.
    pub fn bits(&self) -> usize {
        if self.is_events() {
            self.names.len().next_power_of_two().ilog2() as usize
        } else {
            self.names.len()
        }
    }

    /// The bytes that the runtime's tables read for a step.
    pub fn letter(&self, step: &[usize]) -> Vec<u8> {
        let mut letter = vec![0; self.bits().div_ceil(8)];
        for &position in step {
            if self.is_events() {
                let bytes = letter.len();
                letter.copy_from_slice(&position.to_le_bytes()[..bytes]);
            } else {
                letter[position / 8] |= 1 << (position % 8);
            }
        }
        letter
    }

    /// Whether the letter of `step` has `bit` set.
    pub(crate) fn sets(&self, step: &[usize], bit: Bit) -> bool {
        match self.kind {
            Kind::Events => step.iter().any(|event| event >> bit.0 & 1 == 1),
            Kind::Propositions => step.contains(&bit.index()),
        }
    }

    /// The step that `letter` spells.
    pub(crate) fn step(&self, letter: &Letter) -> Step {
        match self.kind {
            Kind::Events => {
                let number: usize = letter.iter().map(|bit| 1 << bit.0).sum();
                vec![number.min(self.names.len() - 1)]
            }
            Kind::Propositions => letter.iter().map(|bit| bit.index()).collect(),
        }
    }

    /// Steps as people read them: `open, read` or `{a, b} {}`. A run of equal steps is counted.
    pub fn show(&self, steps: &[Step]) -> String {
        let mut shown = Vec::new();
        for run in steps.chunk_by(|a, b| a == b) {
            let names: Vec<_> = run[0].iter().map(|&position| self.quoted(position)).collect();
            let names = names.join(", ");
            let step = if self.is_events() { names } else { format!("{{{names}}}") };
            match run.len() {
                count @ ..4 => shown.extend(vec![step; count]),
                count => shown.push(format!("{step} ({count} times)")),
            }
        }
        shown.join(if self.is_events() { ", " } else { " " })
    }

    /// A name, in quotes if it could be taken for punctuation.
    pub fn quoted(&self, position: usize) -> String {
        let name = &self.names[position];
        let plain = |c: char| c.is_alphanumeric() || "_.:".contains(c);
        if !name.is_empty() && name.chars().all(plain) { name.clone() } else { format!("{name:?}") }
    }

    /// For each bit, the letters in which it is set.
    pub(crate) fn variables(&self, bdd: &mut Manager) -> Vec<Bdd> {
        Bit::all(self.bits()).map(|bit| bdd.var(Var::letter(bit))).collect()
    }

    /// The letters in which `atom` holds, given the variable that stands for each bit.
    pub(crate) fn holds(&self, bdd: &mut Manager, atom: AtomId, var: impl Fn(Bit) -> Var) -> Bdd {
        let position = self.positions[atom];
        if !self.is_events() {
            return bdd.var(var(Bit::new(position)));
        }
        // The number equals `position`; or for the last event, it is at least that.
        let is_last = position + 1 == self.names.len();
        let mut lower_bits_match = Bdd::TRUE;
        for bit in Bit::all(self.bits()) {
            let is_set = bdd.var(var(bit));
            lower_bits_match = if position >> bit.0 & 1 == 1 {
                bdd.and(is_set, lower_bits_match)
            } else if is_last {
                bdd.or(is_set, lower_bits_match)
            } else {
                bdd.and(!is_set, lower_bits_match)
            };
        }
        lower_bits_match
    }
}

fn not_an_event(atom: &Atom, span: Span) -> Box<Diagnostic> {
    Diagnostic::at(span, format!("`{atom}` is a condition, but each step here is an event"))
        .help("give the condition an event of its own, or monitor propositions instead of events")
}
