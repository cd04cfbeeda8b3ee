//! A pool whose caller supplies the key.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::fmt;
use core::hash::{BuildHasher, Hash, Hasher};
use core::marker::PhantomData;
use core::time::Duration;

use super::conclusion::conclude;
use super::keys::{KeyShape, Probe, Role};
use super::object::{Change, Step};
use super::policy::{Creation, Policy};
use super::tracker::Tracker;
use super::{RandomState, Stats};
use crate::announce::{WithoutInput, has_handlers};
use crate::call::Call;
use crate::clock::Moment;
use crate::compiled::{Constants, Finite, stepper};
use crate::decision::Outcome;
use crate::handlers::{Caller, Recipient, deliver_each};
use crate::key_set::KeySet;
use crate::monitor::WithInput;
use crate::report::Site;
use crate::{Input, Monitor, Report, Verdict, Violations};

/// One monitor `M` per key `K`.
///
/// An object is dropped on the step after which no verdict of interest can follow. The verdicts of
/// interest are those that `M` has a handler for, or both if it has none.
pub struct Pool<K: Eq + Hash + Clone, M: Monitor, S = RandomState> {
    tracker: Tracker<Whole<K>, Constants<M>, M::Pooled, S>,
    /// Holds reports until the pool is ready for a handler to panic. It is empty between calls.
    reports: Vec<Report>,
}

/// What [`Pool::start`] did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Start {
    /// A new object is live.
    Started,
    /// The key was live already, and keeps its state.
    AlreadyLive,
    /// The pool is at its limit, so the key is not monitored.
    Refused,
}

impl<K: Eq + Hash + Clone, M: Monitor> Pool<K, M> {
    /// An empty pool.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty pool for at most `limit` live objects.
    #[must_use]
    pub fn with_limit(limit: usize) -> Self {
        Self::with_limit_and_hasher(limit, RandomState::default())
    }
}

impl<K: Eq + Hash + Clone, M: Monitor, S: BuildHasher> Pool<K, M, S> {
    const POLICY: Policy = Policy { interest: M::INTEREST, creation: Creation::OnRequest };

    /// An empty pool that hashes keys with `hasher`.
    pub fn with_hasher(hasher: S) -> Self {
        Self::with_limit_and_hasher(usize::MAX, hasher)
    }

    /// An empty pool for at most `limit` live objects, which hashes keys with `hasher`.
    pub fn with_limit_and_hasher(limit: usize, hasher: S) -> Self {
        let reports = Vec::with_capacity(usize::from(has_handlers::<M>()));
        Self { tracker: Tracker::new(stepper(), limit, &[], hasher), reports }
    }

    /// Starts monitoring `key`, unless it is live or the pool is at its limit.
    pub fn start(&mut self, key: K) -> Start {
        if self.verdict(&key).is_some() {
            return Start::AlreadyLive;
        }
        if self.tracker.start(key) { Start::Started } else { Start::Refused }
    }

    /// Steps the object `key` and returns its verdict, or `None` if it is not live. The step that
    /// decides calls the handler.
    ///
    /// Time passes for all objects first. A deadline that another one misses goes to the handler,
    /// or else to standard error; [`Self::advance`] returns it with its key.
    #[inline]
    #[track_caller]
    pub fn step<Q>(&mut self, key: &Q, input: impl Input<M>) -> Option<Verdict>
    where
        K: Borrow<Q>,
        Q: Eq + Hash + ?Sized,
    {
        self.step_from(key, &input, Moment::now::<M>())
    }

    /// Like [`Self::step`], at a `time` that you give instead of the clock's.
    #[inline]
    #[track_caller]
    pub fn step_at<Q>(&mut self, key: &Q, input: impl Input<M>, time: Duration) -> Option<Verdict>
    where
        K: Borrow<Q>,
        Q: Eq + Hash + ?Sized,
    {
        self.step_from(key, &input, Moment::given(time))
    }

