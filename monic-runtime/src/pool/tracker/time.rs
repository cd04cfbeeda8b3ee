//! Lets time pass for a pool's objects, at a cost by the deadlines that are missed.

use core::hash::BuildHasher;

use super::{Entry, Tracker};
use crate::codes::Codes;
use crate::notes::Notes;
use crate::pool::deadlines::Front;
use crate::pool::keys::KeyShape;
use crate::pool::object::{Change, Mover};
use crate::pool::policy::{Fate, Policy};
use crate::stepper::Stepper;

impl<Shape: KeyShape, T: Stepper, N: Notes, S: BuildHasher> Tracker<Shape, T, N, S> {
    /// The last instant that is in time for every object, in nanoseconds.
    pub fn next_deadline(&self) -> Option<u64> {
        Some(self.deadlines.front()?.ticket.due)
    }

    /// Lets time pass to `now`, or keeps it still if that is earlier. The deadlines that it is past
    /// are reported, earliest first.
    #[inline(always)]
    pub fn pass_time(
        &mut self,
        policy: Policy,
        now: u64,
        mut tell: impl FnMut(Change<Shape::Key, N>),
    ) {
        if !self.stepper.is_timed() || now <= self.now {
            return;
        }
        self.now = now;
        while let Some(front) = self.deadlines.front()
            && front.ticket.due < now
        {
            self.miss(policy, front, &mut tell);
        }
    }

    /// Lets time pass for the object that has this deadline, which takes it out of its queue.
    #[inline(never)]
    fn miss(&mut self, policy: Policy, front: Front, tell: &mut impl FnMut(Change<Shape::Key, N>)) {
        let has_ticket = |entry: &Entry<T::State, N>| match entry {
            Entry::Live(object) => object.notes.ticket(front.queue) == Some(front.ticket),
            Entry::Finished(_) | Entry::Refused => false,
        };
        let Some(slot) = self.store.find_by_hash(front.hash, has_ticket) else {
            // Only a key whose hash has changed is not found, and its object is lost anyway.
            return self.deadlines.remove(front.queue, front.ticket);
        };
        let Entry::Live(object) = self.store.get_mut(slot).1 else { return };
        let before = object.state.position();
        // Only just past this one, so that the object's later deadlines come in their turn.
        self.stepper.expire(&mut object.state, front.ticket.due + 1);
        match policy.fate(&self.stepper, &object.state, false) {
            Fate::Kept => self.keep_stored(slot, before, Mover::Time, tell),
            fate => _ = self.drop_stored(policy, slot, before, Mover::Time, fate, tell),
        }
    }
}
