//! Looks at sixteen bytes at a time. Lines, cells and strings are too short to repay a call to `memchr`.

use wide::u8x16;

/// Each search gives a bit for each byte, the first one lowest. Those past the text's end are clear.
#[derive(Clone, Copy)]
pub struct Stretch {
    bytes: u8x16,
    /// Near the end of a text its last sixteen bytes are loaded, of which these come too early.
    skipped: usize,
}

impl Stretch {
    pub const LENGTH: usize = 16;

    /// The bytes from `start` on, which is at most the text's length.
    #[inline(always)]
    pub fn at(text: &[u8], start: usize) -> Self {
        let rest = &text[start..];
        if let Some(bytes) = rest.first_chunk() {
            return Self { bytes: u8x16::new(*bytes), skipped: 0 };
        }
        let skipped = Self::LENGTH - rest.len();
        let last = text.last_chunk().copied().unwrap_or_else(|| {
            let mut padded = [0; Self::LENGTH];
            padded[skipped..].copy_from_slice(rest);
            padded
        });
        Self { bytes: u8x16::new(last), skipped }
    }

    #[inline(always)]
    pub fn equal(self, byte: u8) -> u64 {
        self.bits(self.bytes.cmp_eq(u8x16::splat(byte)))
    }

    /// The bytes below a space.
    #[inline(always)]
    pub fn controls(self) -> u64 {
        self.bits(self.bytes.min(u8x16::splat(b' ' - 1)).cmp_eq(self.bytes))
    }

    #[inline(always)]
    fn bits(self, found: u8x16) -> u64 {
        u64::from(found.move_mask() as u16) >> self.skipped
    }
}
