//! The life of a pool's objects: creation, steps, and the drop.
//!
//! A key is in one of four conditions. It is *absent*, and takes no memory; or the store has an
//! [`Entry`] for it, which is *live*, *finished* or *refused*. An event begins an absent object and
//! steps a live one, whose [`Fate`] then says whether it stays.

use alloc::vec::Vec;
use core::hash::BuildHasher;
use core::mem;

use super::keys::{KeyShape, Probe};
use super::object::{Change, Object};
use super::policy::{Fate, Policy};
use super::slot::Slot;
use super::stats::Stats;
use super::store::Store;
use crate::Verdict;
use crate::decision::Decision;
use crate::history::{History, Notes};
use crate::key_set::KeySet;
use crate::stepper::Stepper;

/// What is stored for a key. The last two occur only where every key is watched, and keep the key
/// from starting again until its disposal.
enum Entry<State, N> {
    /// An object whose steps still matter.
    Live(Object<State, N>),
    /// An object that was dropped with this verdict.
    Finished(Verdict),
    /// An object that missed its first step, because the pool was at its limit.
    Refused,
}

/// The objects of a pool, all stepped by `T`, each with the notes `N`.
pub struct Tracker<Shape: KeyShape, T: Stepper, N, S> {
    stepper: T,
    store: Store<Shape, Entry<T::State, N>, S>,
    /// The number of live entries. It is at most `limit`.
    live: usize,
    limit: usize,
    stats: Stats,
}

impl<Shape: KeyShape, T: Stepper, N: Notes, S: BuildHasher> Tracker<Shape, T, N, S> {
    /// An empty pool for at most `limit` live objects. Events may lack keys only if `partial` lists
    /// some set. Indexes over those are kept from the start; others are built when first needed.
    pub fn new(stepper: T, limit: usize, partial: &[KeySet], seed: S) -> Self {
        Self { stepper, store: Store::new(partial, seed), live: 0, limit, stats: Stats::default() }
    }

    /// The number of live objects.
    pub fn live(&self) -> usize {
        self.live
    }

    /// The counters.
    pub fn stats(&self) -> Stats {
        self.stats
    }

    /// The live objects and their verdicts, in no particular order.
    pub fn undecided(&self) -> Vec<(&Shape::Key, Verdict)> {
        let mut live = Vec::with_capacity(self.live);
        self.store.for_each(|(key, entry)| {
            if let Entry::Live(object) = entry {
                live.push((key, self.stepper.verdict(&object.state)));
            }
        });
        live
    }

    /// Forgets every object and every remembered key.
    pub fn clear(&mut self) {
        self.stats.disposed += mem::take(&mut self.live) as u64;
        self.store.clear();
    }

    /// Ends the run of every live object, oldest first, and forgets every key.
    pub fn finish(&mut self, policy: Policy, mut tell: impl FnMut(Change<Shape::Key, N>)) {
        let mut objects = Vec::with_capacity(mem::take(&mut self.live));
        self.store.drain(|(key, entry)| {
            if let Entry::Live(object) = entry {
                objects.push((key, object));
            }
        });
        objects.sort_unstable_by_key(|(_, object)| object.notes.serial());
        for (key, object) in objects {
            let before = object.state.clone();
            self.retire(policy, key, before, object, Fate::Disposed, &mut tell);
        }
    }

    /// Applies an event, which is the step `letter` at the place `at`, to every object that it
    /// reaches, oldest first.
    #[inline(always)]
    pub fn step<At: Copy>(
        &mut self,
        policy: Policy,
        event: &impl Probe<Shape>,
        letter: &[u8],
        at: At,
        mut tell: impl FnMut(Change<Shape::Key, N>),
    ) where
        N: History<At>,
    {
        let advance =
            |stepper: &T, object: &mut Object<T::State, N>| object.advance(stepper, letter, at);
        if event.carried() != KeySet::ALL {
            self.step_group(policy, event, advance, tell);
        } else if let Some(slot) = self.store.find(event) {
            self.step_stored(policy, event, slot, &advance, &mut tell);
        } else if event.role().creates || policy.watches_every_key() {
            let mut object = Object::new(&self.stepper);
            advance(&self.stepper, &mut object);
            let verdict = self.stepper.verdict(&object.state);
            let disposes = event.role().disposes;
            let is_news = verdict.is_decided() || disposes && self.stepper.is_finite();
            if policy.is_idle(&self.stepper, &object.state) && !is_news {
                tell(Change::Stepped(None, verdict));
            } else if let Some(key) = event.to_key() {
                let fate = policy.fate(&self.stepper, &object.state, disposes);
                self.begin(policy, key, object, fate, tell);
            }
        }
    }

