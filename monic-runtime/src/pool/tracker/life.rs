//! How a pool's objects begin, stay and end.

use alloc::vec::Vec;
use core::hash::BuildHasher;
use core::mem;

use super::{Entry, Tracker};
use crate::Verdict;
use crate::codes::Codes;
use crate::decision::Decision;
use crate::notes::Notes;
use crate::pool::deadlines::Deadlines;
use crate::pool::keys::{KeyShape, Probe};
use crate::pool::object::{Change, Mover, Object};
use crate::pool::policy::{Fate, Policy};
use crate::pool::slot::Slot;
use crate::stepper::Stepper;

type Position<T> = <<T as Stepper>::State as Codes>::Position;

impl<Shape: KeyShape, T: Stepper, N: Notes, S: BuildHasher> Tracker<Shape, T, N, S> {
    /// Makes an absent object live without a step, unless the pool is at its limit.
    pub(in crate::pool) fn start(&mut self, key: Shape::Key) -> bool {
        let Some(serial) = self.own_place() else {
            self.stats.refused += 1;
            return false;
        };
        self.admit(key, Object::new(&self.stepper), serial);
        true
    }

    /// Begins an absent object, which has taken its first step, `letter`.
    #[inline(never)]
    pub(super) fn begin(
        &mut self,
        policy: Policy,
        (key, object): (Shape::Key, Object<T::State, N>),
        letter: &[u8],
        fate: Fate,
        place: impl FnOnce(&Self) -> Option<u64>,
        mut tell: impl FnMut(Change<Shape::Key, N>),
    ) {
        // One that is dropped on its first step needs no room under the limit.
        let serial = if fate == Fate::Kept { place(self) } else { None };
        if fate == Fate::Kept && serial.is_none() {
            self.stats.refused += 1;
            if policy.watches_every_key() {
                self.store.insert(key.clone(), Entry::Refused);
            }
            let refusal = Decision::refusal(&self.stepper.rules()[0], letter);
            return tell(Change::Reported(key, refusal, &N::EMPTY));
        }
        let verdict = self.stepper.verdict(&object.state);
        tell(Change::Stepped(None, verdict));
        let before = self.stepper.start().position();
        let moved = (&before, Mover::Step(letter));
        if let Some(serial) = serial {
            if self.stepper.decides(&before, &object.state) {
                object.report(&self.stepper, key.clone(), moved, &object.state, &mut tell);
            }
            return self.admit(key, object, serial);
        }
        self.stats.created += 1;
        if policy.remembers(fate) {
            self.store.insert(key.clone(), Entry::Finished(verdict));
        }
        self.retire(policy, key, object, moved, fate, &mut tell);
    }

    /// The serial number for one more object, if there is room under the pool's own limit.
    pub(super) fn own_place(&self) -> Option<u64> {
        if self.live < self.limit { Some(self.stats.created) } else { None }
    }

    fn admit(&mut self, key: Shape::Key, mut object: Object<T::State, N>, serial: u64) {
        object.notes.set_serial(serial);
        if self.stepper.is_timed() {
            let hash = || self.store.hash_of(&key);
            object.queue_deadlines(&self.stepper, &mut self.deadlines, hash);
        }
        self.store.insert(key, Entry::Live(object));
        self.live += 1;
        self.stats.created += 1;
        self.stats.peak = self.stats.peak.max(self.live);
    }

    /// Sees to the live object in `slot`, which has moved from `before` and stays: its deadlines
    /// may have changed, and some of its rules may be decided.
    #[inline(always)]
    pub(super) fn keep_stored(
        &mut self,
        slot: Slot,
        before: Position<T>,
        mover: Mover,
        tell: &mut impl FnMut(Change<Shape::Key, N>),
    ) {
        let (key, entry, hash) = self.store.get_mut_with_hash(slot);
        let Entry::Live(object) = entry else { return };
        if self.stepper.is_timed() {
            object.queue_deadlines(&self.stepper, &mut self.deadlines, hash);
        }
        if self.stepper.rules().len() > 1 && self.stepper.decides(&before, &object.state) {
            object.report(&self.stepper, key.clone(), (&before, mover), &object.state, tell);
        }
    }

