//! A pool whose caller supplies the key.

use core::borrow::Borrow;
use core::fmt;
use core::hash::{BuildHasher, Hash, Hasher};
use core::marker::PhantomData;

use super::keys::{KeyShape, Probe, Role};
use super::policy::{Creation, Policy};
use super::tracker::{Change, Tracker};
use super::{RandomState, Stats};
use crate::compiled::{Constants, stepper};
use crate::handlers::Origin;
use crate::key_set::KeySet;
use crate::monitor::deliver;
use crate::{Input, Monitor, Verdict};

/// One monitor `M` per key `K`.
///
/// An object is dropped on the step after which no verdict of interest can follow. The verdicts of
/// interest are those that `M` has a handler for, or both if it has none.
pub struct Pool<K: Eq + Hash + Clone, M: Monitor, S = RandomState> {
    tracker: Tracker<Whole<K>, Constants<M>, S>,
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
        Self { tracker: Tracker::new(stepper(), limit, &[], hasher) }
    }

    /// Starts monitoring `key`, unless it is live or the pool is at its limit.
    pub fn start(&mut self, key: K) -> Start {
        if self.verdict(&key).is_some() {
            return Start::AlreadyLive;
        }
        match self.tracker.start(key) {
            Ok(()) => Start::Started,
            Err(_) => Start::Refused,
        }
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
        let mut stepped = None;
        let mut decided = None;
        self.tracker.step(Self::POLICY, &Lookup(key), letter.as_ref(), |change| match change {
            Change::Stepped(_, verdict) => stepped = Some(verdict),
            Change::Reported(_, outcome) => decided = Some(outcome),
        });
        if let Some(outcome) = decided {
            deliver(outcome, &input, letter, Origin::direct());
        }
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
    pub fn remove<Q>(&mut self, key: &Q) -> Option<Verdict>
    where
        K: Borrow<Q>,
        Q: Eq + Hash + ?Sized,
    {
        self.tracker.remove(&Lookup(key))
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

    /// Drops every object. The counters go on.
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
