//! Binary counters whose bits are Boolean functions, with the highest bit first.

use crate::bdd::{Bdd, Manager};

/// The bits of a counter that stops at `ceiling`, which is not 0.
pub(super) const fn bits(ceiling: u32) -> usize {
    ceiling.ilog2() as usize + 1
}

/// Whether the number with these bits is at most `bound`.
pub(super) fn at_most(bdd: &mut Manager, bits: &[Bdd], bound: u32) -> Bdd {
    let mut lower_bits_fit = Bdd::TRUE;
    for (place, &bit) in bits.iter().rev().enumerate() {
        lower_bits_fit = if bound >> place & 1 == 1 {
            bdd.or(!bit, lower_bits_fit)
        } else {
            bdd.and(!bit, lower_bits_fit)
        };
    }
    lower_bits_fit
}

/// Sets `new` to 0 on `reset`, and otherwise to `old + 1`, stopping at `ceiling`.
pub(super) fn advance(bdd: &mut Manager, old: &[Bdd], reset: Bdd, ceiling: u32, new: &mut [Bdd]) {
    debug_assert!(old.len() == bits(ceiling) && new.len() == old.len());
    let counting = at_most(bdd, old, ceiling - 1);
    let mut carry = Bdd::TRUE;
    for (place, (&old_bit, new_bit)) in old.iter().zip(new).rev().enumerate() {
        let sum = bdd.xor(old_bit, carry);
        let stepped = bdd.ite(counting, sum, Bdd::constant(ceiling >> place & 1 == 1));
        *new_bit = bdd.and(!reset, stepped);
        carry = bdd.and(old_bit, carry);
    }
}
