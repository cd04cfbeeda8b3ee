//! Whether the bits of a letter that are unknown, or guessed, could change a step.

use monic_automata::circuit::{Circuit, CircuitState, Gate};
use monic_automata::{MinimalMonitor, StateId};
use monic_runtime::__private::{Codes, Rule, StateCode, bit, set_bit};

use super::letter::{Bit, Gap, Letter};
use super::memo::Memo;
use super::memory::{Feeder, Memory, RuleSet};
use crate::member::Built;

/// Past so many unknown bits that registers read, they are taken to matter.
const MAX_TRIED: usize = 10;

/// What the uncertain bits of one step have been found to change.
pub struct Doubts<'a> {
    /// For each rule.
    influences: Vec<Influence<'a>>,
    /// A missing value that could change where some object goes.
    pub decisive: Option<Gap>,
    /// The guesses that made a difference.
    pub relied_on: Vec<Bit>,
    /// The time of the step.
    pub now: u64,
}

impl<'a> Doubts<'a> {
    pub fn new(built: &'a [Built], set: RuleSet) -> Self {
        let mut influences = Vec::new();
        for ((built, rule), feeder) in built.iter().zip(set.rules).zip(set.feeders) {
            influences.push(Influence {
                rule,
                feeder: feeder.as_ref(),
                monitor: &built.monitor,
                answers: Memo::default(),
                question: vec![0; 2 * rule.letter_length],
            });
        }
        Self { influences, decisive: None, relied_on: Vec::new(), now: 0 }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.decisive = None;
        self.relied_on.clear();
    }

    /// Adds what is at stake for one object.
    #[inline(always)]
    pub fn weigh(&mut self, state: &impl Codes, memory: Option<&Memory>, letter: &Letter) {
        for influence in &mut self.influences {
            let fed = influence.feeder.zip(memory);
            let from = Standpoint {
                code: influence.rule.code(state),
                registers: fed.map(|(feeder, memory)| (&feeder.circuit, feeder.registers(memory))),
                now: self.now,
            };
            if self.decisive.is_none() {
                self.decisive = influence.decisive_gap(&from, letter);
            }
            for &guess in &letter.guesses {
                if influence.sways(&from, letter, [guess].into_iter())
                    && !self.relied_on.contains(&guess)
                {
                    self.relied_on.push(guess);
                }
            }
        }
    }
}

/// Where one rule of one object stands.
struct Standpoint<'a> {
    code: StateCode,
    registers: Option<(&'a Circuit, &'a CircuitState)>,
    now: u64,
}

/// Answers for one rule. A log asks the same few questions over and over.
struct Influence<'a> {
    rule: &'a Rule<'a>,
    feeder: Option<&'a Feeder>,
    monitor: &'a MinimalMonitor,
    /// By the state and the question.
    answers: Memo<bool>,
    /// Each byte of the rule's letter, and after it the mask of its unknown bits.
    question: Vec<u8>,
}

