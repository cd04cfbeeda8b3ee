//! A step's input as tables read it: little-endian bytes that hold either one bit per proposition
//! or the number of an event.

/// Packs up to eight propositions into a byte, the first one lowest.
#[inline(always)]
#[must_use]
pub fn pack<const N: usize>(bits: [bool; N]) -> u8 {
    let mut spread = 0u64;
    let mut gather = 0u64;
    let mut packed = 0u8;
    for (i, bit) in bits.into_iter().enumerate() {
        spread |= u64::from(bit) << (8 * i);
        gather |= 1 << (64 - N - 7 * i);
        packed |= u8::from(bit) << i;
    }
    // Adjacent `bool` fields load as one word, and one multiplication moves their low bits to its
    // top. That beats a shift per field from three fields on, where the multiplier is cheap.
    if N < 3 || cfg!(not(target_pointer_width = "64")) {
        packed
    } else if N <= 4 {
        ((spread as u32).wrapping_mul((gather >> 32) as u32) >> (32 - N)) as u8
    } else {
        (spread.wrapping_mul(gather) >> (64 - N)) as u8
    }
}

/// The letter as a number. Only letters of at most two bytes are used this way.
#[inline(always)]
pub fn number(letter: &[u8]) -> usize {
    match *letter {
        [] => 0,
        [low] => usize::from(low),
        [low, high, ..] => usize::from(u16::from_le_bytes([low, high])),
    }
}

/// One bit of the letter.
#[inline(always)]
pub fn bit(letter: &[u8], position: usize) -> bool {
    clamped(letter, position / 8).is_some_and(|byte| byte >> (position % 8) & 1 == 1)
}

/// The item at `index`, which the caller knows to be in range. On a constant slice this compiles
/// to a load with no branch and no panic, without `unsafe`.
#[inline(always)]
pub fn clamped<T: Copy>(items: &[T], index: usize) -> Option<T> {
    items.get(index.min(items.len().wrapping_sub(1))).copied()
}

#[cfg(test)]
mod tests {
    use super::pack;

    fn packs_every_value<const N: usize>() {
        for value in 0..1u16 << N {
            let bits: [bool; N] = core::array::from_fn(|i| value >> i & 1 == 1);
            assert_eq!(u16::from(pack(bits)), value);
        }
    }

    #[test]
    fn packs_the_first_proposition_lowest_at_every_width() {
        packs_every_value::<0>();
        packs_every_value::<1>();
        packs_every_value::<2>();
        packs_every_value::<3>();
        packs_every_value::<4>();
        packs_every_value::<5>();
        packs_every_value::<6>();
        packs_every_value::<7>();
        packs_every_value::<8>();
    }
}
