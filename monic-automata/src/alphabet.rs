//! The two alphabets, and how their letters are spelt in bits.
//!
//! A proposition is one bit. An event is its number in binary, where numbers past the last event
//! also mean the last one: every bit pattern is then a letter, and "exactly one event holds" needs
//! no constraint anywhere.

use std::collections::HashMap;

use crate::bdd::{Bdd, Manager};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::MAX_NAMES;
use crate::syntax::{Atom, Spec, find_declared};

/// What holds in one step, as positions in [`Alphabet::names`].
pub type Step = Vec<usize>;

/// What can hold in a step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alphabet {
    names: Vec<String>,
    /// For each atom of the specification, its position in `names`.
    positions: Vec<usize>,
    events: bool,
}

impl Alphabet {
    /// Any set of the specification's atoms may hold.
    pub(crate) fn propositions(spec: &Spec) -> Self {
        let order = crate::order::propositions(&spec.tree);
        let mut positions = vec![0; order.len()];
        order.iter().enumerate().for_each(|(position, &atom)| positions[atom] = position);
        let names = order.iter().map(|&atom| spec.atoms()[atom].0.label()).collect();
        Self { names, positions, events: false }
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
        let position = |(atom, span): &(Atom, _)| match atom {
            Atom::Name(name) => {
                let found =
                    by_name.get(name.as_str()).copied().or_else(|| find_declared(name, events));
                found.ok_or_else(|| {
                    Diagnostic::at(*span, format!("there is no event `{name}`"))
                        .suggest(name, "events", events)
                })
            }
            _ => Err(Diagnostic::at(
                *span,
                format!("`{atom}` is a condition, but each step here is an event"),
            )
            .help(
                "give the condition an event of its own, or monitor propositions instead of events",
            )),
        };
        let positions = spec.atoms().iter().map(position).collect::<Result<_>>()?;
        Ok(Self { names: events.to_vec(), positions, events: true })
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
        self.positions.iter().for_each(|&position| named[position] = true);
        named.iter().position(|named| !named)
    }

    /// Whether exactly one name holds in each step.
    pub fn is_events(&self) -> bool {
        self.events
    }

    /// The bits of a letter.
    pub fn bits(&self) -> usize {
        if self.events {
            self.names.len().next_power_of_two().ilog2() as usize
        } else {
            self.names.len()
        }
    }

    /// The bytes that the runtime's tables read for a step.
    pub fn letter(&self, step: &[usize]) -> Vec<u8> {
        let mut letter = vec![0; self.bits().div_ceil(8)];
        for &position in step {
            if self.events {
                letter
                    .iter_mut()
                    .zip(position.to_le_bytes())
                    .for_each(|(byte, value)| *byte = value);
            } else {
                letter[position / 8] |= 1 << (position % 8);
            }
        }
        letter
    }

    /// The step whose letter has exactly these bits set.
    pub(crate) fn step(&self, mut bits: Vec<usize>) -> Step {
        if self.events {
            let number: usize = bits.iter().map(|bit| 1 << bit).sum();
            return vec![number.min(self.names.len() - 1)];
        }
        bits.sort_unstable();
        bits
    }

    /// Steps as people read them: `open, read` or `{a, b} {}`. A run of equal steps is counted.
    pub fn show(&self, steps: &[Step]) -> String {
        let show_run = |run: &[Step]| {
            let names =
                run[0].iter().map(|&position| self.quoted(position)).collect::<Vec<_>>().join(", ");
            let step = if self.events { names } else { format!("{{{names}}}") };
            match run.len() {
                count @ ..4 => vec![step; count],
                count => vec![format!("{step} ({count} times)")],
            }
        };
        let runs: Vec<_> = steps.chunk_by(|a, b| a == b).flat_map(show_run).collect();
        runs.join(if self.events { ", " } else { " " })
    }

    /// A name, in quotes if it could be taken for punctuation.
    pub fn quoted(&self, position: usize) -> String {
        let name = &self.names[position];
        let plain = |c: char| c.is_alphanumeric() || "_.:".contains(c);
        if !name.is_empty() && name.chars().all(plain) { name.clone() } else { format!("{name:?}") }
    }

    /// The letters in which an atom holds, given a function for each bit.
    pub(crate) fn holds(
        &self,
        bdd: &mut Manager,
        atom: u32,
        bit: impl Fn(&mut Manager, u32) -> Bdd,
    ) -> Bdd {
        let position = self.positions[atom as usize];
        if !self.events {
            return bit(bdd, position as u32);
        }
        let is_last = position + 1 == self.names.len();
        (0..self.bits() as u32).fold(Bdd::TRUE, |lower, index| {
            let bit = bit(bdd, index);
            match position >> index & 1 {
                1 => bdd.and(bit, lower),
                _ if is_last => bdd.or(bit, lower),
                _ => bdd.and(!bit, lower),
            }
        })
    }
}
