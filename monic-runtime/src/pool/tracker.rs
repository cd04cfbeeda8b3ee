//! The life of an object: creation, steps, and the drop.

use alloc::vec::Vec;
use core::hash::BuildHasher;

use super::flat::Flat;
use super::indexed::Indexed;
use super::keys::{KeyShape, Probe};
use super::slot::Slot;
use super::stats::Stats;
use super::store::Store;
use crate::Verdict;
use crate::compiled::Storage;
use crate::key_set::KeySet;
use crate::states::{Interest, StateCode};
use crate::table::Table;

/// What a pool monitors, and how its objects begin.
#[derive(Clone, Copy, Debug)]
pub struct Rules<'a> {
    /// The monitor.
    pub table: Table<'a>,
    /// The verdicts that keep an object.
    pub interest: Interest,
    /// Whether objects begin on request. If not, every key is watched from its first event: one
    /// in the initial state is not stored, and a finished one is, so that it never restarts.
    pub explicit_creation: bool,
}

impl Rules<'_> {
    #[inline(always)]
    fn matters(&self, state: StateCode) -> bool {
        self.table.states.matters(self.interest, state)
    }

    /// Whether an object stays live after a step to `state`.
    #[inline(always)]
    fn keeps(&self, state: StateCode, disposed: bool) -> bool {
        self.matters(state) && !self.is_idle(state) && !disposed
    }

    /// Whether an object in `state` is as good as one that has seen no event.
    #[inline(always)]
    fn is_idle(&self, state: StateCode) -> bool {
        !self.explicit_creation && state == self.table.states.start()
    }

    /// Whether a stored object is live, and not merely remembered.
    #[inline(always)]
    fn is_live(&self, state: StateCode) -> bool {
        self.explicit_creation || self.matters(state)
    }

    /// Whether the key of an object that was dropped in `state` must be remembered.
    fn remembers(&self, state: StateCode, disposed: bool) -> bool {
        !self.is_live(state) && !disposed
    }
}

/// What an event did to one object.
pub enum Change<'a, Key> {
    /// It took a step. The key is given where the event does not carry all of it.
    Stepped(Option<&'a Key>, Verdict),
    /// That step made it `True` or `False`.
    Decided(Key, Verdict),
    /// It was not started, because the pool is at its limit.
    Refused(Key),
}

/// The objects of a pool, each with a state stored as `Raw`.
pub struct Tracker<Shape: KeyShape, Raw, S> {
    store: Store<Shape, Raw, S>,
    live: usize,
    limit: usize,
    stats: Stats,
}

impl<Shape: KeyShape, Raw: Storage, S: BuildHasher> Tracker<Shape, Raw, S> {
    /// An empty pool for at most `limit` live objects. Events may lack keys only if `partial` lists
    /// some set. Indexes over those are kept from the start; others are built when first needed.
    pub fn new(limit: usize, partial: &[KeySet], seed: S) -> Self {
        let mut store = if partial.is_empty() {
            Store::Flat(Flat::new(seed))
        } else {
            Store::Indexed(Indexed::new(seed))
        };
        for &set in partial {
            store.indexed().index_for(set);
        }
        Self { store, live: 0, limit, stats: Stats::default() }
    }

    /// The number of live objects.
    pub fn live(&self) -> usize {
        self.live
    }

    /// The counters.
    pub fn stats(&self) -> Stats {
        self.stats
    }

    /// The live objects and their verdicts.
    pub fn undecided(&self, rules: &Rules) -> Vec<(&Shape::Key, Verdict)> {
        let mut live = Vec::with_capacity(self.live);
        self.store.for_each(|(key, raw)| {
            let state = StateCode(raw.widen());
            live.extend(rules.is_live(state).then(|| (key, rules.table.states.verdict(state))));
        });
        live
    }

    /// Forgets every object and every finished key.
    pub fn clear(&mut self) {
        self.stats.disposed += core::mem::take(&mut self.live) as u64;
        self.store.clear();
    }

    /// Applies an event to every object that it reaches, oldest first.
    #[inline(always)]
    pub fn step(
        &mut self,
        rules: &Rules,
        event: &impl Probe<Shape>,
        letter: &[u8],
        mut tell: impl FnMut(Change<Shape::Key>),
    ) {
        let role = event.role();
        if event.carried() != KeySet::ALL {
            self.step_many(rules, event, letter, tell);
        } else if let Some(slot) = self.store.find(event) {
            self.step_one(rules, slot, letter, role.disposes, false, &mut tell);
        } else if role.creates || !rules.explicit_creation {
            let state = rules.table.next(rules.table.states.start(), letter);
            if rules.is_idle(state) && !rules.table.states.is_decided(state) {
                tell(Change::Stepped(None, rules.table.states.verdict(state)));
            } else if let Some(key) = event.to_key() {
                self.begin(rules, key, state, role.disposes, tell);
            }
        }
    }

