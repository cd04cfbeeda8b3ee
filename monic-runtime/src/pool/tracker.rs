//! The life of a pool's objects: creation, steps, and the drop.
//!
//! A key is in one of four conditions. It is *absent*, and takes no memory; or the store has an
//! [`Entry`] for it, which is *live*, *finished* or *refused*. An event begins an absent object and
//! steps a live one, whose [`Fate`] then says whether it stays.

use alloc::vec::Vec;
use core::hash::BuildHasher;
use core::mem;

use super::keys::{KeyShape, Probe};
use super::policy::{Fate, Policy};
use super::slot::Slot;
use super::stats::Stats;
use super::store::Store;
use crate::Verdict;
use crate::key_set::KeySet;
use crate::report::Outcome;
use crate::stepper::Stepper;

/// What an event did to one object.
pub enum Change<'a, Key> {
    /// It took a step, to this verdict. The key is given where the event does not carry all of it.
    Stepped(Option<&'a Key>, Verdict),
    /// That step decided it; or it took no step, because the pool is at its limit.
    Reported(Key, Outcome),
}

/// What is stored for a key. The last two occur only where every key is watched, and keep the key
/// from starting again until its disposal.
enum Entry<State> {
    /// An object whose steps still matter.
    Live(State),
    /// An object that was dropped with this verdict.
    Finished(Verdict),
    /// An object that missed its first step, because the pool was at its limit.
    Refused,
}

/// The objects of a pool, all stepped by `T`.
pub struct Tracker<Shape: KeyShape, T: Stepper, S> {
    stepper: T,
    store: Store<Shape, Entry<T::State>, S>,
    /// The number of live entries. It is at most `limit`.
    live: usize,
    limit: usize,
    stats: Stats,
}

