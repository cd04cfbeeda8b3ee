//! The part of a step that differs from object to object, because it reads `prev`.
//!
//! It is worked out for every object that a step reaches before any of them moves, so that a bad
//! line leaves all as they were.

use super::complaint::{Complaint, Lack};
use super::computed::{Failure, Kept, Remembered};
use super::condition::Context;
use super::letter::Letter;
use super::panel::Panel;
use super::record::Type;

pub struct Recall {
    pub panel: Panel,
    remembered: Vec<Remembered>,
    /// Of the latest object.
    pub letter: Letter,
    /// For each object in turn, its letter and what it is to remember.
    letters: Vec<u8>,
    values: Vec<Kept>,
    /// The objects that these have been prepared for, and those that have taken theirs.
    prepared: usize,
    taken: usize,
}

impl Recall {
    pub fn new(panel: Panel, remembered: Vec<Remembered>, letter: Letter) -> Self {
        Self {
            panel,
            remembered,
            letter,
            letters: Vec::new(),
            values: Vec::new(),
            prepared: 0,
            taken: 0,
        }
    }

    #[inline(always)]
    pub fn is_needed(&self) -> bool {
        !self.remembered.is_empty()
    }

    /// Before each step.
    pub fn clear(&mut self) {
        self.letters.clear();
        self.prepared = 0;
        self.taken = 0;
    }

    /// Completes the `common` letter for the next object, whose earlier values are in `context`.
    pub fn prepare(&mut self, common: &Letter, context: &mut Context) -> Result<(), Complaint> {
        self.letter.copy(common);
        self.panel.answer(context, &mut self.letter)?;
        self.letters.extend_from_slice(self.letter.bytes());

        let start = self.prepared * self.remembered.len();
        let end = start + self.remembered.len();
        self.values.resize(end.max(self.values.len()), Kept::default());
        for (Remembered { expr, label }, kept) in
            self.remembered.iter().zip(&mut self.values[start..])
        {
            kept.kind = Type::Absent;
            match expr.datum(context) {
                Ok(datum) if datum.kind != Type::Null => {
                    kept.kind = datum.kind;
                    (*datum.text).clone_into(&mut kept.text);
                }
                Ok(_) | Err(Failure::Lack(Lack::Value(..))) => {}
                Err(Failure::Lack(lack)) => return Err(lack.complaint(label)),
                Err(Failure::Complaint(complaint)) => return Err(complaint),
            }
        }
        self.prepared += 1;
        Ok(())
    }

    /// Gives the next object its letter, and brings its `earlier` values up to date.
    pub fn take(&mut self, letter: &mut [u8], earlier: &mut Vec<Kept>) {
        if !self.is_needed() {
            return;
        }
        debug_assert!(self.taken < self.prepared);
        letter.copy_from_slice(&self.letters[self.taken * letter.len()..][..letter.len()]);
        let count = self.remembered.len();
        if earlier.is_empty() {
            *earlier = vec![Kept::default(); count];
        }
        for (old, new) in earlier.iter_mut().zip(&mut self.values[self.taken * count..]) {
            if new.kind != Type::Absent {
                std::mem::swap(old, new);
            }
        }
        self.taken += 1;
    }
}
