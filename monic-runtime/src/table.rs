//! The three table layouts, and the transition function over them.
//!
//! A generated monitor holds its table in a constant, so every `match` here folds away. The command
//! line runs the same code on a table that it built at run time.

use crate::letter::{self, clamped};
use crate::states::{StateCode, States};

/// A monitor's states and transitions.
#[derive(Clone, Copy, Debug)]
pub struct Table<'a> {
    /// The states.
    pub states: States,
    /// The transitions.
    pub layout: Layout<'a>,
}

/// How transitions are stored.
#[derive(Clone, Copy, Debug)]
pub enum Layout<'a> {
    /// One word per letter class, holding every state's successor. A state's code is the position
    /// of its own field, so a step is one shift and no load depends on the state.
    Shift {
        /// Letter to row.
        classes: Classes<'a>,
        /// Fields of [`States::stride`] bits.
        rows: &'a [u64],
    },
    /// One column of successors per letter class.
    Dense {
        /// Letter to column.
        classes: Classes<'a>,
        /// Columns are padded to `1 << state_bits` cells.
        state_bits: u32,
        /// The columns, one after another.
        cells: Cells<'a>,
    },
    /// A decision diagram per state, with shared nodes. A reference below the number of states is
    /// a state; any other, less that number, is a node.
    Diagram {
        /// A reference per state, then per node: the bit to test, and references for 0 and for 1.
        cells: Cells<'a>,
    },
}

/// Maps letters that no state tells apart to one class, a byte of the letter per level. With no
/// levels, each letter is its own class.
#[derive(Clone, Copy, Debug)]
pub struct Classes<'a>(pub &'a [Level<'a>]);

/// Refines the class of the letter's earlier bytes by one more byte.
#[derive(Clone, Copy, Debug)]
pub struct Level<'a> {
    /// The bits that a class of the earlier bytes takes.
    pub class_bits: u32,
    /// The new class, at `byte << class_bits | class`. Its length is a power of two.
    pub next: &'a [u8],
}

/// Little-endian integers in a byte string, which rustc reads far faster than integer literals.
#[derive(Clone, Copy, Debug)]
pub struct Cells<'a> {
    /// The size of each.
    pub width: Width,
    /// All of them.
    pub bytes: &'a [u8],
}

/// The size of an integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Width {
    /// One byte.
    U8 = 0,
    /// Two bytes.
    U16 = 1,
    /// Four bytes.
    U32 = 2,
}

impl Table<'_> {
    /// What a set of rules shows of itself: a state for each verdict. It is never stepped.
    pub const OF_VERDICTS: Table<'static> = Table {
        states: States { initial: 0, ends: [1, 2, 3, 4, 5, 6], stride: 1, passing: None },
        layout: Layout::Shift { classes: Classes(&[]), rows: &[] },
    };

    /// The state after `letter`.
    #[inline(always)]
    pub fn next(&self, state: StateCode, letter: &[u8]) -> StateCode {
        self.decode(self.advance(state.0, letter))
    }

    /// Like [`Self::next`], on values that may carry stray high bits. Leaving them in keeps the
    /// mask of [`Self::decode`] out of the chain of dependent shifts.
    #[inline(always)]
    pub(crate) fn advance(&self, raw: u32, letter: &[u8]) -> u32 {
        match self.layout {
            Layout::Shift { classes, rows } => {
                let row = clamped(rows, classes.of(letter)).unwrap_or(0);
                row.wrapping_shr(raw) as u32
            }
            Layout::Dense { classes, state_bits, cells } => {
                let column = cells.column(classes.of(letter), state_bits);
                column.get(raw as usize & ((1 << state_bits) - 1))
            }
            Layout::Diagram { cells } => {
                let states = self.states.count();
                let mut at = cells.get(raw as usize);
                while at >= states {
                    let node = states as usize + 3 * (at - states) as usize;
                    let high = letter::bit(letter, cells.get(node) as usize);
                    at = cells.get(node + 1 + usize::from(high));
                }
                at
            }
        }
    }

    /// Drops the stray bits that [`Self::advance`] leaves.
    #[inline(always)]
    pub(crate) const fn decode(&self, raw: u32) -> StateCode {
        match self.layout {
            Layout::Shift { .. } => StateCode(raw & ((1 << self.states.stride) - 1)),
            _ => StateCode(raw),
        }
    }
}

impl Classes<'_> {
    #[inline(always)]
    fn of(self, letter: &[u8]) -> usize {
        if self.0.is_empty() {
            return letter::number(letter);
        }
        // The first levels are written out, because `opt-level = "s"` would keep a loop over them.
        let mut class = self.refine(0, letter, 0);
        class = self.refine(1, letter, class);
        class = self.refine(2, letter, class);
        for position in 3..self.0.len() {
            class = self.refine(position, letter, class);
        }
        class
    }

    /// The class after one more byte, if there is a level for it.
    #[inline(always)]
    fn refine(self, position: usize, letter: &[u8], class: usize) -> usize {
        let (Some(level), Some(&byte)) = (self.0.get(position), letter.get(position)) else {
            return class;
        };
        let index = (usize::from(byte) << level.class_bits) + class;
        clamped(level.next, index).map_or(0, usize::from)
    }
}

impl Cells<'_> {
    #[inline(always)]
    fn column(self, index: usize, length_bits: u32) -> Self {
        let size_bits = length_bits + self.width as u32;
        let last = (self.bytes.len() >> size_bits).wrapping_sub(1);
        let start = index.min(last) << size_bits;
        let bytes = self.bytes.get(start..start + (1 << size_bits)).unwrap_or_default();
        Self { bytes, ..self }
    }

    #[inline(always)]
    fn get(self, index: usize) -> u32 {
        match self.width {
            Width::U8 => clamped(self.bytes, index).map(u32::from),
            Width::U16 => {
                clamped(self.bytes.as_chunks().0, index).map(|cell| u16::from_le_bytes(cell).into())
            }
            Width::U32 => clamped(self.bytes.as_chunks().0, index).map(u32::from_le_bytes),
        }
        .unwrap_or(0)
    }
}
