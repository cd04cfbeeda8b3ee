//! The three alphabets, and how their letters are spelt in bits.
//!
//! A proposition is one bit. An event is its number in binary, where numbers past the last event
//! also mean the last one: every bit pattern is then a letter, and "exactly one event holds" needs
//! no constraint anywhere.
//!
//! If events have propositions, those of a step's own event follow its number. So one bit stands
//! for different propositions in different events, and bits past an event's last one mean nothing.
//! The outputs of a circuit are propositions of every event, and its first ones.

mod choose;

use crate::bdd::{Bdd, Bit, Letter, Manager, Var};
use crate::syntax::AtomId;

/// Outputs of registers that only keep the books.
pub(crate) const ALL_OVER: &str = "the last window is over";
pub(crate) const STILL_AWAITED: &str = "something is still awaited";

/// What holds in one step, as positions in [`Alphabet::names`]. If there are events, the step's own
/// comes first.
pub type Step = Vec<usize>;

/// What can hold in a step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alphabet {
    names: Vec<String>,
    /// For each atom of the specification, its position in `names`.
    positions: Vec<usize>,
    /// So many of those atoms, the last ones, are outputs of a circuit.
    outputs: usize,
    /// For each event, the positions of its propositions, which rise.
    own: Vec<Vec<usize>>,
}

impl Alphabet {
    /// The events as declared, and then the propositions. Without events, those are in the order
    /// of their bits.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Those of [`Self::names`] of which exactly one holds in each step. There may be none.
    pub fn events(&self) -> &[String] {
        &self.names[..self.own.len()]
    }

    /// For each of [`Spec::atoms`](crate::Spec::atoms), its position in [`Self::names`].
    pub fn positions(&self) -> &[usize] {
        &self.positions[..self.positions.len() - self.outputs]
    }

    #[inline(always)]
    pub(crate) fn position(&self, atom: AtomId) -> usize {
        self.positions[atom]
    }

    /// Whether the name at `position` is no proposition of the user's, but the output of a circuit.
    pub fn is_output(&self, position: usize) -> bool {
        self.positions[self.positions().len()..].contains(&position)
    }

    /// The first event that the specification does not name.
    pub(crate) fn unnamed(&self) -> Option<usize> {
        let mut named = vec![false; self.names.len()];
        for &position in &self.positions {
            named[position] = true;
        }
        named.iter().position(|named| !named)
    }

    /// Whether each step is exactly one event.
    pub fn is_events(&self) -> bool {
        !self.own.is_empty()
    }

    /// Whether there are events, and propositions beside them.
    pub fn has_data(&self) -> bool {
        self.is_events() && self.names.len() > self.own.len()
    }

    /// What reports call the name at `position`. It is empty for one that would tell a user nothing.
    pub fn reported_name(&self, position: usize) -> &str {
        match self.names()[position].as_str() {
            ALL_OVER | STILL_AWAITED => "",
            name => name,
        }
    }

    /// The propositions that an event has, as positions in [`Self::names`], in the order of their
    /// bits.
    pub fn propositions_of(&self, event: usize) -> &[usize] {
        &self.own[event]
    }

    /// The bit that the proposition at `position` has in the letters of `event`, if that has it.
    pub fn bit_in(&self, event: usize, position: usize) -> Option<usize> {
        Some(self.event_bits() + self.own[event].binary_search(&position).ok()?)
    }

    /// The bit of the proposition at `position`, if it has the same one in every letter.
    pub(crate) fn fixed_bit(&self, position: usize) -> Option<usize> {
        if !self.is_events() {
            return Some(position);
        }
        let bit = self.bit_in(0, position);
        if (1..self.own.len()).all(|event| self.bit_in(event, position) == bit) {
            bit
        } else {
            None
        }
    }

    /// The low bits of a letter, which hold its event's number.
    pub fn event_bits(&self) -> usize {
        self.own.len().next_power_of_two().ilog2() as usize
    }

    /// The bits of a letter.
    pub fn bits(&self) -> usize {
        if self.has_data() {
            self.event_bits() + self.own.iter().map(Vec::len).max().unwrap_or(0)
        } else if self.is_events() {
            self.event_bits()
        } else {
            self.names.len()
        }
    }

    /// The bytes that the runtime's tables read for a step.
    pub fn letter(&self, step: &[usize]) -> Vec<u8> {
        let mut letter = vec![0; self.bits().div_ceil(8)];
        for bit in Bit::all(self.bits()).filter(|&bit| self.sets(step, bit)) {
            letter[bit.index() / 8] |= 1 << (bit.index() % 8);
        }
        letter
    }

