//! Objects inside one hash table, for pools whose events carry every key. A step then takes one
//! cache miss less than with [`super::indexed`], which halves its time in a large pool.

use core::hash::BuildHasher;

use hashbrown::HashTable;

use super::keys::{KeyShape, hash_of};
use super::slot::{SPARE, Slot, is_sparse};

pub(super) struct Flat<Shape: KeyShape, State, S> {
    objects: HashTable<(Shape::Key, State)>,
    seed: S,
}

impl<Shape: KeyShape, State, S: BuildHasher> Flat<Shape, State, S> {
    pub fn new(seed: S) -> Self {
        Self { objects: HashTable::new(), seed }
    }

    pub fn objects(&self) -> impl Iterator<Item = &(Shape::Key, State)> {
        self.objects.iter()
    }

    #[inline(always)]
    pub fn get(&self, slot: Slot) -> &(Shape::Key, State) {
        self.objects.get_bucket(slot.index()).expect("a slot that `find` gave")
    }

    #[inline(always)]
    pub fn get_mut_with_seed(&mut self, slot: Slot) -> (&mut (Shape::Key, State), &S) {
        (self.objects.get_bucket_mut(slot.index()).expect("a slot that `find` gave"), &self.seed)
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
        self.objects.find_bucket_index(hash, is_it).map(Slot::new)
    }

    pub fn insert(&mut self, key: Shape::Key, state: State) {
        let hash = |(key, _): &(Shape::Key, State)| hash_of::<Shape>(&self.seed, key);
        let count = self.objects.len();
        // Left to itself, a table that removals have cluttered doubles even when it is half empty.
        if count == self.objects.capacity() || is_sparse(count, self.objects.num_buckets()) {
            let old = core::mem::replace(
                &mut self.objects,
                HashTable::with_capacity(count + SPARE.max(count / 40)),
            );
            for object in old {
                self.objects.insert_unique(hash(&object), object, hash);
            }
        }
        let object = (key, state);
        self.objects.insert_unique(hash(&object), object, hash);
    }

    pub fn remove(&mut self, slot: Slot) -> Shape::Key {
        let entry =
            self.objects.get_bucket_entry(slot.index()).ok().expect("a slot that `find` gave");
        let ((key, _), _) = entry.remove();
        if self.objects.is_empty() && self.objects.num_buckets() > 2 * SPARE {
            self.clear();
        }
        key
    }

    pub fn take_all(&mut self) -> impl Iterator<Item = (Shape::Key, State)> {
        core::mem::take(&mut self.objects).into_iter()
    }

    pub fn clear(&mut self) {
        self.objects = HashTable::new();
    }
}
