//! A pool whose events carry the keys.

use alloc::vec::Vec;
use core::fmt;
use core::hash::BuildHasher;
use core::marker::PhantomData;
use core::panic::Location;
use core::time::Duration;

use super::conclusion::conclude;
use super::keys::{KeyShape, Probe};
use super::object::{Change, Step};
use super::policy::{Creation, Policy};
use super::tracker::Tracker;
use super::{RandomState, Stats};
use crate::announce::WithoutInput;
use crate::call::Call;
use crate::clock::Moment;
use crate::compiled::{Constants, Finite, stepper};
use crate::decision::Outcome;
use crate::handlers::{Caller, Handlers, Origin, Recipient, deliver_each};
use crate::key_set::KeySet;
use crate::notes::Notes;
use crate::report::Site;
use crate::weave::ObserveMut;
use crate::{Input, Monitor, Report, Violations};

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
    tracker: Tracker<M, Constants<M>, M::Pooled, S>,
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
    /// that this decided, oldest first, after calling their handlers. Before them come all objects
    /// that have missed a deadline by now.
    #[inline]
    #[track_caller]
    pub fn step(&mut self, event: impl Input<M> + Probe<M>) -> &[Report<M::Key>] {
        self.step_from(&event, Origin::direct(), Moment::now::<M>());
        &self.reports
    }

    /// Like [`Self::step`], at a `time` that you give instead of the clock's.
    #[inline]
    #[track_caller]
    pub fn step_at(
        &mut self,
        event: impl Input<M> + Probe<M>,
        time: Duration,
    ) -> &[Report<M::Key>] {
        self.step_from(&event, Origin::direct(), Moment::given(time));
        &self.reports
    }

    /// Lets time pass without a step. Returns the objects that missed a deadline, earliest first,
    /// after calling their handlers.
    #[track_caller]
    pub fn advance(&mut self, time: Duration) -> &[Report<M::Key>] {
        self.pass_time(Call::caller(), Moment::given(time));
        deliver_all::<M>(&self.reports, Caller::Direct);
        &self.reports
    }

    /// The last time that meets every running deadline, if one is running.
    pub fn next_deadline(&self) -> Option<Duration> {
        self.tracker.next_deadline().map(Duration::from_nanos)
    }

    #[inline(always)]
    #[track_caller]
    fn step_from(&mut self, event: &(impl Input<M> + Probe<M>), origin: Origin, moment: Moment) {
        self.apply(event, origin.location, moment);
        if !self.reports.is_empty() {
            deliver_all::<M>(&self.reports, origin.caller);
        }
    }

    /// Steps and collects the reports, but tells nobody.
    #[inline(always)]
    fn apply(&mut self, event: &(impl Input<M> + Probe<M>), at: Call, moment: Moment) {
        self.pass_time(at, moment);
        let Some(mut letter) = event.letter() else { return };
        let recall = |letter: &mut [u8], state: &mut M::Raw| event.recall(letter, state);
        let step = Step { letter: letter.as_mut(), at, recall };
        self.tracker.step(
            Self::POLICY,
            event,
            step,
            collect::<M>(at, |_, report| self.reports.push(report)),
        );
    }

    /// Starts a new list of reports with the missed deadlines, but tells nobody.
    #[inline(always)]
    fn pass_time(&mut self, at: Call, moment: Moment) {
        if !self.reports.is_empty() {
            self.forget_reports();
        }
        self.tracker.pass_time(
            Self::POLICY,
            moment.nanoseconds(),
            collect::<M>(at, |_, report| self.reports.push(report)),
        );
    }

    /// Ends the run of every live object, calls the handlers, and empties the pool.
    ///
    /// # Errors
    ///
    /// The objects that still owed something, oldest first. Those that an earlier step violated
    /// were returned by that step, and count in [`Self::stats`]. If no handler heard of them, and
    /// the result is `Ok`, a line on standard error says so.
    #[track_caller]
    pub fn finish(&mut self) -> Result<(), Violations<M::Key>>
    where
        M: Finite,
    {
        let mut reports = Vec::new();
        let violated = self.end_all(Call::caller(), |_, report| reports.push(report));
        deliver_end::<M>(reports, violated)
    }

    /// Ends every run. `take` gets the reports that somebody wants; see [`collect`]. For the
    /// result, see [`Tracker::finish`].
    pub(super) fn end_all(&mut self, at: Call, take: impl FnMut(u64, Report<M::Key>)) -> u64 {
        self.forget_reports();
        let mut collect = collect::<M>(at, take);
        self.tracker.finish(Self::POLICY, |change| {
            if let Change::Reported(_, decision, _) = &change
                && (decision.outcome == Outcome::Violated
                    || M::KEYED_HANDLERS.on_satisfaction.is_some())
            {
                collect(change);
            }
        })
    }

    /// Lets time pass for a part of a shared pool. `take` gets the reports; see [`collect`].
    #[cfg(feature = "std")]
    #[inline(always)]
    pub(super) fn expire(
        &mut self,
        at: Call,
        moment: Moment,
        take: impl FnMut(u64, Report<M::Key>),
    ) {
        self.tracker.pass_time(Self::POLICY, moment.nanoseconds(), collect::<M>(at, take));
    }

    /// Steps such a part. `place` is told how many objects it has, and numbers or refuses one more.
    #[cfg(feature = "std")]
    #[inline(always)]
    pub(super) fn step_as_part(
        &mut self,
        event: &(impl Input<M> + Probe<M>),
        mut letter: M::Letter,
        at: Call,
        place: impl FnOnce(usize) -> Option<u64>,
        take: impl FnMut(u64, Report<M::Key>),
    ) {
        let recall = |letter: &mut [u8], state: &mut M::Raw| event.recall(letter, state);
        let step = Step { letter: letter.as_mut(), at, recall };
        let tell = collect::<M>(at, take);
        self.tracker.step_within(Self::POLICY, event, step, |part| place(part.live()), tell);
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

    /// Forgets every object, without ending its run, and every finished key. The counters go on.
    pub fn clear(&mut self) {
        self.tracker.clear();
        self.forget_reports();
    }
}

