//! Looks at the objects that a step will reach, where its letter alone does not settle it.

use super::complaint::Complaint;
use super::condition::Context;
use super::evaluator::Evaluator;
use super::influence::Doubts;
use super::memory::Rules;
use super::record::Record;

pub struct Scales<'a, 'd> {
    evaluator: &'a mut Evaluator,
    doubts: &'a mut Doubts<'d>,
    record: Record<'a>,
    complaint: Option<Complaint>,
}

impl<'a, 'd> Scales<'a, 'd> {
    #[inline]
    pub fn new(
        evaluator: &'a mut Evaluator,
        doubts: &'a mut Doubts<'d>,
        record: Record<'a>,
    ) -> Self {
        evaluator.recall.clear();
        doubts.clear();
        Self { evaluator, doubts, record, complaint: None }
    }

    #[inline(always)]
    pub fn weigh<T: Rules>(&mut self, state: &T::State) {
        let Evaluator { letter, recall, marks, step, .. } = self.evaluator;
        let memory = T::memory(state);
        let mut letter = &*letter;
        if let Some(memory) = memory
            && recall.is_needed()
        {
            let mut context =
                Context { record: self.record, event: step.event, marks, earlier: &memory.earlier };
            if let Err(complaint) = recall.prepare(letter, &mut context) {
                self.complaint.get_or_insert(complaint);
                return;
            }
            letter = &recall.letter;
        }
        if !letter.is_certain() {
            self.doubts.weigh(state, memory, letter);
        }
    }

    /// A missing value is an error only if it could change where some object goes.
    #[inline]
    pub fn conclude(self) -> Result<(), Complaint> {
        if let Some(complaint) = self.complaint {
            return Err(complaint);
        }
        if let Some(gap) = self.doubts.decisive {
            return Err(gap.lack.complaint(self.evaluator.behind(gap.bit).label()));
        }
        for &guess in &self.doubts.relied_on {
            self.evaluator.behind(guess).rely(self.record.number);
        }
        Ok(())
    }
}
