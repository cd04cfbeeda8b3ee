//! A keyed pool that threads share.

use alloc::vec::Vec;
use core::fmt;
use core::hash::BuildHasher;
use core::panic::{AssertUnwindSafe, Location};
use core::time::Duration;
use std::panic::catch_unwind;
use std::sync::{Mutex, PoisonError};

use super::Stats;
use super::by_event::{Keyed, KeyedPool, conclude, deliver_all};
use super::keys::Probe;
use super::timer::{Alarm, Timer};
use crate::clock::Moment;
use crate::compiled::Finite;
use crate::handlers::{Caller, Origin};
use crate::history::Call;
use crate::weave::Observe;
use crate::{Input, Report, Violations};

/// A generated pool `P` that steps through a shared reference, from any thread.
///
/// Each event is applied atomically, under one lock. Handlers run after it is released, so they
/// may panic or cause further events.
pub struct SharedPool<P> {
    /// Made on first use, because seeding the hasher is not `const`.
    pool: Mutex<Option<P>>,
    limit: usize,
    alarm: Alarm,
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
        Self { pool: Mutex::new(None), limit, alarm: Alarm::new() }
    }
}

impl<M: Keyed, S: BuildHasher + Default> SharedPool<KeyedPool<M, S>> {
    /// Steps every live object that agrees with `event` on the keys that it carries. Returns those
    /// that this decided, oldest first, after calling their handlers.
    #[track_caller]
    pub fn step(&self, event: impl Input<M> + Probe<M>) -> Vec<Report<M::Key>> {
        self.step_from(&event, Origin::direct(), Moment::now::<M>())
    }

    /// Like [`Self::step`], at a `time` that you give instead of the clock's.
    #[track_caller]
    pub fn step_at(&self, event: impl Input<M> + Probe<M>, time: Duration) -> Vec<Report<M::Key>> {
        self.step_from(&event, Origin::direct(), Moment::given(time))
    }

    #[track_caller]
    fn step_from(
        &self,
        event: &(impl Input<M> + Probe<M>),
        origin: Origin,
        moment: Moment,
    ) -> Vec<Report<M::Key>> {
        let reports = self.locked(|pool| {
            pool.apply(event, origin.location, moment);
            if M::IS_TIMED {
                self.alarm.bring_forward(pool.next_deadline());
            }
            pool.take_reports()
        });
        if !reports.is_empty() {
            deliver_all::<M>(&reports, origin.caller);
        }
        reports
    }

    /// Lets time pass without a step; see [`KeyedPool::advance`].
    #[track_caller]
    pub fn advance(&self, time: Duration) -> Vec<Report<M::Key>> {
        let reports = self.take_missed(Location::caller(), Moment::given(time));
        deliver_all::<M>(&reports, Caller::Direct);
        reports
    }

    fn take_missed(&self, at: Call, moment: Moment) -> Vec<Report<M::Key>> {
        self.locked(|pool| {
            pool.pass_time(at, moment);
            pool.take_reports()
        })
    }

    /// The last time that meets every running deadline, if one is running.
    pub fn next_deadline(&self) -> Option<Duration> {
        self.locked(|pool| pool.next_deadline())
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
        let at = Location::caller();
        Timer::spawn(&self.alarm, move || {
            let moment = Moment::now::<M>();
            for report in self.take_missed(at, moment) {
                if M::KEYED_HANDLERS.on_violation.is_none() {
                    std::eprintln!("monic: {report:#}");
                }
                let deliver = || M::KEYED_HANDLERS.deliver(&report, Caller::Direct);
                // The panic hook has shown it.
                let _ = catch_unwind(AssertUnwindSafe(deliver));
            }
            // The handlers may have taken a while.
            let deadline = self.next_deadline()?;
            Some((deadline, Duration::from_nanos(Moment::now::<M>().nanoseconds())))
        })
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
        let location = Location::caller();
        conclude::<M>(self.locked(|pool| pool.end_all(location)))
    }

    /// The number of live objects.
    pub fn len(&self) -> usize {
        self.locked(|pool| pool.len())
    }

    /// Whether no object is live.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// What became of the objects so far.
    pub fn stats(&self) -> Stats {
        self.locked(|pool| pool.stats())
    }

    /// Forgets every object, without ending its run, and every finished key. The counters go on.
    pub fn clear(&self) {
        self.locked(KeyedPool::clear);
    }

    fn locked<R>(&self, action: impl FnOnce(&mut KeyedPool<M, S>) -> R) -> R {
        // Only a key's own `Hash`, `Eq`, `Clone` or `Drop` can panic under the lock.
        let mut pool = self.pool.lock().unwrap_or_else(PoisonError::into_inner);
        action(
            pool.get_or_insert_with(|| KeyedPool::with_limit_and_hasher(self.limit, S::default())),
        )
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
