//! A step's letter, of which some bits may be unknown; and whether those could change the step.

use monic_automata::{Alphabet, MinimalMonitor, StateId};

use super::complaint::Expected;
use super::memo::Memo;
use super::record::FieldId;

/// A proposition's position in the alphabet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Bit(pub usize);

/// A proposition that lacks a value.
#[derive(Clone, Copy)]
pub struct Gap {
    pub bit: Bit,
    pub field: FieldId,
    pub expected: Expected,
}

pub struct Letter {
    /// As the runtime's tables read them, with the gaps' bits clear. There are at least two, for
    /// an event's number.
    bytes: Vec<u8>,
    pub gaps: Vec<Gap>,
    /// The bits that rest on a guess at what a name means.
    pub guesses: Vec<Bit>,
}

impl Letter {
    pub fn new(alphabet: &Alphabet) -> Self {
        let bytes = vec![0; alphabet.bits().div_ceil(8).max(2)];
        Self { bytes, gaps: Vec::new(), guesses: Vec::new() }
    }

    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    #[inline(always)]
    pub fn is_certain(&self) -> bool {
        self.gaps.is_empty() && self.guesses.is_empty()
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        match &mut self.bytes[..] {
            // The usual size needs no call.
            [low, high] => [*low, *high] = [0; 2],
            bytes => bytes.fill(0),
        }
        self.gaps.clear();
        self.guesses.clear();
    }

    /// For a bit that is still clear.
    #[inline(always)]
    pub fn set(&mut self, bit: Bit, holds: bool) {
        self.bytes[bit.0 / 8] |= u8::from(holds) << (bit.0 % 8);
    }

    #[inline(always)]
    pub fn set_number(&mut self, event: usize) {
        self.bytes[..2].copy_from_slice(&event.to_le_bytes()[..2]);
    }

    fn holds(&self, position: usize) -> bool {
        self.bytes[position / 8] >> (position % 8) & 1 == 1
    }
}

/// Tells whether unknown bits could change a step. A log asks the same few questions over and over.
pub struct Influence<'a> {
    monitor: &'a MinimalMonitor,
    /// By the state and the question.
    answers: Memo<bool>,
    /// Each byte of a letter, and after it the mask of its unknown bits.
    question: Vec<u8>,
}

impl<'a> Influence<'a> {
    /// The bytes of the questions that are remembered.
    const MAX_REMEMBERED: usize = 256 << 10;

    pub fn new(monitor: &'a MinimalMonitor) -> Self {
        Self { monitor, answers: Memo::default(), question: Vec::new() }
    }

    /// Whether the state after `state` depends on the `unknown` bits of `letter`.
    #[inline]
    pub fn sways(
        &mut self,
        state: StateId,
        letter: &Letter,
        unknown: impl Iterator<Item = Bit>,
    ) -> bool {
        self.question.resize(2 * letter.bytes.len(), 0);
        for (pair, &byte) in self.question.as_chunks_mut().0.iter_mut().zip(&letter.bytes) {
            *pair = [byte, 0];
        }
        let mask_of = |position: usize| 2 * (position / 8) + 1;
        for Bit(position) in unknown {
            self.question[mask_of(position)] |= 1 << (position % 8);
        }
        if let Some(answer) = self.answers.get(state.0, &self.question) {
            return answer;
        }
        let answer = self.monitor.depends_on_unknown(state, |position| {
            let is_unknown = self.question[mask_of(position)] >> (position % 8) & 1 == 1;
            if is_unknown { None } else { Some(letter.holds(position)) }
        });
        if self.answers.len() * self.question.len() > Self::MAX_REMEMBERED {
            self.answers = Memo::default();
        }
        self.answers.insert(state.0, &self.question, answer);
        answer
    }

    /// A gap whose value could change the step from `state`.
    #[inline]
    pub fn decisive_gap(&mut self, state: StateId, letter: &Letter) -> Option<Gap> {
        let mut sways = |gaps: &[Gap]| {
            !gaps.is_empty() && self.sways(state, letter, gaps.iter().map(|gap| gap.bit))
        };
        if !sways(&letter.gaps) {
            return None;
        }
        // Open the gaps one by one: the one that makes the step uncertain matters.
        let last = (0..letter.gaps.len()).find(|&at| sways(&letter.gaps[..=at]))?;
        Some(letter.gaps[last])
    }
}