    /// Drops the live object in `slot`, which has moved from `before`. Returns its verdict.
    #[inline(never)]
    pub(super) fn drop_stored(
        &mut self,
        policy: Policy,
        slot: Slot,
        before: Position<T>,
        mover: Mover,
        fate: Fate,
        mut tell: impl FnMut(Change<Shape::Key, N>),
    ) -> Verdict {
        let (key, entry) = self.store.get_mut(slot);
        let Entry::Live(object) = mem::replace(entry, Entry::Refused) else {
            unreachable!("only a live entry is dropped")
        };
        let verdict = self.stepper.verdict(&object.state);
        *entry = Entry::Finished(verdict);
        self.live -= 1;
        if self.stepper.is_timed() {
            object.withdraw_deadlines(&self.stepper, &mut self.deadlines);
        }
        let key = if !policy.remembers(fate) {
            self.store.remove(slot)
        } else if verdict.is_decided() || self.stepper.decides(&before, &object.state) {
            key.clone()
        } else {
            // There is nothing to report, so the key need not be copied, which may allocate.
            return self.count_drop(policy, &object.state, fate);
        };
        self.retire(policy, key, object, (&before, mover), fate, &mut tell)
    }

    /// Counts and reports an object that is not stored any more. A disposal ends its run first.
    fn retire(
        &mut self,
        policy: Policy,
        key: Shape::Key,
        object: Object<T::State, N>,
        moved: (&Position<T>, Mover),
        fate: Fate,
        tell: &mut impl FnMut(Change<Shape::Key, N>),
    ) -> Verdict {
        let mut ended = object.state.clone();
        if fate == Fate::Disposed {
            self.stepper.finish(&mut ended);
            if self.stepper.is_timed() && self.stepper.next_deadline(&ended).is_some() {
                tell(Change::DroppedDeadline);
            }
        }
        let verdict = self.count_drop(policy, &ended, fate);
        if verdict.is_decided() || self.stepper.decides(moved.0, &ended) {
            object.report(&self.stepper, key, moved, &ended, tell);
        }
        verdict
    }

    /// Counts an object that is dropped in `state`, and returns its verdict.
    fn count_drop(&mut self, policy: Policy, state: &T::State, fate: Fate) -> Verdict {
        debug_assert!(fate != Fate::Kept);
        let verdict = self.stepper.verdict(state);
        let counter = match verdict {
            Verdict::True => &mut self.stats.satisfied,
            Verdict::False => &mut self.stats.violated,
            Verdict::Inconclusive => &mut self.stats.inconclusive,
            _ if !self.stepper.matters(policy.interest, state) => &mut self.stats.unhandled,
            _ if fate == Fate::Disposed => &mut self.stats.disposed,
            _ => &mut self.stats.idle,
        };
        *counter += 1;
        verdict
    }

    /// Ends the run of a live object and drops it, without a step. Returns its verdict.
    pub(in crate::pool) fn remove(
        &mut self,
        policy: Policy,
        probe: &impl Probe<Shape>,
        mut tell: impl FnMut(Change<Shape::Key, N>),
    ) -> Option<Verdict> {
        let slot = self.store.find(probe)?;
        let Entry::Live(object) = &self.store.get(slot).1 else { return None };
        let before = object.state.position();
        if self.stepper.is_finite() {
            let fate = Fate::Disposed;
            return Some(self.drop_stored(policy, slot, before, Mover::Nothing, fate, &mut tell));
        }
        object.withdraw_deadlines(&self.stepper, &mut self.deadlines);
        self.store.remove(slot);
        self.live -= 1;
        self.stats.disposed += 1;
        Some(self.stepper.verdict(&before))
    }

    /// Ends the run of every live object, oldest first, and forgets every key and the time.
    /// Returns the number of objects that were violated since the pool was last emptied.
    pub fn finish(&mut self, policy: Policy, mut tell: impl FnMut(Change<Shape::Key, N>)) -> u64 {
        let violated_before = self.violated_before;
        let mut objects = Vec::with_capacity(mem::take(&mut self.live));
        self.store.drain(|(key, entry)| {
            if let Entry::Live(object) = entry {
                objects.push((key, object));
            }
        });
        self.clear();
        objects.sort_unstable_by_key(|(_, object)| object.notes.serial());
        for (key, object) in objects {
            let before = object.state.position();
            self.retire(policy, key, object, (&before, Mover::Nothing), Fate::Disposed, &mut tell);
        }
        self.violated_before = self.stats.violated;
        self.stats.violated - violated_before
    }

    /// Forgets every object, every remembered key, and the time.
    pub fn clear(&mut self) {
        self.stats.disposed += mem::take(&mut self.live) as u64;
        self.violated_before = self.stats.violated;
        self.store.clear();
        self.deadlines = Deadlines::new();
        self.now = 0;
    }
}
