//! A type for each kind of index, so that one kind cannot be taken for another.
//!
//! A macro runs the engine unoptimised. Everything here is therefore inlined by force, which makes
//! an id as cheap as a bare integer.

use std::marker::PhantomData;

/// A type that wraps one small number.
pub trait Id: Copy {
    fn pack(self) -> u32;
    fn unpack(number: u32) -> Self;
    /// Its position in a slice that has an item for each.
    fn slot(self) -> usize;
}

/// Declares a type that numbers one kind of thing from 0, and indexes slices and vectors.
macro_rules! id {
    ($(#[$attribute:meta])* $visibility:vis struct $name:ident;) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, Eq, PartialOrd, Ord)]
        $visibility struct $name(pub u32);

        #[allow(dead_code, reason = "not every kind of index needs every method")]
        impl $name {
            /// The one at `index`. The engine's limits keep every index far below 2³².
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// As an index.
            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }

            /// The first `count`, in order.
            #[inline(always)]
            pub fn all(count: usize) -> $crate::id::Ids<Self> {
                $crate::id::Ids::new(0, count)
            }
        }

        $crate::id::packed!($name);
    };
}

/// Makes a wrapper of `u32` an [`Id`] that can be compared, and can index slices and vectors.
macro_rules! packed {
    ($name:ident) => {
        impl $crate::id::Id for $name {
            #[inline(always)]
            fn pack(self) -> u32 {
                self.0
            }

            #[inline(always)]
            fn unpack(number: u32) -> Self {
                Self(number)
            }

            #[inline(always)]
            fn slot(self) -> usize {
                self.0 as usize
            }
        }

        impl PartialEq for $name {
            #[inline(always)]
            fn eq(&self, other: &Self) -> bool {
                self.0 == other.0
            }
        }

        impl std::hash::Hash for $name {
            fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
                hasher.write_u32(self.0);
            }
        }

        $crate::id::packed!($name indexes [T]);
        $crate::id::packed!($name indexes Vec<T>);
    };
    ($name:ident indexes $items:ty) => {
        impl<T> std::ops::Index<$name> for $items {
            type Output = T;

            #[inline(always)]
            fn index(&self, id: $name) -> &T {
                let items: &[T] = self;
                &items[id.0 as usize]
            }
        }

        impl<T> std::ops::IndexMut<$name> for $items {
            #[inline(always)]
            fn index_mut(&mut self, id: $name) -> &mut T {
                let items: &mut [T] = self;
                &mut items[id.0 as usize]
            }
        }
    };
}

pub(crate) use {id, packed};

/// Consecutive ids of one kind.
#[derive(Clone, Debug)]
pub struct Ids<I> {
    start: u32,
    end: u32,
    kind: PhantomData<I>,
}

impl<I> Ids<I> {
    #[inline(always)]
    pub(crate) fn new(start: usize, count: usize) -> Self {
        Self { start: start as u32, end: (start + count) as u32, kind: PhantomData }
    }
}

impl<I: Id> Iterator for Ids<I> {
    type Item = I;

    #[inline(always)]
    fn next(&mut self) -> Option<I> {
        if self.start == self.end {
            return None;
        }
        self.start += 1;
        Some(I::unpack(self.start - 1))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let count = (self.end - self.start) as usize;
        (count, Some(count))
    }
}

impl<I: Id> DoubleEndedIterator for Ids<I> {
    #[inline(always)]
    fn next_back(&mut self) -> Option<I> {
        if self.start == self.end {
            return None;
        }
        self.end -= 1;
        Some(I::unpack(self.end))
    }
}

impl<I: Id> ExactSizeIterator for Ids<I> {}

/// A map between ids, which grows as needed. Unoptimised, it is many times faster than a `HashMap`.
pub(crate) struct IdMap<K, V> {
    /// For each key, its value plus one; or zero.
    values: Box<[u32]>,
    /// The length of `values`, which would take a call to ask for.
    len: usize,
    kind: PhantomData<(K, V)>,
}

impl<K: Id, V: Id> IdMap<K, V> {
    pub fn new() -> Self {
        Self { values: Box::default(), len: 0, kind: PhantomData }
    }

    pub fn with_capacity(len: usize) -> Self {
        Self { values: vec![0; len].into(), len, kind: PhantomData }
    }

    #[inline(always)]
    pub fn get(&self, key: K) -> Option<V> {
        let slot = key.slot();
        if slot < self.len && self.values[slot] != 0 {
            Some(V::unpack(self.values[slot] - 1))
        } else {
            None
        }
    }

    #[inline(always)]
    pub fn insert(&mut self, key: K, value: V) {
        let slot = key.slot();
        if slot >= self.len {
            self.grow(slot);
        }
        self.values[slot] = value.pack() + 1;
    }

    /// Tells whether the key had a value.
    #[inline(always)]
    pub fn remove(&mut self, key: K) -> bool {
        let slot = key.slot();
        let was_there = slot < self.len && self.values[slot] != 0;
        if was_there {
            self.values[slot] = 0;
        }
        was_there
    }

    #[cold]
    fn grow(&mut self, slot: usize) {
        let mut grown = Self::with_capacity((2 * slot).max(128));
        grown.values[..self.len].copy_from_slice(&self.values);
        *self = grown;
    }
}