    /// Whether the letter of `step` has `bit` set.
    pub(crate) fn sets(&self, step: &[usize], bit: Bit) -> bool {
        match *step {
            _ if !self.is_events() => step.contains(&bit.index()),
            [event, ..] if bit.index() < self.event_bits() => event >> bit.0 & 1 == 1,
            [event, ref holding @ ..] => {
                self.proposition_at(event, bit).is_some_and(|position| holding.contains(&position))
            }
            [] => false,
        }
    }

    /// The position of the proposition that `bit` stands for in the letters of `event`.
    pub(crate) fn proposition_at(&self, event: usize, bit: Bit) -> Option<usize> {
        self.own[event].get(bit.index().checked_sub(self.event_bits())?).copied()
    }

    /// The step that `letter` spells.
    pub(crate) fn step(&self, letter: &Letter) -> Step {
        if !self.is_events() {
            return letter.iter().map(|bit| bit.index()).collect();
        }
        let low_bits = letter.iter().filter(|bit| bit.index() < self.event_bits());
        let number: usize = low_bits.map(|bit| 1 << bit.0).sum();
        let event = number.min(self.own.len() - 1);
        let mut step = vec![event];
        step.extend(letter.iter().filter_map(|&bit| self.proposition_at(event, bit)));
        step
    }

    /// Each event, or else the step in which nothing holds, with each set of its first few
    /// propositions. None of those is an output.
    pub(crate) fn sample_steps(&self) -> Vec<Step> {
        const VARIED: usize = 4;
        let mut steps = Vec::new();
        let mut add = |plain: Step, propositions: &[usize]| {
            let first = steps.len();
            steps.push(plain);
            let own = propositions.iter().filter(|&&position| !self.is_output(position));
            for &proposition in own.take(VARIED) {
                for without in first..steps.len() {
                    steps.push([&steps[without][..], &[proposition]].concat());
                }
            }
        };
        if !self.is_events() {
            add(Vec::new(), &Vec::from_iter(0..self.names.len()));
        }
        for (event, own) in self.own.iter().enumerate() {
            add(vec![event], own);
        }
        steps
    }

    /// Steps as people read them: `open, read`, `{a, b} {}` or `open, read {a}`. A run of equal
    /// steps is counted.
    pub fn show(&self, steps: &[Step]) -> String {
        let set = |positions: &[usize]| {
            let names: Vec<_> = positions.iter().map(|&position| self.quoted(position)).collect();
            format!("{{{}}}", names.join(", "))
        };
        let mut shown = Vec::new();
        for run in steps.chunk_by(|a, b| a == b) {
            let step = match run[0][..] {
                [event] if self.is_events() && self.own[event].len() == self.outputs => {
                    self.quoted(event)
                }
                [event, ref holding @ ..] if self.is_events() => {
                    format!("{} {}", self.quoted(event), set(holding))
                }
                ref holding => set(holding),
            };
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

    /// For each bit, the letters of a wider alphabet in which it is set. That has the same bits for
    /// events, and the variable `var` for the proposition at each position.
    pub(crate) fn embedded(&self, bdd: &mut Manager, var: impl Fn(usize) -> Var) -> Vec<Bdd> {
        if !self.is_events() {
            return (0..self.names.len()).map(|position| bdd.var(var(position))).collect();
        }
        let mut bits = self.variables(bdd);
        let above_event = &mut bits[self.event_bits()..];
        above_event.fill(Bdd::FALSE);
        for (event, own) in self.own.iter().enumerate() {
            for (bit, &position) in above_event.iter_mut().zip(own) {
                let is_event = self.is_event(bdd, event, &Var::letter);
                let holds = bdd.var(var(position));
                *bit = bdd.ite(is_event, holds, *bit);
            }
        }
        bits
    }

    /// The letters in which `atom` holds, given the variable that stands for each bit.
    pub(crate) fn holds(&self, bdd: &mut Manager, atom: AtomId, var: impl Fn(Bit) -> Var) -> Bdd {
        let position = self.positions[atom];
        if !self.is_events() {
            return bdd.var(var(Bit::new(position)));
        }
        if position < self.own.len() {
            return self.is_event(bdd, position, &var);
        }
        let mut ways = Vec::new();
        for event in 0..self.own.len() {
            if let Some(bit) = self.bit_in(event, position) {
                let is_event = self.is_event(bdd, event, &var);
                let is_set = bdd.var(var(Bit::new(bit)));
                ways.push(bdd.and(is_event, is_set));
            }
        }
        bdd.any(ways)
    }

    /// The number equals `event`; or for the last event, it is at least that.
    fn is_event(&self, bdd: &mut Manager, event: usize, var: &impl Fn(Bit) -> Var) -> Bdd {
        let is_last = event + 1 == self.own.len();
        let mut lower_bits_match = Bdd::TRUE;
        for bit in Bit::all(self.event_bits()) {
            let is_set = bdd.var(var(bit));
            lower_bits_match = if event >> bit.0 & 1 == 1 {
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
