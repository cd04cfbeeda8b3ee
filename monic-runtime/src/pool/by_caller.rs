//! A pool whose caller supplies the key.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::fmt;
use core::hash::{BuildHasher, Hash, Hasher};
use core::marker::PhantomData;
use core::panic::Location;

use super::keys::{KeyShape, Probe, Role};
use super::object::Change;
use super::policy::{Creation, Policy};
use super::tracker::Tracker;
use super::{RandomState, Stats};
use crate::announce::{WithoutInput, has_handlers};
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
    #[inline]
    #[track_caller]
    pub fn step<Q>(&mut self, key: &Q, input: impl Input<M>) -> Option<Verdict>
    where
        K: Borrow<Q>,
        Q: Eq + Hash + ?Sized,
    {
        let Some(letter) = input.letter() else { return self.verdict(key) };
        let location = Location::caller();
        let mut stepped = None;
        let reports = &mut self.reports;
        let tell = |change: Change<K, M::Pooled>| match change {
            Change::Stepped(_, verdict) => stepped = Some(verdict),
            Change::Reported(_, decision, history) if has_handlers::<M>() => {
                let site = Site::Call(location);
                reports.push(Report::new::<M, _>(decision, Some(letter), site, history));
            }
            Change::Reported(..) => {}
        };
        self.tracker.step(Self::POLICY, &Lookup(key), letter.as_ref(), location, tell);
        self.deliver(WithInput::new(&input, Caller::Direct));
        stepped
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
        let site = Site::Call(Location::caller());
        let verdict = self.tracker.remove(Self::POLICY, &Lookup(key), |change| {
            if let Change::Reported(_, decision, history) = change
                && has_handlers::<M>()
            {
                self.reports.push(Report::new::<M, _>(decision, None, site, history));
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
    /// were dropped then, and count only in [`Self::stats`].
    #[track_caller]
    pub fn finish(&mut self) -> Result<(), Violations<K>>
    where
        M: Finite,
        K: fmt::Debug,
    {
        let site = Site::Call(Location::caller());
        let mut violations = Vec::new();
        let mut for_handlers = Vec::new();
        self.tracker.finish(Self::POLICY, |change| {
            let Change::Reported(key, decision, history) = change else { return };
            let report = || Report::new::<M, _>(decision, None, site, history);
            if has_handlers::<M>() && M::INTEREST.includes(decision.outcome.verdict()) {
                for_handlers.push(report());
            }
            if decision.outcome == Outcome::Violated {
                violations.push(report().with_key(key, fmt::Debug::fmt));
            }
        });
        deliver_each(for_handlers.iter(), WithoutInput::<M>::new(Caller::Direct));
        Violations::check(violations)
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
