//! What the two kinds of store share.

/// An object's position in its store, until the next insertion or removal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Slot(u32);

impl Slot {
    #[inline(always)]
    pub fn new(index: usize) -> Self {
        Self(u32::try_from(index).expect("a pool has room for at most 2^32 keys"))
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An empty store keeps room for this many objects, so that one coming and going allocates nothing.
pub(super) const SPARE: usize = 8;

/// Whether a store should shrink. That allocates, so it waits for a step that creates.
pub(super) fn is_sparse(objects: usize, room: usize) -> bool {
    (objects + SPARE) * 8 < room
}