impl<Shape: KeyShape, T: Stepper, S: BuildHasher> Tracker<Shape, T, S> {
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
            if let Entry::Live(state) = entry {
                live.push((key, self.stepper.verdict(state)));
            }
        });
        live
    }

    /// Forgets every object and every remembered key.
    pub fn clear(&mut self) {
        self.stats.disposed += mem::take(&mut self.live) as u64;
        self.store.clear();
    }

    /// Applies an event to every object that it reaches, oldest first.
    #[inline(always)]
    pub fn step(
        &mut self,
        policy: Policy,
        event: &impl Probe<Shape>,
        letter: &[u8],
        mut tell: impl FnMut(Change<Shape::Key>),
    ) {
        if event.carried() != KeySet::ALL {
            self.step_group(policy, event, letter, tell);
        } else if let Some(slot) = self.store.find(event) {
            self.step_stored(policy, event, slot, letter, &mut tell);
        } else if event.role().creates || policy.watches_every_key() {
            let mut state = self.stepper.start();
            self.stepper.advance(&mut state, letter);
            let verdict = self.stepper.verdict(&state);
            if policy.is_idle(&self.stepper, &state) && !verdict.is_decided() {
                tell(Change::Stepped(None, verdict));
            } else if let Some(key) = event.to_key() {
                let fate = policy.fate(&self.stepper, &state, event.role().disposes);
                self.begin(policy, key, state, fate, tell);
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
                Some(Entry::Live(state)) => visit(state),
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
            if let Entry::Live(state) = &self.store.get(slot).1 {
                visit(state);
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
        letter: &[u8],
        mut tell: impl FnMut(Change<Shape::Key>),
    ) {
        let index = self.store.indexed().index_for(event.carried());
        let Some((mut slot, mut newest)) = self.store.indexed().ends(index, event) else { return };
        loop {
            let mut next = self.store.indexed().newer(index, slot);
            let last = self.store.indexed().last();
            self.step_stored(policy, event, slot, letter, &mut tell);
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
        letter: &[u8],
        tell: &mut impl FnMut(Change<Shape::Key>),
    ) {
        let disposes = event.role().disposes;
        let (key, entry) = self.store.get_mut(slot);
        let key = if event.carried() == KeySet::ALL { None } else { Some(key) };
        if let Entry::Live(state) = entry {
            self.stepper.advance(state, letter);
            tell(Change::Stepped(key, self.stepper.verdict(state)));
            let fate = policy.fate(&self.stepper, state, disposes);
            if fate != Fate::Kept {
                let state = state.clone();
                if let Some((key, outcome)) = self.drop_object(policy, slot, state, fate) {
                    tell(Change::Reported(key, outcome));
                }
            }
            return;
        }
        if let Entry::Finished(verdict) = entry {
            tell(Change::Stepped(key, *verdict));
        }
        if disposes {
            self.store.remove(slot);
        }
    }

    /// Begins an absent object, whose first step led to `state`.
    #[inline(never)]
    fn begin(
        &mut self,
        policy: Policy,
        key: Shape::Key,
        state: T::State,
        fate: Fate,
        mut tell: impl FnMut(Change<Shape::Key>),
    ) {
        let verdict = self.stepper.verdict(&state);
        if fate == Fate::Kept {
            match self.admit(key, state) {
                Ok(()) => tell(Change::Stepped(None, verdict)),
                Err(key) => {
                    if policy.watches_every_key() {
                        self.store.insert(key.clone(), Entry::Refused);
                    }
                    tell(Change::Reported(key, Outcome::Refused));
                }
            }
            return;
        }
        // It is dropped on its first step, so it needs no room under the limit.
        self.stats.created += 1;
        self.count_drop(policy, &state, fate);
        if fate == Fate::Finished && policy.watches_every_key() {
            self.store.insert(key.clone(), Entry::Finished(verdict));
        }
        tell(Change::Stepped(None, verdict));
        if verdict.is_decided() {
            tell(Change::Reported(key, Outcome::decided(verdict)));
        }
    }

    /// Makes an absent object live without a step, or gives its key back at the limit.
    pub(super) fn start(&mut self, key: Shape::Key) -> Result<(), Shape::Key> {
        self.admit(key, self.stepper.start())
    }

    fn admit(&mut self, key: Shape::Key, state: T::State) -> Result<(), Shape::Key> {
        if self.live >= self.limit {
            self.stats.refused += 1;
            return Err(key);
        }
        self.store.insert(key, Entry::Live(state));
        self.live += 1;
        self.stats.created += 1;
        self.stats.peak = self.stats.peak.max(self.live);
        Ok(())
    }

    /// Drops a live object that has reached `state`. Returns its key and outcome if it is decided.
    #[inline(never)]
    fn drop_object(
        &mut self,
        policy: Policy,
        slot: Slot,
        state: T::State,
        fate: Fate,
    ) -> Option<(Shape::Key, Outcome)> {
        self.live -= 1;
        self.count_drop(policy, &state, fate);
        let verdict = self.stepper.verdict(&state);
        if fate == Fate::Finished && policy.watches_every_key() {
            let (key, entry) = self.store.get_mut(slot);
            *entry = Entry::Finished(verdict);
            return verdict.is_decided().then(|| (key.clone(), Outcome::decided(verdict)));
        }
        let key = self.store.remove(slot);
        verdict.is_decided().then(|| (key, Outcome::decided(verdict)))
    }

    fn count_drop(&mut self, policy: Policy, state: &T::State, fate: Fate) {
        debug_assert!(fate != Fate::Kept);
        let counter = match self.stepper.verdict(state) {
            Verdict::True => &mut self.stats.satisfied,
            Verdict::False => &mut self.stats.violated,
            Verdict::Inconclusive => &mut self.stats.inconclusive,
            _ if !self.stepper.matters(policy.interest, state) => &mut self.stats.unhandled,
            _ if fate == Fate::Disposed => &mut self.stats.disposed,
            _ => &mut self.stats.idle,
        };
        *counter += 1;
    }

    /// The verdict of the live object with these keys.
    #[inline]
    pub(super) fn verdict(&self, probe: &impl Probe<Shape>) -> Option<Verdict> {
        self.live_verdict(self.store.find(probe)?)
    }

    /// Drops a live object without a step, and returns its verdict.
    pub(super) fn remove(&mut self, probe: &impl Probe<Shape>) -> Option<Verdict> {
        let slot = self.store.find(probe)?;
        let verdict = self.live_verdict(slot)?;
        self.store.remove(slot);
        self.live -= 1;
        self.stats.disposed += 1;
        Some(verdict)
    }

    #[inline]
    fn live_verdict(&self, slot: Slot) -> Option<Verdict> {
        match &self.store.get(slot).1 {
            Entry::Live(state) => Some(self.stepper.verdict(state)),
            Entry::Finished(_) | Entry::Refused => None,
        }
    }
}
