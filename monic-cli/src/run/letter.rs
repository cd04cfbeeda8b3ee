//! A step's letter, of which some bits may be unknown.

use super::complaint::Lack;

/// A position in a letter.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bit(pub usize);

/// Bits that are set together.
#[derive(Clone, Default)]
pub struct Pattern {
    /// The first two bytes, which are all that most letters have.
    low: u16,
    higher: Vec<Bit>,
}

impl Pattern {
    pub fn add(&mut self, bit: Bit) {
        if bit.0 < u16::BITS as usize {
            self.low |= 1 << bit.0;
        } else {
            self.higher.push(bit);
        }
    }
}

/// A proposition that lacks a value.
#[derive(Clone, Copy)]
pub struct Gap {
    pub bit: Bit,
    pub lack: Lack,
}

pub struct Letter {
    /// As the runtime's tables read them, with the gaps' bits clear. There are at least two.
    bytes: Vec<u8>,
    pub gaps: Vec<Gap>,
    /// The bits that rest on a guess at what a name means.
    pub guesses: Vec<Bit>,
}

impl Letter {
    pub fn new(length: usize) -> Self {
        let bytes = vec![0; length.max(2)];
        Self { bytes, gaps: Vec::new(), guesses: Vec::new() }
    }

    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    #[inline(always)]
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        &mut self.bytes
    }

    pub fn copy(&mut self, other: &Self) {
        self.bytes.copy_from_slice(&other.bytes);
        self.gaps.clone_from(&other.gaps);
        self.guesses.clone_from(&other.guesses);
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
    pub fn set_all(&mut self, pattern: &Pattern) {
        if let Some(low) = self.bytes.first_chunk_mut() {
            *low = (u16::from_le_bytes(*low) | pattern.low).to_le_bytes();
        }
        for &bit in &pattern.higher {
            self.set(bit, true);
        }
    }

    /// Makes further bits what some are, known or not. `copies` is sorted.
    pub fn spread(&mut self, copies: &[(Bit, Vec<Bit>)]) {
        for (original, bits) in copies {
            let holds = self.holds(*original);
            for &bit in bits {
                self.set(bit, holds);
            }
        }
        let copies_of = |bit| match copies.binary_search_by_key(&bit, |(original, _)| *original) {
            Ok(at) => &copies[at].1[..],
            Err(_) => &[],
        };
        for at in 0..self.gaps.len() {
            let gap = self.gaps[at];
            self.gaps.extend(copies_of(gap.bit).iter().map(|&bit| Gap { bit, ..gap }));
        }
        for at in 0..self.guesses.len() {
            self.guesses.extend_from_slice(copies_of(self.guesses[at]));
        }
    }

    fn holds(&self, bit: Bit) -> bool {
        self.bytes[bit.0 / 8] >> (bit.0 % 8) & 1 == 1
    }
}