impl Influence<'_> {
    /// The bytes of the questions that are remembered.
    const MAX_REMEMBERED: usize = 256 << 10;

    /// Whether the next state depends on the `unknown` bits of `letter`.
    #[inline]
    fn sways(
        &mut self,
        from: &Standpoint,
        letter: &Letter,
        unknown: impl Iterator<Item = Bit>,
    ) -> bool {
        let pairs = self.question.as_chunks_mut().0;
        for (pair, &byte) in pairs.iter_mut().zip(self.rule.letter(letter.bytes())) {
            *pair = [byte, 0];
        }
        for Bit(position) in unknown {
            // The other rules' bits are out of range.
            if let Some([_, mask]) =
                pairs.get_mut((position / 8).wrapping_sub(self.rule.letter_offset))
            {
                *mask |= 1 << (position % 8);
            }
        }
        if let Some((circuit, registers)) = from.registers {
            return self.sways_with(circuit, registers, from);
        }
        if let Some(answer) = self.answers.get(from.code.0, &self.question) {
            return answer;
        }
        let answer = self.sways_table(from.code, |position| self.known(position));
        if self.answers.len() * self.question.len() > Self::MAX_REMEMBERED {
            self.answers = Memo::default();
        }
        self.answers.insert(from.code.0, &self.question, answer);
        answer
    }

    /// A bit of the question's letter.
    fn known(&self, position: usize) -> Option<bool> {
        let [byte, mask] = self.question.as_chunks().0[position / 8];
        if bit(&[mask], position % 8) { None } else { Some(bit(&[byte], position % 8)) }
    }

    fn sways_table(&self, code: StateCode, known: impl Fn(usize) -> Option<bool>) -> bool {
        self.monitor.depends_on_unknown(StateId::new(self.rule.table.states.index(code)), known)
    }

    /// Tries each value of the unknown bits that the circuit reads.
    #[inline(never)]
    fn sways_with(&self, circuit: &Circuit, registers: &CircuitState, from: &Standpoint) -> bool {
        let table = &self.rule.table;
        if table.states.is_sink(from.code) {
            return false;
        }
        let tried = unknown_inputs(circuit, |position| self.known(position));
        if tried.len() > MAX_TRIED {
            return true;
        }
        let mut letter: Vec<u8> = self.question.iter().step_by(2).copied().collect();
        let mut first = None;
        for values in 0..1_u32 << tried.len() {
            for (place, &position) in tried.iter().enumerate() {
                set_bit(&mut letter, position, values >> place & 1 == 1);
            }
            let mut after = registers.clone();
            circuit.step(&mut after, &mut letter, from.now);
            let is_open = |position| self.known(position).is_none() && !tried.contains(&position);
            if self.sways_table(from.code, |at| (!is_open(at)).then(|| bit(&letter, at))) {
                return true;
            }
            let next = table.next(from.code, &letter);
            let outcome = (next, (!table.states.is_sink(next)).then_some(after));
            match &first {
                None => first = Some(outcome),
                Some(first) if *first != outcome => return true,
                Some(_) => {}
            }
        }
        false
    }

    /// A gap whose value could change the step.
    #[inline]
    fn decisive_gap(&mut self, from: &Standpoint, letter: &Letter) -> Option<Gap> {
        let mut sways = |gaps: &[Gap]| {
            !gaps.is_empty() && self.sways(from, letter, gaps.iter().map(|gap| gap.bit))
        };
        if !sways(&letter.gaps) {
            return None;
        }
        // Open the gaps one by one: the one that makes the step uncertain matters.
        let last = (0..letter.gaps.len()).find(|&at| sways(&letter.gaps[..=at]))?;
        Some(letter.gaps[last])
    }
}

/// The unknown bits that reach a register or an output, past the gates that known bits close.
fn unknown_inputs(circuit: &Circuit, known: impl Fn(usize) -> Option<bool>) -> Vec<usize> {
    let gates = circuit.gates();
    let event_bit = |position| usize::from(known(position) == Some(true)) << position;
    let event: usize = (0..circuit.event_bits()).map(event_bit).sum();
    let mut values: Vec<Option<bool>> = Vec::with_capacity(gates.len());
    for gate in gates {
        values.push(match *gate {
            Gate::Constant(value) => Some(value),
            Gate::Bit(position) => known(position),
            Gate::Event(number) => Some(event == number),
            Gate::Not(a) => values[a.index()].map(|a| !a),
            Gate::And(a, b) => match (values[a.index()], values[b.index()]) {
                (Some(false), _) | (_, Some(false)) => Some(false),
                (a, b) => a.and(b),
            },
            Gate::Register(_) => None,
        });
    }
    let mut pending: Vec<_> = circuit.outputs().iter().map(|output| output.gate).collect();
    pending.extend(circuit.registers().iter().flat_map(|register| &register.inputs));
    let mut unknown = Vec::new();
    while let Some(gate) = pending.pop() {
        // Giving it a value marks it as seen.
        if values[gate.index()].replace(false).is_some() {
            continue;
        }
        match gates[gate.index()] {
            Gate::Bit(position) => unknown.push(position),
            Gate::Not(a) => pending.push(a),
            Gate::And(a, b) => pending.extend([a, b]),
            Gate::Constant(_) | Gate::Event(_) | Gate::Register(_) => {}
        }
    }
    unknown
}
