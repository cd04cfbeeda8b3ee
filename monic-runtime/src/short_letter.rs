//! A step as reports keep it.

use crate::rule::Words;

/// The first 64 bits of a letter, which is what reports keep of a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShortLetter(u64);

impl ShortLetter {
    /// Cuts or pads a letter.
    #[inline(always)]
    pub fn new(letter: &[u8]) -> Self {
        // On a microcontroller, `copy_from_slice` would link two kilobytes for its panic.
        let mut bits = 0;
        for (position, byte) in letter.iter().take(8).enumerate() {
            bits |= u64::from(*byte) << (8 * position);
        }
        Self(bits)
    }

    /// An event, with a bit for each of its propositions.
    pub(crate) fn of(words: &Words, event: usize, holding: u64) -> Self {
        Self(event as u64 | holding << Self::event_bits(words))
    }

    pub(crate) fn bytes(self) -> [u8; 8] {
        self.0.to_le_bytes()
    }

    #[inline(always)]
    fn event_bits(words: &Words) -> u32 {
        words.events.len().next_power_of_two().trailing_zeros()
    }

    /// The number of its event; zero if there are no events.
    #[inline(always)]
    pub(crate) fn event(self, words: &Words) -> usize {
        (self.0 & ((1 << Self::event_bits(words)) - 1)) as usize
    }

    fn all_propositions<'a>(self, words: &Words<'a>) -> &'a [&'a str] {
        words.propositions.get(self.event(words)).copied().unwrap_or_default()
    }

    /// The propositions of its event, as far as it has room for them.
    pub(crate) fn propositions<'a>(self, words: &Words<'a>) -> &'a [&'a str] {
        let all = self.all_propositions(words);
        let room = (u64::BITS - Self::event_bits(words)) as usize;
        &all[..all.len().min(room)]
    }

    /// Those of [`Self::propositions`] that have a name, each with its position.
    pub(crate) fn named<'a>(
        self,
        words: &Words<'a>,
    ) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
        self.propositions(words).iter().copied().enumerate().filter(|(_, name)| !name.is_empty())
    }

    /// Whether it has room for all the propositions of its event.
    pub(crate) fn is_whole(self, words: &Words) -> bool {
        self.propositions(words).len() == self.all_propositions(words).len()
    }

    /// Whether one of [`Self::propositions`] holds.
    pub(crate) fn holds(self, words: &Words, position: usize) -> bool {
        self.0 >> Self::event_bits(words) >> position & 1 == 1
    }

    /// The same step, with one of [`Self::propositions`] the other way.
    pub(crate) fn toggled(self, words: &Words, position: usize) -> Self {
        Self(self.0 ^ 1 << position << Self::event_bits(words))
    }
}
