//! Finds the objects that agree on some of their keys.

use alloc::vec::Vec;

use hashbrown::HashTable;

use super::slot::Slot;
use crate::key_set::KeySet;

/// An object's neighbours in its ring.
#[derive(Clone, Copy)]
struct Link {
    older: Slot,
    newer: Slot,
}

/// Objects that agree on `set` form a ring in order of creation, so that one can leave in constant
/// time. The table holds the oldest of each ring.
#[derive(Clone)]
pub(super) struct Index {
    pub set: KeySet,
    oldest: HashTable<Slot>,
    links: Vec<Link>,
}

impl Index {
    pub fn new(set: KeySet) -> Self {
        Self { set, oldest: HashTable::new(), links: Vec::new() }
    }

    /// The oldest and the newest object of a ring.
    pub fn ends(&self, hash: u64, is_member: impl Fn(Slot) -> bool) -> Option<(Slot, Slot)> {
        let oldest = *self.oldest.find(hash, |&slot| is_member(slot))?;
        Some((oldest, self.links[oldest.index()].older))
    }

    pub fn newer(&self, slot: Slot) -> Slot {
        self.links[slot.index()].newer
    }

    /// Adds the store's last object.
    pub fn push(&mut self, slot: Slot, hash: impl Fn(Slot) -> u64, agrees: impl Fn(Slot) -> bool) {
        if let Some((oldest, newest)) = self.ends(hash(slot), agrees) {
            self.links.push(Link { older: newest, newer: oldest });
            self.attach(slot);
        } else {
            self.links.push(Link { older: slot, newer: slot });
            self.oldest.insert_unique(hash(slot), slot, |&other| hash(other));
        }
    }

    /// Takes `slot` out of its ring and renames `last` to `slot`.
    pub fn swap_remove(&mut self, slot: Slot, last: Slot, hash: impl Fn(Slot) -> u64) {
        let Link { older, newer } = self.links[slot.index()];
        self.links[older.index()].newer = newer;
        self.links[newer.index()].older = older;
        if let Ok(mut entry) = self.oldest.find_entry(hash(slot), |&oldest| oldest == slot) {
            if newer == slot {
                entry.remove();
            } else {
                *entry.get_mut() = newer;
            }
        }
        self.links.swap_remove(slot.index());
        if slot == last {
            return;
        }
        if self.newer(slot) == last {
            self.links[slot.index()] = Link { older: slot, newer: slot };
        }
        self.attach(slot);
        if let Some(oldest) = self.oldest.find_mut(hash(last), |&oldest| oldest == last) {
            *oldest = slot;
        }
    }

    /// Makes the neighbours of `slot` point at it.
    fn attach(&mut self, slot: Slot) {
        let Link { older, newer } = self.links[slot.index()];
        self.links[older.index()].newer = slot;
        self.links[newer.index()].older = slot;
    }

    pub fn shrink_to(&mut self, capacity: usize, hash: impl Fn(Slot) -> u64) {
        self.links.shrink_to(capacity);
        self.oldest.shrink_to(capacity, |&slot| hash(slot));
    }
}
