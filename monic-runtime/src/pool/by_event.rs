//! A pool whose events carry the keys.

use alloc::vec::Vec;
use core::fmt;
use core::hash::BuildHasher;
use core::panic::Location;

use super::keys::{KeyShape, Probe};
use super::policy::{Creation, Policy};
use super::tracker::{Change, Tracker};
use super::{RandomState, Stats};
use crate::compiled::{Constants, stepper};
use crate::handlers::{Handlers, Origin};
use crate::key_set::KeySet;
use crate::weave::ObserveMut;
use crate::{Input, Monitor, Report};

/// The reports that fit without an allocation.
const SPARE_REPORTS: usize = 4;

/// The generated half of a monitor with `keys(…)`.
pub trait Keyed: Monitor + KeyShape {
    /// The sets of keys that events carry, other than all of them.
    const PARTIAL: &'static [KeySet];
    /// How objects begin.
    const CREATION: Creation;
    /// Whom to tell.
    const KEYED_HANDLERS: Handlers<Self::Key>;

    /// Writes a key for a report.
    fn show_key(key: &Self::Key, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}

/// One monitor `M` per combination of keys, fed by events that carry them.
///
/// `#[monitor(name = Priority, keys(…))]` on an enum names this type `PriorityPool`. An object is
/// dropped on the step after which no verdict of interest can follow. The verdicts of interest are
/// those that `M` has a handler for, or both if it has none.
pub struct KeyedPool<M: Keyed, S = RandomState> {
    tracker: Tracker<M, Constants<M>, S>,
    /// What the latest step decided.
    reports: Vec<Report<M::Key>>,
}

impl<M: Keyed> KeyedPool<M> {
    /// An empty pool.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty pool for at most `limit` live objects. A creation past the limit gives a report
    /// with the verdict `Inconclusive`, which also goes to the `on_limit` handler.
    #[must_use]
    pub fn with_limit(limit: usize) -> Self {
        Self::with_limit_and_hasher(limit, RandomState::default())
    }
}

impl<M: Keyed, S: BuildHasher> KeyedPool<M, S> {
    const POLICY: Policy = Policy { interest: M::INTEREST, creation: M::CREATION };

    /// An empty pool that hashes keys with `hasher`.
    pub fn with_hasher(hasher: S) -> Self {
        Self::with_limit_and_hasher(usize::MAX, hasher)
    }

    /// An empty pool for at most `limit` live objects, which hashes keys with `hasher`.
    pub fn with_limit_and_hasher(limit: usize, hasher: S) -> Self {
        let tracker = Tracker::new(stepper(), limit, M::PARTIAL, hasher);
        Self { tracker, reports: Vec::with_capacity(SPARE_REPORTS) }
    }

    /// Steps every live object that agrees with `event` on the keys that it carries. Returns those
    /// that this decided, oldest first, after calling their handlers.
    #[inline]
    #[track_caller]
    pub fn step(&mut self, event: impl Input<M> + Probe<M>) -> &[Report<M::Key>] {
        self.step_from(&event, Origin::direct());
        &self.reports
    }

    #[inline(always)]
    #[track_caller]
    fn step_from(&mut self, event: &(impl Input<M> + Probe<M>), origin: Origin) {
        self.apply(event, origin.location);
        if !self.reports.is_empty() {
            deliver_all::<M>(&self.reports, origin);
        }
    }

    /// Steps and collects the reports, but tells nobody.
    #[inline(always)]
    pub(super) fn apply(
        &mut self,
        event: &(impl Input<M> + Probe<M>),
        location: &'static Location<'static>,
    ) {
        if !self.reports.is_empty() {
            self.forget_reports();
        }
        let Some(letter) = event.letter() else { return };
        let reports = &mut self.reports;
        self.tracker.step(Self::POLICY, event, letter.as_ref(), move |change| {
            if let Change::Reported(key, outcome) = change {
                reports
                    .push(Report::new::<M>(outcome, letter, location).with_key(key, M::show_key));
            }
        });
    }

    #[cfg(feature = "std")]
    pub(super) fn take_reports(&mut self) -> Vec<Report<M::Key>> {
        if self.reports.is_empty() { Vec::new() } else { core::mem::take(&mut self.reports) }
    }

    #[inline(never)]
    fn forget_reports(&mut self) {
        self.reports.clear();
        self.reports.shrink_to(SPARE_REPORTS);
    }

    /// The number of live objects.
    pub fn len(&self) -> usize {
        self.tracker.live()
    }

    /// Whether no object is live.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// What became of the objects so far.
    pub fn stats(&self) -> Stats {
        self.tracker.stats()
    }

    /// Forgets every object and every finished key. The counters go on.
    pub fn clear(&mut self) {
        self.tracker.clear();
        self.forget_reports();
    }
}

/// Delivers the report of a monitor with `keys(…)` that was stepped outside its generated pool. The
/// handlers get the keys of `event`. If it lacks some, they cannot be called, and the report goes
/// where woven code would send it without them, or else to standard error.
#[cold]
#[track_caller]
pub fn deliver_with_key<M: Keyed>(event: &impl Probe<M>, report: Report, origin: Origin) {
    if let Some(key) = event.to_key() {
        return M::KEYED_HANDLERS.deliver(&report.with_key(key, M::show_key), origin);
    }
    Handlers::NONE.deliver(&report, origin);
    #[cfg(feature = "std")]
    if M::KEYED_HANDLERS.handler_for(report.outcome).is_some() {
        std::eprintln!("monic: {report} (the handler needs keys that this event lacks)");
    }
}

/// Delivers every report, even if a handler panics; the first panic then goes on.
#[inline(never)]
#[track_caller]
pub(super) fn deliver_all<M: Keyed>(reports: &[Report<M::Key>], origin: Origin) {
    /// Delivers what is left when a handler unwinds.
    struct Rest<'a, M: Keyed>(core::slice::Iter<'a, Report<M::Key>>, Origin);

    #[cfg(feature = "std")]
    impl<M: Keyed> Drop for Rest<'_, M> {
        fn drop(&mut self) {
            for report in &mut self.0 {
                let deliver = || M::KEYED_HANDLERS.deliver(report, self.1);
                // The panic hook has shown a further panic, and only one can go on.
                let _ = std::panic::catch_unwind(core::panic::AssertUnwindSafe(deliver));
            }
        }
    }

    let mut rest = Rest::<M>(reports.iter(), origin);
    for report in &mut rest.0 {
        M::KEYED_HANDLERS.deliver(report, rest.1);
    }
}

impl<M: Keyed, S: BuildHasher, Event: Input<M> + Probe<M>> ObserveMut<Event> for KeyedPool<M, S> {
    type Monitor = M;

    #[inline]
    fn __monic_observe(&mut self, event: Event, location: &'static Location<'static>) {
        if let Some(origin) = Origin::woven::<M>(location) {
            self.step_from(&event, origin);
        }
    }
}

impl<M: Keyed, S: BuildHasher + Default> Default for KeyedPool<M, S> {
    fn default() -> Self {
        Self::with_hasher(S::default())
    }
}

impl<M: Keyed, S: BuildHasher> fmt::Debug for KeyedPool<M, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("KeyedPool").field(&M::NAME).field(&self.stats()).finish()
    }
}