/// Hands each report to `take`, with the serial number of its object if that is kept.
#[inline(always)]
fn collect<M: Keyed>(
    at: Call,
    mut take: impl FnMut(u64, Report<M::Key>),
) -> impl FnMut(Change<M::Key, M::Pooled>) {
    move |change| {
        if let Change::Reported(key, decision, history) = change {
            let report = Report::new::<M, _>(decision, Site::Call(at), history);
            take(history.serial(), report.with_key(key, M::show_key));
        }
    }
}

/// Delivers the report of a monitor with `keys(…)` that was stepped outside its generated pool. The
/// handlers get the keys of `event`, if it has them all.
#[cold]
#[track_caller]
pub fn deliver_with_key<M: Keyed>(event: &impl Probe<M>, report: &Report, caller: Caller) {
    match event.to_key() {
        Some(key) => M::KEYED_HANDLERS.deliver(&report.clone().with_key(key, M::show_key), caller),
        None => WithoutInput::<M>::new(caller).receive(report),
    }
}

#[inline(never)]
#[track_caller]
pub(super) fn deliver_all<M: Keyed>(reports: &[Report<M::Key>], caller: Caller) {
    struct KeyedHandlers<M>(Caller, PhantomData<M>);

    impl<M: Keyed> Recipient<M::Key> for KeyedHandlers<M> {
        fn receive(&self, report: &Report<M::Key>) {
            M::KEYED_HANDLERS.deliver(report, self.0);
        }
    }

    deliver_each(reports.iter(), KeyedHandlers::<M>(caller, PhantomData));
}

/// Delivers what the end of the run decided, and keeps the violations. `violated` counts the
/// objects of the whole run.
#[track_caller]
pub(super) fn deliver_end<M: Keyed>(
    mut reports: Vec<Report<M::Key>>,
    violated: u64,
) -> Result<(), Violations<M::Key>> {
    deliver_all::<M>(&reports, Caller::Direct);
    reports.retain(|report| report.outcome() == Outcome::Violated);
    let unhandled = if M::KEYED_HANDLERS.on_violation.is_some() { 0 } else { violated };
    conclude::<M, _>(reports, unhandled, Call::caller())
}

impl<M: Keyed, S: BuildHasher, Event: Input<M> + Probe<M>> ObserveMut<Event> for KeyedPool<M, S> {
    type Monitor = M;

    #[inline]
    fn __monic_observe(&mut self, event: Event, location: &'static Location<'static>) {
        if let Some(origin) = Origin::woven::<M>(location) {
            self.step_from(&event, origin, Moment::now::<M>());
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
