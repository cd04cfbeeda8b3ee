//! A pool's objects, and how an event reaches them.
//!
//! A key is in one of four conditions. It is *absent*, and takes no memory; or the store has an
//! [`Entry`] for it, which is *live*, *finished* or *refused*. An event begins an absent object and
//! steps a live one, whose [`Fate`] then says whether it stays.

mod life;
mod time;

use core::hash::BuildHasher;

use super::deadlines::Deadlines;
use super::keys::{KeyShape, Probe};
use super::object::{Change, Mover, Object, Step};
use super::policy::{Fate, Policy};
use super::slot::Slot;
use super::stats::Stats;
use super::store::Store;
use crate::Verdict;
use crate::codes::Codes;
use crate::history::History;
use crate::key_set::KeySet;
use crate::notes::Notes;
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
    /// What `stats.violated` was when the pool was last emptied.
    violated_before: u64,
    /// The latest time, in nanoseconds. No live object has a deadline before it.
    now: u64,
    /// Each deadline of each live object, for which the object's notes have the ticket.
    deadlines: Deadlines,
}

impl<Shape: KeyShape, T: Stepper, N: Notes, S: BuildHasher> Tracker<Shape, T, N, S> {
    /// An empty pool for at most `limit` live objects. Events may lack keys only if `partial` lists
    /// some set. Indexes over those are kept from the start; others are built when first needed.
    pub fn new(stepper: T, limit: usize, partial: &[KeySet], seed: S) -> Self {
        let store = Store::new(partial, seed);
        let deadlines = Deadlines::new();
        let stats = Stats::default();
        Self { stepper, store, live: 0, limit, stats, violated_before: 0, now: 0, deadlines }
    }

    /// The number of live objects.
    pub fn live(&self) -> usize {
        self.live
    }

    /// The counters.
    pub fn stats(&self) -> Stats {
        self.stats
    }

    /// Visits the live objects, in no particular order.
    pub fn visit_live<'a>(&'a self, mut visit: impl FnMut(&'a Shape::Key, &'a T::State)) {
        self.store.for_each(|(key, entry)| {
            if let Entry::Live(object) = entry {
                visit(key, &object.state);
            }
        });
    }

    /// The verdict of the live object with these keys.
    #[inline]
    pub(super) fn verdict(&self, probe: &impl Probe<Shape>) -> Option<Verdict> {
        match &self.store.get(self.store.find(probe)?).1 {
            Entry::Live(object) => Some(self.stepper.verdict(&object.state)),
            Entry::Finished(_) | Entry::Refused => None,
        }
    }

    /// Applies an event to every object that it reaches, oldest first. It happens at the time to
    /// which [`Self::pass_time`] has brought the pool.
    #[inline(always)]
    pub fn step<At: Copy>(
        &mut self,
        policy: Policy,
        event: &impl Probe<Shape>,
        step: Step<At, impl FnMut(&mut [u8], &mut T::State)>,
        tell: impl FnMut(Change<Shape::Key, N>),
    ) where
        N: History<At>,
    {
        self.step_within(policy, event, step, Self::own_place, tell);
    }

    /// Likewise, where `place` gives a new object its serial number, or refuses it.
    #[inline(always)]
    pub(super) fn step_within<At: Copy>(
        &mut self,
        policy: Policy,
        event: &impl Probe<Shape>,
        mut step: Step<At, impl FnMut(&mut [u8], &mut T::State)>,
        place: impl FnOnce(&Self) -> Option<u64>,
        mut tell: impl FnMut(Change<Shape::Key, N>),
    ) where
        N: History<At>,
    {
        if event.carried() != KeySet::ALL {
            self.step_group(policy, event, step, tell);
        } else if let Some(slot) = self.store.find(event) {
            self.step_stored(policy, event, slot, &mut step, tell);
        } else if event.role().creates || policy.watches_every_key() {
            let mut object = Object::new(&self.stepper);
            object.take(&self.stepper, &mut step, self.now);
            let verdict = self.stepper.verdict(&object.state);
            let disposes = event.role().disposes;
            let is_news = verdict.is_decided() || disposes && self.stepper.is_finite();
            if policy.is_idle(&self.stepper, &object.state) && !is_news {
                tell(Change::Stepped(None, verdict));
            } else if let Some(key) = event.to_key() {
                let fate = policy.fate(&self.stepper, &object.state, disposes);
                self.begin(policy, (key, object), step.letter, fate, place, tell);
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
    fn step_group<At: Copy>(
        &mut self,
        policy: Policy,
        event: &impl Probe<Shape>,
        mut step: Step<At, impl FnMut(&mut [u8], &mut T::State)>,
        mut tell: impl FnMut(Change<Shape::Key, N>),
    ) where
        N: History<At>,
    {
        let index = self.store.indexed().index_for(event.carried());
        let Some((mut slot, mut newest)) = self.store.indexed().ends(index, event) else { return };
        loop {
            let mut next = self.store.indexed().newer(index, slot);
            let last = self.store.indexed().last();
            self.step_stored(policy, event, slot, &mut step, &mut tell);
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

    /// Steps the live object with these keys, and returns its verdict. It starts none.
    #[inline(always)]
    pub(super) fn step_live<At: Copy>(
        &mut self,
        policy: Policy,
        probe: &impl Probe<Shape>,
        mut step: Step<At, impl FnMut(&mut [u8], &mut T::State)>,
        tell: impl FnMut(Change<Shape::Key, N>),
    ) -> Option<Verdict>
    where
        N: History<At>,
    {
        let slot = self.store.find(probe)?;
        self.step_stored(policy, probe, slot, &mut step, tell)
    }

    /// Returns the verdict, if the object was live.
    #[inline(always)]
    fn step_stored<At: Copy>(
        &mut self,
        policy: Policy,
        event: &impl Probe<Shape>,
        slot: Slot,
        step: &mut Step<At, impl FnMut(&mut [u8], &mut T::State)>,
        // By value, so that what it captures goes to memory only when an object is dropped.
        mut tell: impl FnMut(Change<Shape::Key, N>),
    ) -> Option<Verdict>
    where
        N: History<At>,
    {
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
            return None;
        };
        let before = object.state.position();
        object.take(&self.stepper, step, self.now);
        let verdict = self.stepper.verdict(&object.state);
        tell(Change::Stepped(named, verdict));
        let fate = policy.fate(&self.stepper, &object.state, disposes);
        if fate != Fate::Kept {
            self.drop_stored(policy, slot, before, Mover::Step(step.letter), fate, tell);
        } else if self.stepper.is_timed() || self.stepper.rules().len() > 1 {
            self.keep_stored(slot, before, Mover::Step(step.letter), &mut tell);
        }
        Some(verdict)
    }
}
