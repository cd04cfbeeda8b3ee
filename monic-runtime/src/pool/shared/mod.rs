//! A keyed pool that threads share.

mod routing;
mod shards;

/// What [`shards`] is built from. Under loom, these are loom's.
mod sync {
    pub use alloc::boxed::Box;
    pub use core::sync::atomic::{AtomicUsize, Ordering::SeqCst};
    pub use std::sync::{Mutex, MutexGuard, PoisonError};
}

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::fmt;
use core::hash::BuildHasher;
use core::panic::{AssertUnwindSafe, Location};
use core::time::Duration;
use std::panic::catch_unwind;
use std::sync::OnceLock;

use super::by_event::{Keyed, KeyedPool, deliver_all, deliver_end};
use super::keys::Probe;
use super::timer::{Alarm, Timed, Timer};
use super::{RandomState, Stats};
use crate::call::Call;
use crate::clock::Moment;
use crate::compiled::Finite;
use crate::handlers::{Caller, Origin};
use crate::weave::Observe;
use crate::{Input, Report, Violations};
use routing::{Route, SHARDS};
use shards::{Population, Shards, Totals};

/// A generated pool `P` that steps through a shared reference, from any thread.
///
/// Each event is applied atomically, and all threads see one order. The objects are spread by key
/// over shards with a lock each. Handlers run outside every lock, so they may panic or cause
/// further events.
pub struct SharedPool<P> {
    /// Made on first use, because seeding a hasher is not `const`.
    parts: OnceLock<Parts<P>>,
    limit: usize,
    alarm: Alarm,
}

struct Parts<P> {
    /// A shard's pool is made when an event first needs it.
    shards: Shards<Option<P>, SHARDS>,
    /// Picks a key's shard. The pool's own hasher may be slow, and would leave each shard with
    /// hashes that are alike.
    hasher: RandomState,
}

impl<M: Keyed, S: BuildHasher> Population for Option<KeyedPool<M, S>> {
    #[inline(always)]
    fn live(&self) -> usize {
        self.as_ref().map_or(0, KeyedPool::len)
    }
}

impl<P> SharedPool<P> {
    /// An empty pool.
    #[must_use]
    pub const fn new() -> Self {
        Self::with_limit(usize::MAX)
    }

    /// An empty pool for at most `limit` live objects; see [`KeyedPool::with_limit`].
    #[must_use]
    pub const fn with_limit(limit: usize) -> Self {
        Self { parts: OnceLock::new(), limit, alarm: Alarm::new() }
    }
}

impl<M: Keyed, S: BuildHasher + Default> SharedPool<KeyedPool<M, S>> {
    /// Steps every live object that agrees with `event` on the keys that it carries. Returns those
    /// that this decided, oldest first, after calling their handlers.
    #[inline]
    #[track_caller]
    pub fn step(&self, event: impl Input<M> + Probe<M>) -> Vec<Report<M::Key>> {
        self.step_from(&event, Origin::direct(), Moment::now::<M>())
    }

    /// Like [`Self::step`], at a `time` that you give instead of the clock's.
    #[track_caller]
    pub fn step_at(&self, event: impl Input<M> + Probe<M>, time: Duration) -> Vec<Report<M::Key>> {
        self.step_from(&event, Origin::direct(), Moment::given(time))
    }

    #[inline]
    #[track_caller]
    fn step_from(
        &self,
        event: &(impl Input<M> + Probe<M>),
        origin: Origin,
        moment: Moment,
    ) -> Vec<Report<M::Key>> {
        let reports = self.apply(event, origin.location, moment);
        if !reports.is_empty() {
            deliver_all::<M>(&reports, origin.caller);
        }
        reports
    }

    /// Steps and returns the reports, but tells nobody.
    #[inline(always)]
    pub(crate) fn apply(
        &self,
        event: &(impl Input<M> + Probe<M>),
        at: Call,
        moment: Moment,
    ) -> Vec<Report<M::Key>> {
        let Some(letter) = event.letter() else { return self.take_missed(at, moment) };
        let parts = self.parts();
        let Route::One(hash) = routing::route(event, &parts.hasher) else {
            return self.broadcast(event, letter, at);
        };
        let mut reports = Vec::new();
        parts.shards.with_one(hash, |pool, door| {
            let pool = pool.get_or_insert_with(Self::new_shard);
            pool.expire(at, moment, |_, report| reports.push(report));
            let place = |live| door.admit(live).map(|serial| serial as u64);
            pool.step_as_part(event, letter, at, place, |_, report| reports.push(report));
            if M::IS_TIMED {
                self.alarm.bring_forward(|| pool.next_deadline());
            }
        });
        reports
    }

    /// Applies an event without keys, which starts no object, to all shards.
    #[inline(never)]
    fn broadcast(
        &self,
        event: &(impl Input<M> + Probe<M>),
        letter: M::Letter,
        at: Call,
    ) -> Vec<Report<M::Key>> {
        let mut numbered = Vec::new();
        let totals = self.with_all(|pool| {
            let tell = |serial, report| numbered.push((serial, report));
            pool.step_as_part(event, letter, at, |_| None, tell);
        });
        oldest_first(numbered, totals)
    }

    /// Lets time pass without a step; see [`KeyedPool::advance`].
    #[track_caller]
    pub fn advance(&self, time: Duration) -> Vec<Report<M::Key>> {
        let reports = self.take_missed(Call::caller(), Moment::given(time));
        deliver_all::<M>(&reports, Caller::Direct);
        reports
    }

