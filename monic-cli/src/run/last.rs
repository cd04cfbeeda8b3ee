//! Values that outlast their record.

use super::log::Log;
use super::record::{FieldId, Fields, PerField, Record, Type, Value};

/// The last value of each field.
#[derive(Clone)]
pub struct Last(PerField<(Type, String)>);

impl Last {
    pub fn new(fields: &Fields) -> Self {
        Self(fields.each((Type::Absent, String::new())))
    }

    pub fn get(&self, field: FieldId) -> Value<'_> {
        let (kind, text) = &self.0[field];
        Value { kind: *kind, text }
    }

    /// Gives the log's current record those of `fields` that it lacks.
    pub fn fill(&self, fields: &[FieldId], log: &mut Log) {
        for &field in fields {
            if !log.record().has(field) {
                log.slots.set(field, self.get(field), "");
            }
        }
    }

    pub fn remember(&mut self, fields: &[FieldId], record: Record) {
        for &field in fields {
            let value = record.get(field);
            let (kind, text) = &mut self.0[field];
            *kind = value.kind;
            value.text.clone_into(text);
        }
    }
}
