//! A line of bits that gives each back a fixed number of steps later.

/// `Y[distance] holds`, where `WORDS` is [`delay_words`] of the distance.
pub type Delay<const WORDS: usize> = DelayIn<[u64; WORDS]>;

/// The words that a delay of `distance` steps needs.
pub const fn delay_words(distance: u64) -> u64 {
    distance.div_ceil(64)
}

/// A [`Delay`] in any storage. It is a ring, so a step touches one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DelayIn<Words> {
    words: Words,
    /// The position of the oldest bit.
    oldest: u32,
    /// How many bits are set.
    ones: u32,
}

impl<const WORDS: usize> Delay<WORDS> {
    /// Before any step.
    pub const fn new() -> Self {
        Self::within([0; WORDS])
    }
}

impl<const WORDS: usize> Default for Delay<WORDS> {
    fn default() -> Self {
        Self::new()
    }
}

impl<Words: AsMut<[u64]>> DelayIn<Words> {
    /// Before any step, in `words` that are zero.
    pub const fn within(words: Words) -> Self {
        Self { words, oldest: 0, ones: 0 }
    }

    /// Takes a step, and tells whether the formula holds in it. The `distance` is not 0.
    #[inline(always)]
    pub fn step(&mut self, holds: bool, distance: u64) -> bool {
        // It is always there. Without a panic, a loop can keep the counts out of memory.
        let Some(word) = self.words.as_mut().get_mut(self.oldest as usize / 64) else {
            return false;
        };
        let place = self.oldest % 64;
        let held = *word >> place & 1 == 1;
        *word ^= u64::from(held != holds) << place;
        self.ones = self.ones + u32::from(holds) - u32::from(held);
        self.oldest = if u64::from(self.oldest) + 1 == distance { 0 } else { self.oldest + 1 };
        held
    }

    /// Whether it is as good as new.
    #[inline(always)]
    pub fn is_idle(&self) -> bool {
        self.ones == 0
    }
}
