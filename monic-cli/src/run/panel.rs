//! Conditions with the bits of a letter that they set. One that several rules share is asked once.

use super::complaint::Complaint;
use super::condition::{Answer, Condition, Context};
use super::letter::{Bit, Gap, Letter};

#[derive(Default)]
pub struct Panel {
    /// Each with its first bit.
    conditions: Vec<(Bit, Condition)>,
    /// The further bits of those that have some, sorted by the first.
    copies: Vec<(Bit, Vec<Bit>)>,
}

impl Panel {
    pub fn add(&mut self, condition: Condition, bits: &[Bit]) {
        let Some((&first, others)) = bits.split_first() else { return };
        self.conditions.push((first, condition));
        if !others.is_empty() {
            let at = self.copies.partition_point(|(original, _)| *original < first);
            self.copies.insert(at, (first, others.to_vec()));
        }
    }

    #[inline(always)]
    pub fn answer(&mut self, context: &mut Context, letter: &mut Letter) -> Result<(), Complaint> {
        for (bit, condition) in &mut self.conditions {
            match condition.ask(context)? {
                Answer::Known(holds) => letter.set(*bit, holds),
                Answer::Guess(holds) => {
                    letter.set(*bit, holds);
                    letter.guesses.push(*bit);
                }
                Answer::Missing(lack) => letter.gaps.push(Gap { bit: *bit, lack }),
            }
        }
        if !self.copies.is_empty() {
            letter.spread(&self.copies);
        }
        Ok(())
    }

    /// The condition that sets a bit, if it is one of these.
    pub fn behind(&mut self, bit: Bit) -> Option<&mut Condition> {
        let copied = self.copies.iter().find(|(_, bits)| bits.contains(&bit));
        let bit = copied.map_or(bit, |(original, _)| *original);
        let (_, condition) = self.conditions.iter_mut().find(|(first, _)| *first == bit)?;
        Some(condition)
    }

    pub fn conditions(&self) -> impl Iterator<Item = &Condition> {
        self.conditions.iter().map(|(_, condition)| condition)
    }
}
