//! The protocol by which the parts of a pool act as one. A test runs this file under loom.
//!
//! An operation holds the locks of all the shards that it touches until it is done, and takes them
//! in order. What the shards have in common is a [`Census`], which an operation changes once.

use super::sync::{AtomicUsize, Box, Mutex, MutexGuard, PoisonError, SeqCst};

/// What a shard holds.
pub trait Population {
    /// The number of live objects.
    fn live(&self) -> usize;
}

/// Counts the objects of all shards. Only a step that starts or drops one writes here.
#[repr(align(128))]
struct Census {
    /// Both only grow, and wrap around. The live objects are their difference.
    admitted: AtomicUsize,
    dropped: AtomicUsize,
    peak: AtomicUsize,
    limit: usize,
}

impl Census {
    /// Counts one more object and returns its serial number, unless that would pass the limit.
    fn admit(&self) -> Option<usize> {
        let mut admitted = self.admitted.load(SeqCst);
        loop {
            // This is the number of live objects only if none was admitted meanwhile.
            let live = admitted.wrapping_sub(self.dropped.load(SeqCst));
            let has_room = live < self.limit;
            let next = admitted.wrapping_add(usize::from(has_room));
            match self.admitted.compare_exchange(admitted, next, SeqCst, SeqCst) {
                Ok(_) if has_room => {
                    if live >= self.peak.load(SeqCst) {
                        self.peak.fetch_max(live + 1, SeqCst);
                    }
                    return Some(admitted);
                }
                Ok(_) => return None,
                Err(current) => admitted = current,
            }
        }
    }

    /// Counts as dropped those of the `counted` objects that are not `live` any more.
    #[inline(always)]
    fn settle(&self, counted: &mut usize, live: usize) {
        if *counted != live {
            self.dropped.fetch_add(*counted - live, SeqCst);
            *counted = live;
        }
    }
}

struct Shard<T> {
    /// How many of its objects the census takes to be live.
    counted: usize,
    part: T,
}

/// Threads in neighbouring shards must not share a cache line, or a pair that is fetched together.
#[repr(align(128))]
struct Padded<T>(Mutex<Shard<T>>);

impl<T> Padded<T> {
    /// Only a key's own methods and a proposition can panic under the lock. The next operation on
    /// the shard then settles the census.
    #[inline(always)]
    fn lock(&self) -> MutexGuard<'_, Shard<T>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Lets one shard start an object.
pub struct Door<'a> {
    census: &'a Census,
    counted: &'a mut usize,
}

impl Door<'_> {
    /// The serial number for one more object beside the shard's `live` ones, if there is room.
    #[inline]
    pub fn admit(self, live: usize) -> Option<usize> {
        self.census.settle(self.counted, live);
        let serial = self.census.admit()?;
        *self.counted += 1;
        Some(serial)
    }
}

/// What the census says while every shard is locked.
#[derive(Clone, Copy)]
pub struct Totals {
    /// The serial number of the next object.
    pub admitted: usize,
    /// The most objects that were live at once.
    pub peak: usize,
}

/// Up to `MOST` parts of type `T`, with one limit for their objects.
pub struct Shards<T, const MOST: usize> {
    /// Their number is a power of two.
    shards: Box<[Padded<T>]>,
    census: Box<Census>,
}

impl<T: Population + Default, const MOST: usize> Shards<T, MOST> {
    /// So many empty shards.
    pub fn new(count: usize, limit: usize) -> Self {
        debug_assert!(count.is_power_of_two() && count <= MOST);
        let shard = |_| Padded(Mutex::new(Shard { counted: 0, part: T::default() }));
        let zero = || AtomicUsize::new(0);
        let census = Census { admitted: zero(), dropped: zero(), peak: zero(), limit };
        Self { shards: (0..count).map(shard).collect(), census: Box::new(census) }
    }

    /// Acts on the shard for `hash`. If there are others, it may start an object or drop some, but
    /// not both: they would see the state in between.
    #[inline(always)]
    pub fn with_one<R>(&self, hash: usize, action: impl FnOnce(&mut T, Door) -> R) -> R {
        let shard = &mut *self.shards[hash & (self.shards.len() - 1)].lock();
        let door = Door { census: &self.census, counted: &mut shard.counted };
        let result = action(&mut shard.part, door);
        self.census.settle(&mut shard.counted, shard.part.live());
        result
    }

    /// Acts on every shard at one instant. It may drop objects.
    pub fn with_all(&self, mut action: impl FnMut(&mut T)) -> Totals {
        let mut guards: [_; MOST] = core::array::from_fn(|i| self.shards.get(i).map(Padded::lock));
        let mut counted = 0;
        let mut live = 0;
        for shard in guards.iter_mut().flatten() {
            action(&mut shard.part);
        }
        for shard in guards.iter_mut().flatten() {
            counted += shard.counted;
            shard.counted = shard.part.live();
            live += shard.counted;
        }
        self.census.settle(&mut counted, live);
        Totals { admitted: self.census.admitted.load(SeqCst), peak: self.census.peak.load(SeqCst) }
    }
}
