//! Shift rows that take several steps at once, so that `run` waits for fewer dependent shifts.

use core::marker::PhantomData;

use crate::codes::{Codes, RuleId};
use crate::compiled::Compiled;
use crate::letter::{number, pack};
use crate::table::Layout;
use crate::{Input, Monitor};

/// The inputs that [`take_group`] takes.
pub(crate) const GROUP: usize = 4;

/// The composed rows of `M`: 2 KB, which are linked only where `run` gets a slice.
struct Composed<M>(PhantomData<M>);

impl<M: Compiled> Composed<M> {
    /// The row of each letter, if there are at most 16 of them, in one table.
    const SINGLE: &[u64] = match M::TABLE.layout {
        Layout::Shift { classes, rows } if classes.0.is_empty() && rows.len() <= 16 => rows,
        _ => &[],
    };
    /// The bits that a letter takes in an index.
    const BITS: usize = match Self::SINGLE.len() {
        ..=4 => 2,
        5..=8 => 3,
        _ => 4,
    };
    /// For each byte, the row of its letters, the lowest one first.
    const ROWS: &[u64; 256] =
        &compose(Self::SINGLE, Self::BITS, M::TABLE.states.count(), M::TABLE.states.stride);
}

const fn compose(single: &[u64], bits: usize, states: u32, stride: u32) -> [u64; 256] {
    let mut rows = [0; 256];
    let mut index = 0;
    while index < rows.len() && !single.is_empty() {
        let mut start = 0;
        while start < states * stride {
            let mut code = start as u64;
            let mut place = 0;
            while place + bits <= 8 {
                // An index with a letter that does not exist is never looked up.
                let letter = (index >> place & ((1 << bits) - 1)) % single.len();
                code = single[letter] >> code & ((1 << stride) - 1);
                place += bits;
            }
            rows[index] |= code << start;
            start += stride;
        }
        index += 1;
    }
    rows
}

/// Whether [`take_group`] works for inputs `T`. Larger letters would cost more to pack than they save.
#[inline(always)]
pub(crate) const fn is_composable<M: Monitor, T: Input<M>>() -> bool {
    let letters = Composed::<M>::SINGLE.len();
    letters > 0 && (letters <= 4 || T::HAS_BOOLS)
}

/// Takes the steps of `group`, unless one of them is ignored. Returns whether it did.
#[inline(always)]
pub(crate) fn take_group<M: Monitor, T: Input<M>>(state: &mut M::Raw, group: &[T; GROUP]) -> bool {
    let mut shift = |index: usize| {
        let row = Composed::<M>::ROWS[index];
        state.set_raw(RuleId(0), row.wrapping_shr(state.raw(RuleId(0))) as u32);
    };
    let [a, b, c, d] = group;
    if !T::HAS_BOOLS {
        let (Some(a), Some(b), Some(c), Some(d)) = (a.letter(), b.letter(), c.letter(), d.letter())
        else {
            return false;
        };
        let event = |letter: M::Letter| number(letter.as_ref()) as u8;
        shift(pack_events([event(a), event(b), event(c), event(d)]).into());
        return true;
    }
    // The `bool`s of neighbouring inputs load as one word.
    macro_rules! packed {
        ($($input:ident: $($bit:literal)*),*) => {
            usize::from(pack([$($($input.__monic_bit($bit)),*),*]))
        };
    }
    match Composed::<M>::BITS {
        2 => shift(packed!(a: 0 1, b: 0 1, c: 0 1, d: 0 1)),
        3 => {
            let low = packed!(a: 0 1 2, b: 0 1 2, c: 0 1);
            let high = packed!(c: 2, d: 0 1 2);
            // An index has room for two such letters, and its top bits do not count.
            shift(low);
            shift((low >> 6) + 4 * high);
        }
        _ => {
            shift(packed!(a: 0 1 2 3, b: 0 1 2 3));
            shift(packed!(c: 0 1 2 3, d: 0 1 2 3));
        }
    }
    true
}

/// Packs four numbers of two bits, the first one lowest.
#[inline(always)]
fn pack_events(events: [u8; 4]) -> u8 {
    // Byte i times bit 24 - 6i lands on bit 24 + 2i, and no two products meet.
    const FACTOR: u32 = 1 << 24 | 1 << 18 | 1 << 12 | 1 << 6;
    (u32::from_le_bytes(events).wrapping_mul(FACTOR) >> 24) as u8
}