    /// Visits the states from which [`Self::step`] would take this event.
    pub fn visit_reached(
        &mut self,
        policy: Policy,
        event: &impl Probe<Shape>,
        mut visit: impl FnMut(&T::State),
    ) {
        if event.carried() == KeySet::ALL {
            match self.store.find(event).map(|slot| &self.store.get(slot).1) {
                Some(Entry::Live(object)) => visit(&object.state),
                None if event.role().creates || policy.watches_every_key() => {
                    visit(&self.stepper.start());
                }
                _ => {}
            }
            return;
        }
        let index = self.store.indexed().index_for(event.carried());
        let Some((mut slot, newest)) = self.store.indexed().ends(index, event) else { return };
        loop {
            if let Entry::Live(object) = &self.store.get(slot).1 {
                visit(&object.state);
            }
            if slot == newest {
                return;
            }
            slot = self.store.indexed().newer(index, slot);
        }
    }

    /// Steps the objects of an event that lacks some keys, by walking their ring in an index.
    #[inline]
    fn step_group(
        &mut self,
        policy: Policy,
        event: &impl Probe<Shape>,
        advance: impl Fn(&T, &mut Object<T::State, N>) -> T::State,
        mut tell: impl FnMut(Change<Shape::Key, N>),
    ) {
        let index = self.store.indexed().index_for(event.carried());
        let Some((mut slot, mut newest)) = self.store.indexed().ends(index, event) else { return };
        loop {
            let mut next = self.store.indexed().newer(index, slot);
            let last = self.store.indexed().last();
            self.step_stored(policy, event, slot, &advance, &mut tell);
            if slot == newest {
                return;
            }
            // If that object was removed, the store has moved its last one into the gap.
            if self.store.indexed().last() != last {
                if next == last {
                    next = slot;
                }
                if newest == last {
                    newest = slot;
                }
            }
            slot = next;
        }
    }

    #[inline(always)]
    fn step_stored(
        &mut self,
        policy: Policy,
        event: &impl Probe<Shape>,
        slot: Slot,
        advance: &impl Fn(&T, &mut Object<T::State, N>) -> T::State,
        tell: &mut impl FnMut(Change<Shape::Key, N>),
    ) {
        let disposes = event.role().disposes;
        let (key, entry) = self.store.get_mut(slot);
        let named = if event.carried() == KeySet::ALL { None } else { Some(key) };
        let Entry::Live(object) = entry else {
            if let Entry::Finished(verdict) = entry {
                tell(Change::Stepped(named, *verdict));
            }
            if disposes {
                self.store.remove(slot);
            }
            return;
        };
        let before = advance(&self.stepper, object);
        tell(Change::Stepped(named, self.stepper.verdict(&object.state)));
        let fate = policy.fate(&self.stepper, &object.state, disposes);
        if fate != Fate::Kept {
            self.drop_stored(policy, slot, before, fate, tell);
        } else if self.stepper.rules().len() > 1 && self.stepper.decides(&before, &object.state) {
            object.report(self.stepper.rules(), key.clone(), &before, &object.state, tell);
        }
    }

    /// Begins an absent object, which has taken its first step.
    #[inline(never)]
    fn begin(
        &mut self,
        policy: Policy,
        key: Shape::Key,
        object: Object<T::State, N>,
        fate: Fate,
        mut tell: impl FnMut(Change<Shape::Key, N>),
    ) {
        // One that is dropped on its first step needs no room under the limit.
        if fate == Fate::Kept && self.refuses() {
            if policy.watches_every_key() {
                self.store.insert(key.clone(), Entry::Refused);
            }
            return tell(Change::Reported(key, Decision::REFUSAL, &N::EMPTY));
        }
        let verdict = self.stepper.verdict(&object.state);
        tell(Change::Stepped(None, verdict));
        let before = self.stepper.start();
        if fate == Fate::Kept {
            if self.stepper.decides(&before, &object.state) {
                object.report(self.stepper.rules(), key.clone(), &before, &object.state, &mut tell);
            }
            return self.admit(key, object);
        }
        self.stats.created += 1;
        if policy.remembers(fate) {
            self.store.insert(key.clone(), Entry::Finished(verdict));
        }
        self.retire(policy, key, before, object, fate, &mut tell);
    }

