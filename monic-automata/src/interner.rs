//! Hash-consing of integer triples, which every graph in the engine is made of.
//!
//! A macro runs unoptimised. There, open addressing over boxed slices is several times faster than
//! `HashMap` or even `Vec`, whose indexing is a chain of calls.

/// Gives equal triples equal numbers, counting from 0.
pub(crate) struct Interner {
    /// The first `len` are in use, and at least one is free.
    pub items: Box<[[u32; 3]]>,
    pub len: usize,
    /// An item's number plus one, or zero. Twice as long as `items`.
    buckets: Box<[u32]>,
    /// The length of `buckets`, a power of two, less one.
    mask: usize,
}

#[inline(always)]
pub(crate) fn hash(a: u32, b: u32, c: u32) -> usize {
    let mixed = ((a as u64) << 32 | b as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mixed = (mixed ^ mixed >> 32 ^ c as u64).wrapping_mul(0xd6e8_feb8_6659_fd93);
    (mixed >> 32) as usize
}

impl Interner {
    pub fn with_capacity(capacity: usize) -> Self {
        let capacity = capacity.next_power_of_two();
        Self {
            items: vec![[0; 3]; capacity].into(),
            len: 0,
            buckets: vec![0; 2 * capacity].into(),
            mask: 2 * capacity - 1,
        }
    }

    /// The number of a triple; it is new if that is the old `len`.
    #[inline]
    pub fn intern(&mut self, a: u32, b: u32, c: u32) -> u32 {
        let mut at = hash(a, b, c) & self.mask;
        while self.buckets[at] != 0 {
            let number = self.buckets[at] - 1;
            let item = &self.items[number as usize];
            if item[0] == a && item[1] == b && item[2] == c {
                return number;
            }
            at = (at + 1) & self.mask;
        }
        self.items[self.len] = [a, b, c];
        self.len += 1;
        self.buckets[at] = self.len as u32;
        if 2 * self.len > self.mask {
            self.grow();
        }
        self.len as u32 - 1
    }

    #[cold]
    fn grow(&mut self) {
        let factor = if self.len < 1 << 14 { 4 } else { 2 };
        let mut grown = Self::with_capacity(self.len * factor);
        grown.items[..self.len].copy_from_slice(&self.items);
        while grown.len < self.len {
            let [a, b, c] = self.items[grown.len];
            let mut at = hash(a, b, c) & grown.mask;
            while grown.buckets[at] != 0 {
                at = (at + 1) & grown.mask;
            }
            grown.len += 1;
            grown.buckets[at] = grown.len as u32;
        }
        *self = grown;
    }
}
