//! The keys of a record, as the runtime's pool sees them.

use std::cmp::Ordering;
use std::hash::Hasher;

use monic_runtime::__private::{KeySet, KeyShape, Probe, Role};

use super::record::{FieldId, Record};

pub const NO_KEYS: KeySet = KeySet(0);
/// Ends each value. UTF-8 never has this byte.
const END: u8 = 0xff;

/// A value for each `--key` column, in one allocation. An empty one is not carried.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Key(Vec<u8>);

impl Key {
    /// Takes the values of `record`, and tells which it carries.
    #[inline]
    pub fn read(&mut self, record: Record, columns: &[FieldId]) -> KeySet {
        self.0.clear();
        let mut carried = NO_KEYS;
        for (position, &column) in columns.iter().enumerate() {
            let text = record.get(column).text;
            carried.0 |= u32::from(!text.is_empty()) << position;
            self.0.extend_from_slice(text.as_bytes());
            self.0.push(END);
        }
        if carried.0.count_ones() as usize == columns.len() { KeySet::ALL } else { carried }
    }

    fn parts(&self) -> impl Iterator<Item = &[u8]> {
        self.0.split_inclusive(|&byte| byte == END)
    }

    /// By the first value that differs, as text.
    pub fn order(&self, other: &Self) -> Ordering {
        // This puts the end of a value before any byte of a longer one.
        let rank = |byte: &u8| byte.wrapping_add(1);
        self.0.iter().map(rank).cmp(other.0.iter().map(rank))
    }

    pub fn values(&self) -> impl Iterator<Item = &str> {
        self.parts()
            .map(|part| std::str::from_utf8(&part[..part.len() - 1]).expect("it came from text"))
    }

    fn parts_in(&self, set: KeySet) -> impl Iterator<Item = &[u8]> {
        self.parts()
            .enumerate()
            .filter(move |&(position, _)| set.has(position))
            .map(|(_, part)| part)
    }
}

impl KeyShape for Key {
    type Key = Self;

    #[inline]
    fn hash_keys(key: &Self, set: KeySet, hasher: &mut impl Hasher) {
        if set == KeySet::ALL {
            return hasher.write(&key.0);
        }
        if set != NO_KEYS {
            for part in key.parts_in(set) {
                hasher.write(part);
            }
        }
    }

    #[inline]
    fn agree(a: &Self, b: &Self, set: KeySet) -> bool {
        match set {
            KeySet::ALL => a == b,
            NO_KEYS => true,
            _ => a.parts_in(set).eq(b.parts_in(set)),
        }
    }
}

/// Whom a step is for.
pub struct Address {
    pub key: Key,
    pub carried: KeySet,
    pub role: Role,
}

impl Probe<Key> for Address {
    fn carried(&self) -> KeySet {
        self.carried
    }

    fn role(&self) -> Role {
        self.role
    }

    #[inline]
    fn hash_carried(&self, hasher: &mut impl Hasher) {
        Key::hash_keys(&self.key, self.carried, hasher);
    }

    #[inline]
    fn reaches(&self, key: &Key) -> bool {
        Key::agree(&self.key, key, self.carried)
    }

    fn to_key(&self) -> Option<Key> {
        (self.carried == KeySet::ALL).then(|| self.key.clone())
    }
}
