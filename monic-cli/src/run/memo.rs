//! Remembers an answer for each of the few short texts that a log repeats.

use std::collections::HashMap;

use monic_runtime::RandomState;

const RECENT: usize = 256;

/// A text of up to 16 bytes and its context, in words that compare without a call.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Print {
    start: u64,
    end: u64,
    length_and_context: u64,
}

impl Print {
    #[inline(always)]
    fn new(context: u32, text: &[u8]) -> Option<Self> {
        // The two words overlap where the text is short, and together cover it.
        let (start, end) = match text.len() {
            0 => (0, 0),
            length @ 1..4 => {
                (u16::from_le_bytes([text[0], text[length / 2]]).into(), text[length - 1].into())
            }
            4..8 => (
                u32::from_le_bytes(*text.first_chunk()?).into(),
                u32::from_le_bytes(*text.last_chunk()?).into(),
            ),
            8..=16 => {
                (u64::from_le_bytes(*text.first_chunk()?), u64::from_le_bytes(*text.last_chunk()?))
            }
            _ => return None,
        };
        Some(Self {
            start,
            end,
            length_and_context: (text.len() as u64) << 32 | u64::from(context),
        })
    }

    #[inline(always)]
    fn place(self) -> usize {
        const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
        let mixed = self.start ^ self.end.rotate_left(23) ^ self.length_and_context.rotate_left(11);
        (mixed.wrapping_mul(GOLDEN_RATIO) >> (u64::BITS - RECENT.ilog2())) as usize
    }
}

/// A hash map with a small cache before it, which answers for short texts without a call.
pub struct Memo<T> {
    recent: Box<[Option<(Print, T)>; RECENT]>,
    /// By the context's bytes and then the text.
    all: HashMap<Box<[u8]>, T, RandomState>,
    key: Vec<u8>,
}

impl<T: Copy> Default for Memo<T> {
    fn default() -> Self {
        Self { recent: Box::new([None; RECENT]), all: HashMap::default(), key: Vec::new() }
    }
}

impl<T: Copy> Memo<T> {
    pub fn len(&self) -> usize {
        self.all.len()
    }

    /// The same text may have another answer in another context.
    #[inline(always)]
    pub fn get(&mut self, context: u32, text: &[u8]) -> Option<T> {
        if let Some(print) = Print::new(context, text)
            && let Some((known, answer)) = &self.recent[print.place()]
            && *known == print
        {
            return Some(*answer);
        }
        self.look_up(context, text)
    }

    #[inline(never)]
    fn look_up(&mut self, context: u32, text: &[u8]) -> Option<T> {
        self.set_key(context, text);
        let answer = *self.all.get(&self.key[..])?;
        if let Some(print) = Print::new(context, text) {
            self.recent[print.place()] = Some((print, answer));
        }
        Some(answer)
    }

    /// For a text that has no answer yet.
    pub fn insert(&mut self, context: u32, text: &[u8], answer: T) {
        self.set_key(context, text);
        self.all.insert(self.key[..].into(), answer);
    }

    fn set_key(&mut self, context: u32, text: &[u8]) {
        self.key.clear();
        self.key.extend(context.to_le_bytes());
        self.key.extend_from_slice(text);
    }
}

#[cfg(test)]
mod tests {
    use super::Memo;

    #[test]
    fn texts_that_differ_anywhere_have_their_own_answers() {
        let mut questions = Vec::new();
        for length in 0..20 {
            questions.extend([(0, vec![0; length]), (1, vec![0; length])]);
            for at in 0..length {
                let mut text = vec![0; length];
                text[at] = 1;
                questions.push((0, text));
            }
        }
        let mut memo = Memo::default();
        for (answer, (context, text)) in questions.iter().enumerate() {
            assert_eq!(memo.get(*context, text), None);
            memo.insert(*context, text, answer);
            for _ in 0..2 {
                assert_eq!(memo.get(*context, text), Some(answer));
            }
        }
    }
}