    #[inline(always)]
    #[track_caller]
    fn step_from<Q>(&mut self, key: &Q, input: &impl Input<M>, moment: Moment) -> Option<Verdict>
    where
        K: Borrow<Q>,
        Q: Eq + Hash + ?Sized,
    {
        let location = Call::caller();
        let site = Site::Call(location);
        let mut stepped = None;
        let reports = &mut self.reports;
        self.tracker.pass_time(Self::POLICY, moment.nanoseconds(), |change| {
            let Change::Reported(late, decision, history) = change else { return };
            let report = Report::new::<M, _>(decision, site, history);
            if late.borrow() == key {
                stepped = Some(Verdict::False);
            } else {
                note_unheard::<M>(&report);
            }
            if has_handlers::<M>() {
                reports.push(report);
            }
        });
        let of_others = reports.len();
        if let Some(mut letter) = input.letter() {
            let recall = |letter: &mut [u8], state: &mut M::Raw| input.recall(letter, state);
            let step = Step { letter: letter.as_mut(), at: location, recall };
            let verdict = self.tracker.step_live(Self::POLICY, &Lookup(key), step, move |change| {
                if let Change::Reported(_, decision, history) = change
                    && has_handlers::<M>()
                {
                    reports.push(Report::new::<M, _>(decision, site, history));
                }
            });
            stepped = verdict.or(stepped);
        } else {
            stepped = stepped.or(self.tracker.verdict(&Lookup(key)));
        }
        // The keys that the input may carry are not those of the other objects.
        if M::IS_TIMED && M::HAS_KEYED_HANDLERS {
            deliver_each(self.reports.drain(..of_others), WithoutInput::<M>::new(Caller::Direct));
        }
        self.deliver(WithInput::new(input, Caller::Direct));
        stepped
    }

    /// Lets time pass without a step. Returns the objects that missed a deadline, earliest first,
    /// after calling their handlers.
    #[track_caller]
    pub fn advance(&mut self, time: Duration) -> Vec<Report<K>>
    where
        K: fmt::Debug,
    {
        let now = Moment::given(time).nanoseconds();
        let mut collector = Collector::<K, M>::new(Call::caller());
        self.tracker.pass_time(Self::POLICY, now, |change| collector.add(change));
        collector.deliver()
    }

    /// The last time that meets every running deadline, if one is running.
    pub fn next_deadline(&self) -> Option<Duration> {
        self.tracker.next_deadline().map(Duration::from_nanos)
    }

    /// The verdict of the object `key`, or `None` if it is not live.
    pub fn verdict<Q>(&self, key: &Q) -> Option<Verdict>
    where
        K: Borrow<Q>,
        Q: Eq + Hash + ?Sized,
    {
        self.tracker.verdict(&Lookup(key))
    }

    /// Drops the object `key` and returns its last verdict, or `None` if it was not live.
    ///
    /// With a `finite` monitor, this ends the object's run as [`Monitor::finish`] does.
    #[track_caller]
    pub fn remove<Q>(&mut self, key: &Q) -> Option<Verdict>
    where
        K: Borrow<Q>,
        Q: Eq + Hash + ?Sized,
    {
        let site = Site::Call(Call::caller());
        let verdict = self.tracker.remove(Self::POLICY, &Lookup(key), |change| {
            if let Change::Reported(_, decision, history) = change
                && has_handlers::<M>()
            {
                self.reports.push(Report::new::<M, _>(decision, site, history));
            }
        });
        self.deliver(WithoutInput::<M>::new(Caller::Direct));
        verdict
    }

    /// Ends the run of every live object, calls the handlers, and empties the pool.
    ///
    /// # Errors
    ///
    /// The objects that still owed something, oldest first. Those that an earlier step violated
    /// were dropped then, and count in [`Self::stats`]. If no handler heard of them, and the result
    /// is `Ok`, a line on standard error says so.
    #[track_caller]
    pub fn finish(&mut self) -> Result<(), Violations<K>>
    where
        M: Finite,
        K: fmt::Debug,
    {
        let at = Call::caller();
        let mut collector = Collector::<K, M>::new(at);
        let violated = self.tracker.finish(Self::POLICY, |change| collector.add(change));
        let unhandled = if handles_violations::<M>() { 0 } else { violated };
        conclude::<M, K>(collector.deliver(), unhandled, at)
    }

