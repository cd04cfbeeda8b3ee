//! Drives the runtime's pool with keys from a log's columns.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};

use monic_automata::{Diagnostic, Result};
use monic_runtime::__private::{KeySet, KeyShape, Probe, Role};

use super::cell;
use super::columns::Column;
use super::condition::Row;

/// A value for each `--key` column.
pub type Key = Box<[Box<str>]>;

pub struct TextKeys;

impl KeyShape for TextKeys {
    type Key = Key;

    fn hash_keys(key: &Key, set: KeySet, hasher: &mut impl Hasher) {
        key.iter()
            .enumerate()
            .filter(|(position, _)| set.has(*position))
            .for_each(|(_, value)| value.hash(hasher));
    }

    fn agree(a: &Key, b: &Key, set: KeySet) -> bool {
        (0..a.len()).all(|position| !set.has(position) || a[position] == b[position])
    }
}

/// A row's keys. An empty one is not carried.
pub struct Event<'a> {
    pub values: Vec<Cow<'a, str>>,
    role: Role,
}

impl<'a> Event<'a> {
    pub fn new(
        row: &Row<'a>,
        keys: &[Column],
        role: Role,
        explicit_creation: bool,
    ) -> Result<Self> {
        let values: Vec<_> = keys.iter().map(|&column| cell::text(row.bytes(column))).collect();
        let Some(empty) = values
            .iter()
            .position(|value| value.is_empty())
            .filter(|_| role.creates || !explicit_creation)
        else {
            return Ok(Self { values, role });
        };
        let error =
            Diagnostic::new(format!("the key `{}` has no value", row.columns[keys[empty].0]));
        Err(if explicit_creation {
            error.note("a creation event needs every key")
        } else {
            error.help("name the events that start an object with `--creation`; the others may then leave keys out")
        })
    }

    fn given(&self) -> impl Iterator<Item = (usize, &str)> {
        self.values
            .iter()
            .map(AsRef::as_ref)
            .enumerate()
            .filter(|(_, value): &(_, &str)| !value.is_empty())
    }
}

impl Probe<TextKeys> for Event<'_> {
    fn carried(&self) -> KeySet {
        if self.given().count() == self.values.len() {
            KeySet::ALL
        } else {
            KeySet(self.given().map(|(position, _)| 1 << position).sum())
        }
    }

    fn role(&self) -> Role {
        self.role
    }

    fn hash_carried(&self, hasher: &mut impl Hasher) {
        self.given().for_each(|(_, value)| value.hash(hasher));
    }

    fn reaches(&self, key: &Key) -> bool {
        self.given().all(|(position, value)| *key[position] == *value)
    }

    fn to_key(&self) -> Option<Key> {
        (self.carried() == KeySet::ALL)
            .then(|| self.given().map(|(_, value)| value.into()).collect())
    }
}
