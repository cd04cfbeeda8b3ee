//! Objects that can also be found by some of their keys.

use alloc::vec::Vec;
use core::hash::BuildHasher;

use hashbrown::HashTable;

use super::index::Index;
use super::keys::{KeyShape, Probe, hash_with};
use super::slot::{SPARE, Slot, is_sparse};
use crate::key_set::KeySet;

/// Objects lie side by side and the tables hold their positions, so each key is stored once.
pub(super) struct Indexed<Shape: KeyShape, State, S> {
    objects: Vec<(Shape::Key, State)>,
    by_key: HashTable<Slot>,
    indexes: Vec<Index>,
    seed: S,
}

/// One of a store's indexes.
#[derive(Clone, Copy)]
pub(super) struct IndexId(usize);

/// The hash of a stored object's keys in `set`.
fn hasher<Shape: KeyShape, State>(
    objects: &[(Shape::Key, State)],
    seed: &impl BuildHasher,
    set: KeySet,
) -> impl Fn(Slot) -> u64 {
    move |slot| hash_with(seed, |hasher| Shape::hash_keys(&objects[slot.index()].0, set, hasher))
}

impl<Shape: KeyShape, State, S: BuildHasher> Indexed<Shape, State, S> {
    pub fn new(seed: S) -> Self {
        Self { objects: Vec::new(), by_key: HashTable::new(), indexes: Vec::new(), seed }
    }

    pub fn objects(&self) -> impl Iterator<Item = &(Shape::Key, State)> {
        self.objects.iter()
    }

    /// The slot whose object moves when another is removed.
    pub fn last(&self) -> Slot {
        Slot::new(self.objects.len() - 1)
    }

    #[inline(always)]
    pub fn get(&self, slot: Slot) -> &(Shape::Key, State) {
        &self.objects[slot.index()]
    }

    #[inline(always)]
    pub fn get_mut_with_seed(&mut self, slot: Slot) -> (&mut (Shape::Key, State), &S) {
        (&mut self.objects[slot.index()], &self.seed)
    }

    pub fn seed(&self) -> &S {
        &self.seed
    }

    #[inline(always)]
    pub fn find_by_hash(
        &self,
        hash: u64,
        is_it: impl Fn(&(Shape::Key, State)) -> bool,
    ) -> Option<Slot> {
        self.by_key.find(hash, |slot| is_it(&self.objects[slot.index()])).copied()
    }

    /// The index over `set`, which is built on first use.
    pub fn index_for(&mut self, set: KeySet) -> IndexId {
        if let Some(position) = self.indexes.iter().position(|index| index.set == set) {
            return IndexId(position);
        }
        let index = IndexId(self.indexes.len());
        self.indexes.push(Index::new(set));
        for position in 0..self.objects.len() {
            self.link(index, Slot::new(position));
        }
        index
    }

    /// The oldest and the newest object that an event reaches.
    pub fn ends(&self, index: IndexId, probe: &impl Probe<Shape>) -> Option<(Slot, Slot)> {
        let hash = hash_with(&self.seed, |hasher| probe.hash_carried(hasher));
        self.indexes[index.0].ends(hash, |slot| probe.reaches(&self.objects[slot.index()].0))
    }

    pub fn newer(&self, index: IndexId, slot: Slot) -> Slot {
        self.indexes[index.0].newer(slot)
    }

    pub fn insert(&mut self, key: Shape::Key, state: State) {
        let count = self.objects.len();
        let slot = Slot::new(count);
        if count == self.objects.capacity() {
            // Growing by half, not by double, bounds the memory per object.
            self.objects.reserve_exact(SPARE.max(count / 2));
        } else if is_sparse(count, self.objects.capacity()) {
            self.shrink_to(2 * count + SPARE);
        }
        self.objects.push((key, state));
        let hash = hasher::<Shape, _>(&self.objects, &self.seed, KeySet::ALL);
        self.by_key.insert_unique(hash(slot), slot, |&other| hash(other));
        drop(hash);
        for position in 0..self.indexes.len() {
            self.link(IndexId(position), slot);
        }
    }

    fn link(&mut self, index: IndexId, slot: Slot) {
        let index = &mut self.indexes[index.0];
        let objects = &self.objects;
        let set = index.set;
        let agrees =
            |other: Slot| Shape::agree(&objects[slot.index()].0, &objects[other.index()].0, set);
        index.push(slot, hasher::<Shape, _>(objects, &self.seed, set), agrees);
    }

    /// Removes an object. The last one moves into its slot.
    pub fn remove(&mut self, slot: Slot) -> Shape::Key {
        self.unlink(slot, self.last());
        let (key, _) = self.objects.swap_remove(slot.index());
        if self.objects.is_empty() && self.objects.capacity() > SPARE {
            self.clear();
        }
        key
    }

    fn unlink(&mut self, slot: Slot, last: Slot) {
        for index in &mut self.indexes {
            index.swap_remove(slot, last, hasher::<Shape, _>(&self.objects, &self.seed, index.set));
        }
        let hash = hasher::<Shape, _>(&self.objects, &self.seed, KeySet::ALL);
        if let Ok(entry) = self.by_key.find_entry(hash(slot), |&found| found == slot) {
            entry.remove();
        }
        if let Some(moved) = self.by_key.find_mut(hash(last), |&found| found == last) {
            *moved = slot;
        }
    }

    pub fn take_all(&mut self) -> impl Iterator<Item = (Shape::Key, State)> {
        let objects = core::mem::take(&mut self.objects);
        self.clear();
        objects.into_iter()
    }

    pub fn clear(&mut self) {
        self.by_key = HashTable::new();
        for index in &mut self.indexes {
            *index = Index::new(index.set);
        }
        self.objects = Vec::new();
    }

    fn shrink_to(&mut self, capacity: usize) {
        self.objects.shrink_to(capacity);
        let hash = hasher::<Shape, _>(&self.objects, &self.seed, KeySet::ALL);
        self.by_key.shrink_to(capacity, |&slot| hash(slot));
        for index in &mut self.indexes {
            index.shrink_to(capacity, hasher::<Shape, _>(&self.objects, &self.seed, index.set));
        }
    }
}
