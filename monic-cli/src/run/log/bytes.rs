//! Looks at eight bytes at a time. Cells and strings are too short to repay a call to `memchr`.

const ONES: u64 = 0x0101_0101_0101_0101;
const HIGH_BITS: u64 = 0x80 * ONES;

/// Eight bytes, the first one lowest.
#[derive(Clone, Copy)]
pub struct Word(u64);

/// The high bit of each byte of a word that is of interest.
#[derive(Clone, Copy)]
pub struct Marks(u64);

impl Word {
    /// The bytes from `at` on, with zeros past the end.
    #[inline(always)]
    pub fn at(bytes: &[u8], at: usize) -> Self {
        if let Some(word) = bytes.get(at..at + 8) {
            return Self(u64::from_le_bytes(word.try_into().expect("these are eight bytes")));
        }
        let rest = bytes.get(at..).unwrap_or_default();
        Self(match bytes.last_chunk() {
            Some(last) => u64::from_le_bytes(*last).unbounded_shr(64 - 8 * rest.len() as u32),
            None => rest.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)),
        })
    }

    /// `limit` is ASCII.
    #[inline(always)]
    pub fn below(self, limit: u8) -> Marks {
        // Without their high bits, no byte carries into the next.
        let reaches = (self.0 & !HIGH_BITS) + u64::from(0x80 - limit) * ONES;
        Marks(!(reaches | self.0) & HIGH_BITS)
    }

    #[inline(always)]
    pub fn equal(self, byte: u8) -> Marks {
        Self(self.0 ^ (u64::from(byte) * ONES)).below(1)
    }
}

impl Marks {
    #[inline(always)]
    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    pub fn first(self) -> Option<usize> {
        if self.0 == 0 { None } else { Some(self.0.trailing_zeros() as usize / 8) }
    }

    /// A bit for each byte, the first one lowest.
    #[inline(always)]
    pub fn bits(self) -> u64 {
        // The product gathers bit 8i + 7 at bit 56 + i.
        self.0.wrapping_mul(0x0002_0408_1020_4081) >> 56
    }
}