    #[inline(always)]
    #[track_caller]
    fn deliver(&mut self, recipient: impl Recipient<()>) {
        if has_handlers::<M>() && !self.reports.is_empty() {
            deliver_each(self.reports.drain(..), recipient);
        }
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

    /// Drops every object, without ending its run. The counters go on.
    pub fn clear(&mut self) {
        self.tracker.clear();
    }
}

impl<K: Eq + Hash + Clone, M: Monitor, S: BuildHasher + Default> Default for Pool<K, M, S> {
    fn default() -> Self {
        Self::with_hasher(S::default())
    }
}

impl<K: Eq + Hash + Clone, M: Monitor, S: BuildHasher> fmt::Debug for Pool<K, M, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Pool").field(&M::NAME).field(&self.stats()).finish()
    }
}

fn handles_violations<M: Monitor>() -> bool {
    M::HANDLERS.on_violation.is_some() || M::HAS_KEYED_HANDLERS
}

/// Sends the violation of an object that nobody asked about to standard error, unless a handler
/// will hear of it.
fn note_unheard<M: Monitor>(_report: &Report) {
    #[cfg(feature = "std")]
    if !handles_violations::<M>() {
        std::eprintln!("monic: {_report:#}");
    }
}

/// Gathers reports on many objects: for the handlers, which take no key, and for the caller.
struct Collector<K, M> {
    site: Site,
    for_handlers: Vec<Report>,
    violations: Vec<Report<K>>,
    monitor: PhantomData<M>,
}

impl<K: fmt::Debug, M: Monitor> Collector<K, M> {
    fn new(at: Call) -> Self {
        let site = Site::Call(at);
        Self { site, for_handlers: Vec::new(), violations: Vec::new(), monitor: PhantomData }
    }

    fn add(&mut self, change: Change<K, M::Pooled>) {
        let Change::Reported(key, decision, history) = change else { return };
        let site = self.site;
        let report = || Report::new::<M, _>(decision, site, history);
        if has_handlers::<M>() && M::INTEREST.includes(decision.outcome.verdict()) {
            self.for_handlers.push(report());
        }
        if decision.outcome == Outcome::Violated {
            self.violations.push(report().with_key(key, fmt::Debug::fmt));
        }
    }

    /// Calls the handlers, and returns the violations.
    #[track_caller]
    fn deliver(self) -> Vec<Report<K>> {
        deliver_each(self.for_handlers.iter(), WithoutInput::<M>::new(Caller::Direct));
        self.violations
    }
}

/// A key with no parts.
struct Whole<K>(PhantomData<K>);

impl<K: Eq + Hash + Clone> KeyShape for Whole<K> {
    type Key = K;

    #[inline(always)]
    fn hash_keys(key: &K, _: KeySet, hasher: &mut impl Hasher) {
        key.hash(hasher);
    }

    fn agree(a: &K, b: &K, _: KeySet) -> bool {
        a == b
    }
}

/// A borrowed key, which finds an object but never creates one.
struct Lookup<'a, Q: ?Sized>(&'a Q);

impl<K: Eq + Hash + Clone + Borrow<Q>, Q: Eq + Hash + ?Sized> Probe<Whole<K>> for Lookup<'_, Q> {
    #[inline(always)]
    fn carried(&self) -> KeySet {
        KeySet::ALL
    }

    #[inline(always)]
    fn role(&self) -> Role {
        Role::default()
    }

    #[inline(always)]
    fn hash_carried(&self, hasher: &mut impl Hasher) {
        self.0.hash(hasher);
    }

    #[inline(always)]
    fn reaches(&self, key: &K) -> bool {
        key.borrow() == self.0
    }

    fn to_key(&self) -> Option<K> {
        None
    }
}
