//! How a pool sees keys: an object has all of them, and an event lends some.

use core::hash::{BuildHasher, Hasher};

use crate::key_set::KeySet;

/// Hashes and compares objects on some of their keys.
pub trait KeyShape {
    /// All keys of an object.
    type Key: Clone;

    /// Hashes the keys in `set`, in order.
    fn hash_keys(key: &Self::Key, set: KeySet, hasher: &mut impl Hasher);
    /// Whether two objects have the same keys in `set`.
    fn agree(a: &Self::Key, b: &Self::Key, set: KeySet) -> bool;
}

/// What an event does to the life of an object, besides stepping it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Role {
    /// It starts the object if none is live.
    pub creates: bool,
    /// The object is forgotten after it.
    pub disposes: bool,
}

/// The keys that an event carries, borrowed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not carry the keys of `{Shape}`",
    label = "expected the enum that has `keys(…)` on it"
)]
pub trait Probe<Shape: KeyShape> {
    /// Which keys it carries.
    fn carried(&self) -> KeySet;
    /// Whether it creates or disposes.
    fn role(&self) -> Role;
    /// Hashes the carried keys exactly as [`KeyShape::hash_keys`] does.
    fn hash_carried(&self, hasher: &mut impl Hasher);
    /// Hashes those of the carried keys that are in `set`. A probe that has several must replace it.
    #[inline(always)]
    fn hash_some(&self, _set: KeySet, hasher: &mut impl Hasher) {
        self.hash_carried(hasher);
    }
    /// Whether an object agrees with the carried keys.
    fn reaches(&self, key: &Shape::Key) -> bool;
    /// A copy of the keys, if it carries all of them.
    fn to_key(&self) -> Option<Shape::Key>;
}

#[diagnostic::do_not_recommend]
impl<Shape: KeyShape, T: Probe<Shape>> Probe<Shape> for &T {
    #[inline(always)]
    fn carried(&self) -> KeySet {
        T::carried(self)
    }

    #[inline(always)]
    fn role(&self) -> Role {
        T::role(self)
    }

    #[inline(always)]
    fn hash_carried(&self, hasher: &mut impl Hasher) {
        T::hash_carried(self, hasher);
    }

    #[inline(always)]
    fn hash_some(&self, set: KeySet, hasher: &mut impl Hasher) {
        T::hash_some(self, set, hasher);
    }

    #[inline(always)]
    fn reaches(&self, key: &Shape::Key) -> bool {
        T::reaches(self, key)
    }

    #[inline(always)]
    fn to_key(&self) -> Option<Shape::Key> {
        T::to_key(self)
    }
}

/// `==`, for types that promise `Eq`.
#[inline(always)]
pub fn same_key<K: Eq>(a: &K, b: &K) -> bool {
    a == b
}

#[inline(always)]
pub(super) fn hash_with<S: BuildHasher>(seed: &S, feed: impl FnOnce(&mut S::Hasher)) -> u64 {
    let mut hasher = seed.build_hasher();
    feed(&mut hasher);
    hasher.finish()
}

/// The hash of all of an object's keys.
#[inline(always)]
pub(super) fn hash_of<Shape: KeyShape>(seed: &impl BuildHasher, key: &Shape::Key) -> u64 {
    hash_with(seed, |hasher| Shape::hash_keys(key, KeySet::ALL, hasher))
}
