//! Which shard an event belongs to.

use crate::key_set::KeySet;
use crate::pool::RandomState;
use crate::pool::by_event::Keyed;
use crate::pool::keys::{Probe, hash_with};

/// More would make threads meet less often, but an event without keys locks them all.
pub(super) const SHARDS: usize = 32;

pub(super) enum Route {
    /// All that the event reaches is in the shard for this hash.
    One(usize),
    All,
}

/// The keys that pick an object's shard: those that every event carries, unless it carries none.
///
/// If there are none, the pool is one shard. So is one with deadlines, because each step expires
/// those of all objects.
const fn shard_keys<M: Keyed>() -> KeySet {
    if M::IS_TIMED {
        return KeySet::NONE;
    }
    let mut common = KeySet::ALL;
    let mut sets = M::PARTIAL;
    while let [set, rest @ ..] = sets {
        if !set.is_empty() {
            common.0 &= set.0;
        }
        sets = rest;
    }
    common
}

pub(super) const fn shard_count<M: Keyed>() -> usize {
    if shard_keys::<M>().is_empty() { 1 } else { SHARDS }
}

#[inline(always)]
pub(super) fn route<M: Keyed>(event: &impl Probe<M>, hasher: &RandomState) -> Route {
    let keys = const { shard_keys::<M>() };
    if keys.is_empty() {
        Route::One(0)
    } else if event.carried().is_empty() {
        Route::All
    } else {
        let hash = hash_with(hasher, |hasher| event.hash_some(keys, hasher));
        // The low bits of this hasher's results are the less well mixed.
        Route::One((hash >> 32) as usize)
    }
}
