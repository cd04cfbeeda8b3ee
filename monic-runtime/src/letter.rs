//! A step's input as tables read it: little-endian bytes that hold either one bit per proposition
//! or the number of an event.

/// Packs up to eight propositions into a byte, the first one lowest.
#[inline(always)]
#[must_use]
pub fn pack<const N: usize>(bits: [bool; N]) -> u8 {
    match bits[..] {
        // Three bytes are no single load.
        [a, b, c] if cfg!(target_pointer_width = "64") => gather([a, b]) | u8::from(c) << 2,
        [_, _, ..] if cfg!(target_pointer_width = "64") => gather(bits),
        _ => spread(bits, 1) as u8,
    }
}

/// Places the bits `distance` apart. It is no loop, because `opt-level = "s"` would keep one.
#[inline(always)]
fn spread<const N: usize>(bits: [bool; N], distance: usize) -> u64 {
    macro_rules! placed {
        ($($index:literal)*) => {
            $((u64::from(matches!(bits.get($index), Some(true))) << (distance * $index)))|*
        };
    }
    placed!(0 1 2 3 4 5 6 7)
}

/// Adjacent `bool` fields load as one word, and one multiplication moves their low bits to its top.
#[inline(always)]
fn gather<const N: usize>(bits: [bool; N]) -> u8 {
    // Bit 8i times bit 56 - 7i lands on bit 56 + i, and no other product lands above bit 55.
    const FACTOR: u64 = 0x0102_0408_1020_4080;
    let word = spread(bits, 8);
    let factor = FACTOR << (8 - N);
    if N <= 4 {
        // The low bits cannot reach the result. Without them, this compiles to several shifts.
        (word as u32).wrapping_mul((factor >> 32) as u32 | 0b1011).wrapping_shr(32 - N as u32) as u8
    } else {
        word.wrapping_mul(factor).wrapping_shr(64 - N as u32) as u8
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

/// One bit of a byte.
#[inline(always)]
pub fn placed(value: bool, place: usize) -> u8 {
    u8::from(value) << place
}

/// Sets or clears one bit of the letter.
#[inline(always)]
pub fn set_bit(letter: &mut [u8], position: usize, value: bool) {
    if let Some(byte) = letter.get_mut(position / 8) {
        *byte = *byte & !(1 << (position % 8)) | u8::from(value) << (position % 8);
    }
}

/// The number of the event whose letter has `event_bits` bits for it, from the byte `offset` on.
#[inline(always)]
pub fn event(letter: &[u8], offset: usize, event_bits: usize) -> usize {
    number(letter.get(offset..).unwrap_or_default()) & ((1 << event_bits) - 1)
}

/// The item at `index`, which the caller knows to be in range. On a constant slice this compiles
/// to a load with no branch and no panic, without `unsafe`.
#[inline(always)]
pub fn clamped<T: Copy>(items: &[T], index: usize) -> Option<T> {
    let last = items.len().wrapping_sub(1);
    let index = if items.len().is_power_of_two() { index & last } else { index.min(last) };
    items.get(index).copied()
}

#[cfg(test)]
mod tests {
    use super::{pack, spread};

    fn packs_every_value<const N: usize>() {
        for value in 0..1u16 << N {
            let bits: [bool; N] = core::array::from_fn(|i| value >> i & 1 == 1);
            assert_eq!((u16::from(pack(bits)), spread(bits, 1)), (value, value.into()));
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
