//! `--hold`: a value that a record lacks is the last one that its object had.

use std::collections::HashMap;

use monic_runtime::RandomState;

use super::key::Key;
use super::last::Last;
use super::log::Log;
use super::record::{FieldId, Fields, Record, Type};

pub struct Held {
    keys: Vec<FieldId>,
    /// The keys, unless an empty one means "every value". They are held across objects.
    held_keys: Vec<FieldId>,
    last_keys: Last,
    others: Vec<FieldId>,
    by_key: HashMap<Key, Last, RandomState>,
    nothing: Last,
    /// Of the current record.
    key: Key,
    /// The fields that the current record lacked.
    lacked: Vec<FieldId>,
}

impl Held {
    pub fn new(fields: &Fields, keys: &[FieldId], held_keys: &[FieldId]) -> Self {
        let nothing = Last::new(fields);
        Self {
            keys: keys.to_vec(),
            held_keys: held_keys.to_vec(),
            last_keys: nothing.clone(),
            others: fields.ids().filter(|field| !keys.contains(field)).collect(),
            by_key: HashMap::default(),
            nothing,
            key: Key::default(),
            lacked: Vec::new(),
        }
    }

    /// Completes the log's current record.
    pub fn fill(&mut self, log: &mut Log) {
        let record = log.record();
        self.lacked
            .extend(self.held_keys.iter().chain(&self.others).filter(|&&field| !record.has(field)));
        self.last_keys.fill(&self.held_keys, log);
        self.key.read(log.record(), &self.keys);
        if let Some(last) = self.by_key.get(&self.key) {
            last.fill(&self.others, log);
        }
    }

    /// Keeps the values of that record, which was a good one.
    pub fn remember(&mut self, record: Record) {
        self.last_keys.remember(&self.held_keys, record);
        if let Some(last) = self.by_key.get_mut(&self.key) {
            return last.remember(&self.others, record);
        }
        let mut last = self.nothing.clone();
        last.remember(&self.others, record);
        self.by_key.insert(self.key.clone(), last);
    }

    pub fn forget(&mut self, key: &Key) {
        self.by_key.remove(key);
    }

    /// Leaves the log's slots as its reader left them, for the next line.
    pub fn take_back(&mut self, log: &mut Log) {
        for field in self.lacked.drain(..) {
            log.slots.set_empty(field, Type::Absent);
        }
    }
}