    /// Makes an absent object live without a step, unless the pool is at its limit.
    pub(super) fn start(&mut self, key: Shape::Key) -> bool {
        let is_refused = self.refuses();
        if !is_refused {
            self.admit(key, Object::new(&self.stepper));
        }
        !is_refused
    }

    /// Whether there is no room for one more object, which then counts as refused.
    fn refuses(&mut self) -> bool {
        let is_full = self.live >= self.limit;
        self.stats.refused += u64::from(is_full);
        is_full
    }

    fn admit(&mut self, key: Shape::Key, mut object: Object<T::State, N>) {
        object.notes.set_serial(self.stats.created);
        self.store.insert(key, Entry::Live(object));
        self.live += 1;
        self.stats.created += 1;
        self.stats.peak = self.stats.peak.max(self.live);
    }

    /// Drops the live object in `slot`, whose last step was from `before`. Returns its verdict.
    #[inline(never)]
    fn drop_stored(
        &mut self,
        policy: Policy,
        slot: Slot,
        before: T::State,
        fate: Fate,
        tell: &mut impl FnMut(Change<Shape::Key, N>),
    ) -> Verdict {
        let verdict = self.live_verdict(slot).expect("only a live entry is dropped");
        let (key, entry) = self.store.get_mut(slot);
        let Entry::Live(object) = mem::replace(entry, Entry::Finished(verdict)) else {
            return verdict;
        };
        self.live -= 1;
        let key = if !policy.remembers(fate) {
            self.store.remove(slot)
        } else if verdict.is_decided() || self.stepper.decides(&before, &object.state) {
            key.clone()
        } else {
            // There is nothing to report, so the key need not be copied, which may allocate.
            return self.count_drop(policy, &object.state, fate);
        };
        self.retire(policy, key, before, object, fate, tell)
    }

    /// Counts and reports an object that is not stored any more. A disposal ends its run first.
    fn retire(
        &mut self,
        policy: Policy,
        key: Shape::Key,
        before: T::State,
        object: Object<T::State, N>,
        fate: Fate,
        tell: &mut impl FnMut(Change<Shape::Key, N>),
    ) -> Verdict {
        let mut ended = object.state.clone();
        if fate == Fate::Disposed {
            self.stepper.finish(&mut ended);
        }
        let verdict = self.count_drop(policy, &ended, fate);
        object.report(self.stepper.rules(), key, &before, &ended, tell);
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

    /// The verdict of the live object with these keys.
    #[inline]
    pub(super) fn verdict(&self, probe: &impl Probe<Shape>) -> Option<Verdict> {
        self.live_verdict(self.store.find(probe)?)
    }

    /// Ends the run of a live object and drops it, without a step. Returns its verdict.
    pub(super) fn remove(
        &mut self,
        policy: Policy,
        probe: &impl Probe<Shape>,
        mut tell: impl FnMut(Change<Shape::Key, N>),
    ) -> Option<Verdict> {
        let slot = self.store.find(probe)?;
        let Entry::Live(object) = &self.store.get(slot).1 else { return None };
        let before = object.state.clone();
        if self.stepper.is_finite() {
            return Some(self.drop_stored(policy, slot, before, Fate::Disposed, &mut tell));
        }
        self.store.remove(slot);
        self.live -= 1;
        self.stats.disposed += 1;
        Some(self.stepper.verdict(&before))
    }

    #[inline]
    fn live_verdict(&self, slot: Slot) -> Option<Verdict> {
        match &self.store.get(slot).1 {
            Entry::Live(object) => Some(self.stepper.verdict(&object.state)),
            Entry::Finished(_) | Entry::Refused => None,
        }
    }
}