    #[inline(always)]
    fn step_one(
        &mut self,
        rules: &Rules,
        slot: Slot,
        letter: &[u8],
        disposes: bool,
        name_key: bool,
        tell: &mut impl FnMut(Change<Shape::Key>),
    ) {
        let raw = self.store.state_mut(slot);
        let before = StateCode(raw.widen());
        let after = rules.table.next(before, letter);
        *raw = Raw::narrow(after.0);
        let key = name_key.then(|| &self.store.get(slot).0);
        tell(Change::Stepped(key, rules.table.states.verdict(after)));
        if rules.keeps(after, disposes) {
            return;
        }
        if !rules.is_live(before) {
            if disposes {
                self.store.remove(slot);
            }
        } else if let Some(key) = self.end(rules, slot, after, disposes) {
            tell(Change::Decided(key, rules.table.states.verdict(after)));
        }
    }

    #[inline]
    fn step_many(
        &mut self,
        rules: &Rules,
        event: &impl Probe<Shape>,
        letter: &[u8],
        mut tell: impl FnMut(Change<Shape::Key>),
    ) {
        let index = self.store.indexed().index_for(event.carried());
        let Some((mut slot, mut newest)) = self.store.indexed().ends(index, event) else { return };
        loop {
            let store = self.store.indexed();
            let (next, last) = (store.newer(index, slot), store.last());
            self.step_one(rules, slot, letter, event.role().disposes, true, &mut tell);
            if slot == newest {
                return;
            }
            // A removal has moved the last object into `slot`.
            let removed = self.store.indexed().last() != last;
            let renamed = |at: Slot| if removed && at == last { slot } else { at };
            (slot, newest) = (renamed(next), renamed(newest));
        }
    }

    /// Starts an object whose first step led to `state`.
    #[inline(never)]
    fn begin(
        &mut self,
        rules: &Rules,
        key: Shape::Key,
        state: StateCode,
        disposed: bool,
        mut tell: impl FnMut(Change<Shape::Key>),
    ) {
        let verdict = rules.table.states.verdict(state);
        if rules.keeps(state, disposed) {
            match self.admit(key, state) {
                Ok(()) => tell(Change::Stepped(None, verdict)),
                Err(key) => {
                    // It has missed a step, so a later start could raise a false alarm.
                    if !rules.explicit_creation {
                        self.store.insert(key.clone(), Raw::narrow(rules.table.states.sink().0));
                    }
                    tell(Change::Refused(key));
                }
            }
            return;
        }
        self.stats.created += 1;
        self.count_drop(rules, state, disposed);
        if rules.remembers(state, disposed) {
            self.store.insert(key.clone(), Raw::narrow(state.0));
        }
        tell(Change::Stepped(None, verdict));
        if rules.table.states.is_decided(state) {
            tell(Change::Decided(key, verdict));
        }
    }

    /// Makes an object live, or gives its key back at the limit.
    pub(super) fn admit(&mut self, key: Shape::Key, state: StateCode) -> Result<(), Shape::Key> {
        if self.live >= self.limit {
            self.stats.refused += 1;
            return Err(key);
        }
        self.store.insert(key, Raw::narrow(state.0));
        self.live += 1;
        self.stats.created += 1;
        self.stats.peak = self.stats.peak.max(self.live);
        Ok(())
    }

    /// Drops a live object that has reached `state`, and returns its key if that decides it.
    #[inline(never)]
    fn end(
        &mut self,
        rules: &Rules,
        slot: Slot,
        state: StateCode,
        disposed: bool,
    ) -> Option<Shape::Key> {
        self.live -= 1;
        self.count_drop(rules, state, disposed);
        let removed = (!rules.remembers(state, disposed)).then(|| self.store.remove(slot));
        let key = || removed.unwrap_or_else(|| self.store.get(slot).0.clone());
        rules.table.states.is_decided(state).then(key)
    }

    fn count_drop(&mut self, rules: &Rules, state: StateCode, disposed: bool) {
        *match rules.table.states.verdict(state) {
            Verdict::True => &mut self.stats.satisfied,
            Verdict::False => &mut self.stats.violated,
            Verdict::Inconclusive => &mut self.stats.inconclusive,
            _ if !rules.matters(state) => &mut self.stats.unhandled,
            _ if disposed => &mut self.stats.disposed,
            _ => &mut self.stats.idle,
        } += 1;
    }

    /// The state of the object with these keys.
    #[inline]
    pub(super) fn state(&self, probe: &impl Probe<Shape>) -> Option<StateCode> {
        let slot = self.store.find(probe)?;
        Some(StateCode(self.store.get(slot).1.widen()))
    }

    /// Drops a live object without a step, and returns its state.
    pub(super) fn remove(&mut self, probe: &impl Probe<Shape>) -> Option<StateCode> {
        let slot = self.store.find(probe)?;
        let state = StateCode(self.store.state_mut(slot).widen());
        self.store.remove(slot);
        self.live -= 1;
        self.stats.disposed += 1;
        Some(state)
    }
}
