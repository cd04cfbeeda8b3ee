//! The objects of a pool, with indexes only if its events need them.

use core::hash::BuildHasher;

use super::flat::Flat;
use super::indexed::Indexed;
use super::keys::{KeyShape, Probe, hash_of, hash_with};
use super::slot::Slot;
use crate::key_set::KeySet;

pub(super) enum Store<Shape: KeyShape, State, S> {
    Flat(Flat<Shape, State, S>),
    Indexed(Indexed<Shape, State, S>),
}

macro_rules! either {
    ($store:expr, $inner:ident => $body:expr) => {
        match $store {
            Store::Flat($inner) => $body,
            Store::Indexed($inner) => $body,
        }
    };
}

impl<Shape: KeyShape, State, S: BuildHasher> Store<Shape, State, S> {
    /// A store for events that carry all keys, or one of the sets in `partial`.
    pub fn new(partial: &[KeySet], seed: S) -> Self {
        if partial.is_empty() {
            return Self::Flat(Flat::new(seed));
        }
        let mut indexed = Indexed::new(seed);
        for &set in partial {
            indexed.index_for(set);
        }
        Self::Indexed(indexed)
    }

    pub fn for_each<'a>(&'a self, visit: impl FnMut(&'a (Shape::Key, State))) {
        either!(self, store => store.objects().for_each(visit));
    }

    #[inline(always)]
    pub fn get(&self, slot: Slot) -> &(Shape::Key, State) {
        either!(self, store => store.get(slot))
    }

    #[inline(always)]
    pub fn get_mut(&mut self, slot: Slot) -> (&Shape::Key, &mut State) {
        let (key, state) = either!(self, store => store.get_mut_with_seed(slot).0);
        (key, state)
    }

    /// Like [`Self::get_mut`], with a function that gives the hash of the key.
    #[inline(always)]
    pub fn get_mut_with_hash(&mut self, slot: Slot) -> (&Shape::Key, &mut State, impl Fn() -> u64) {
        let ((key, state), seed) = either!(self, store => store.get_mut_with_seed(slot));
        let key = &*key;
        (key, state, move || hash_of::<Shape>(seed, key))
    }

    pub fn hash_of(&self, key: &Shape::Key) -> u64 {
        hash_of::<Shape>(either!(self, store => store.seed()), key)
    }

    /// An object that `is_it`, and whose key has this hash.
    pub fn find_by_hash(&self, hash: u64, is_it: impl Fn(&State) -> bool) -> Option<Slot> {
        either!(self, store => store.find_by_hash(hash, |(_, state)| is_it(state)))
    }

    /// The object of an event that carries all keys.
    #[inline(always)]
    pub fn find(&self, probe: &impl Probe<Shape>) -> Option<Slot> {
        either!(self, store => {
            let hash = hash_with(store.seed(), |hasher| probe.hash_carried(hasher));
            store.find_by_hash(hash, |(key, _)| probe.reaches(key))
        })
    }

    /// Adds an object that is not there yet.
    pub fn insert(&mut self, key: Shape::Key, state: State) {
        either!(self, store => store.insert(key, state));
    }

    pub fn remove(&mut self, slot: Slot) -> Shape::Key {
        either!(self, store => store.remove(slot))
    }

    /// Takes every object out, in no particular order.
    pub fn drain(&mut self, take: impl FnMut((Shape::Key, State))) {
        either!(self, store => store.take_all().for_each(take));
    }

    /// Removes every object and frees its memory.
    pub fn clear(&mut self) {
        either!(self, store => store.clear());
    }

    pub fn indexed(&mut self) -> &mut Indexed<Shape, State, S> {
        match self {
            Self::Indexed(store) => store,
            Self::Flat(_) => {
                unreachable!("an event lacks keys in a pool that was made without indexes")
            }
        }
    }
}