    pub(crate) fn take_missed(&self, at: Call, moment: Moment) -> Vec<Report<M::Key>> {
        let mut reports = Vec::new();
        self.with_timed(|pool| pool.expire(at, moment, |_, report| reports.push(report)));
        reports
    }

    /// The last time that meets every running deadline, if one is running.
    pub fn next_deadline(&self) -> Option<Duration> {
        self.with_timed(|pool| pool.next_deadline())?
    }

    /// Starts a thread that reports missed deadlines even when no event comes. It sleeps until the
    /// next one by the monitor's clock, and stops when the guard is dropped.
    ///
    /// A violation goes to the handler, or else to standard error. The thread outlives a handler
    /// that panics.
    ///
    /// # Panics
    ///
    /// If the operating system refuses a thread.
    #[track_caller]
    pub fn spawn_timer(&'static self) -> Timer
    where
        Self: Sync,
    {
        Timer::spawn(Arc::new(self), Call::caller())
    }

    /// Ends the run of every live object, calls the handlers, and empties the pool.
    ///
    /// # Errors
    ///
    /// The objects that still owed something; see [`KeyedPool::finish`].
    #[track_caller]
    pub fn finish(&self) -> Result<(), Violations<M::Key>>
    where
        M: Finite,
    {
        let (reports, violated) = self.end_all(Call::caller());
        deliver_end::<M>(reports, violated)
    }

    /// Ends every run, but tells nobody; see [`KeyedPool::end_all`].
    pub(crate) fn end_all(&self, at: Call) -> (Vec<Report<M::Key>>, u64) {
        let mut numbered = Vec::new();
        let mut violated = 0;
        let totals = self.with_all(|pool| {
            violated += pool.end_all(at, |serial, report| numbered.push((serial, report)));
        });
        (oldest_first(numbered, totals), violated)
    }

    /// The number of live objects.
    pub fn len(&self) -> usize {
        let mut live = 0;
        self.with_all(|pool| live += pool.len());
        live
    }

    /// Whether no object is live.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// What became of the objects so far.
    pub fn stats(&self) -> Stats {
        let mut stats = Stats::default();
        let Totals { peak, .. } = self.with_all(|pool| stats.add(pool.stats()));
        Stats { peak, ..stats }
    }

    /// Forgets every object, without ending its run, and every finished key. The counters go on.
    pub fn clear(&self) {
        self.with_all(KeyedPool::clear);
    }

    #[inline(always)]
    fn parts(&self) -> &Parts<KeyedPool<M, S>> {
        self.parts.get_or_init(|| Parts {
            shards: Shards::new(routing::shard_count::<M>(), self.limit),
            hasher: RandomState::default(),
        })
    }

    #[cold]
    fn new_shard() -> KeyedPool<M, S> {
        KeyedPool::default()
    }

    fn with_all(&self, mut action: impl FnMut(&mut KeyedPool<M, S>)) -> Totals {
        self.parts().shards.with_all(|pool| {
            if let Some(pool) = pool {
                action(pool);
            }
        })
    }

    /// Acts on the only shard of a pool to which time matters.
    fn with_timed<R>(&self, action: impl FnOnce(&mut KeyedPool<M, S>) -> R) -> Option<R> {
        if !M::IS_TIMED {
            return None;
        }
        let shards = &self.parts().shards;
        Some(shards.with_one(0, |pool, _| action(pool.get_or_insert_with(Self::new_shard))))
    }
}

/// Merges the reports of all shards by their objects' serial numbers, which may have wrapped around.
fn oldest_first<K>(mut numbered: Vec<(u64, Report<K>)>, totals: Totals) -> Vec<Report<K>> {
    numbered
        .sort_by_cached_key(|(serial, _)| Reverse(totals.admitted.wrapping_sub(*serial as usize)));
    numbered.into_iter().map(|(_, report)| report).collect()
}

impl<M: Keyed, S: BuildHasher + Default> Timed for &SharedPool<KeyedPool<M, S>>
where
    SharedPool<KeyedPool<M, S>>: Sync,
{
    fn alarm(&self) -> &Alarm {
        &self.alarm
    }

    fn expire(&self, at: Call) -> Option<Duration> {
        for report in self.take_missed(at, self.now()) {
            if M::KEYED_HANDLERS.on_violation.is_none() {
                std::eprintln!("monic: {report:#}");
            }
            let deliver = || M::KEYED_HANDLERS.deliver(&report, Caller::Direct);
            // The panic hook has shown it.
            let _ = catch_unwind(AssertUnwindSafe(deliver));
        }
        self.next_deadline()
    }

    fn now(&self) -> Moment {
        Moment::now::<M>()
    }
}

impl<M: Keyed, S: BuildHasher + Default, Event: Input<M> + Probe<M>> Observe<Event>
    for SharedPool<KeyedPool<M, S>>
{
    type Monitor = M;

    fn __monic_observe(&self, event: Event, location: &'static Location<'static>) {
        if let Some(origin) = Origin::woven::<M>(location) {
            self.step_from(&event, origin, Moment::now::<M>());
        }
    }
}

impl<P> Default for SharedPool<P> {
    fn default() -> Self {
        Self::new()
    }
}

impl<M: Keyed, S: BuildHasher + Default> fmt::Debug for SharedPool<KeyedPool<M, S>> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("SharedPool").field(&M::NAME).field(&self.stats()).finish()
    }
}
