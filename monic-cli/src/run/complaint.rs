//! Why a record makes no step. It becomes a message only if it is shown.

use monic_automata::{Diagnostic, shorten};

use super::arithmetic::Undefined;
use super::log::{Log, Schema};
use super::names;
use super::record::{FieldId, Fields, Type};

/// What a value is read as.
#[derive(Clone, Copy)]
pub enum Expected {
    Truth,
    Number,
    Text,
    Event,
    Time,
    /// Of any event, where objects start by themselves.
    Key,
    CreationKey,
}

/// Why a proposition is neither true nor false in a record.
#[derive(Clone, Copy)]
pub enum Lack {
    Value(FieldId, Expected),
    Result(Undefined),
}

impl Lack {
    /// `label` is what was being computed.
    #[cold]
    pub fn complaint(self, label: &str) -> Complaint {
        let label = shorten(label);
        Complaint::Other(match self {
            Self::Value(field, expected) => return Complaint::Value(field, expected),
            Self::Result(Undefined::DivisionByZero) => {
                Diagnostic::new(format!("division by zero in `{label}`"))
                    .help("rule that out first, as in `n != 0 -> total / n < 5`")
            }
            Self::Result(Undefined::Overflow) => Diagnostic::new(format!("overflow in `{label}`"))
                .note("a result must be an integer of up to 128 bits, or a finite 64-bit float"),
        })
    }
}

pub enum Complaint {
    /// The value is missing, or is something else.
    Value(FieldId, Expected),
    /// Its mark may be a decimal one or may group thousands.
    Ambiguous(FieldId),
    OutOfRange(FieldId),
    Other(Box<Diagnostic>),
    /// The specification was misread, so that no other line could do better.
    Fatal(Box<Diagnostic>),
}

impl Complaint {
    /// `log` is still at the record.
    #[cold]
    pub fn explain(self, log: &Log, fields: &Fields) -> Box<Diagnostic> {
        let must_be = |field, what| {
            let name = fields.name(field);
            let value = log.record().get(field);
            Diagnostic::new(match value.kind {
                Type::Repeated => format!("this record has the key `{name}` twice"),
                Type::Absent => format!("`{name}` has no value, but must be {what}"),
                Type::Null => format!("`{name}` is null, but must be {what}"),
                _ if value.text.is_empty() => format!("`{name}` is empty, but must be {what}"),
                _ => format!("`{name}` is `{}`, but must be {what}", shorten(value.text)),
            })
        };
        let (field, expected) = match self {
            Self::Value(field, expected) => (field, expected),
            Self::Ambiguous(field) => {
                return must_be(field, "unambiguous")
                    .note("its mark may be a decimal one, or may group thousands")
                    .help("say which is the decimal mark: `--decimal point` or `--decimal comma`");
            }
            Self::OutOfRange(field) => {
                return must_be(field, "a number that can be compared exactly").note(
                    "those are the integers of up to 128 bits, and the finite 64-bit floats",
                );
            }
            Self::Other(diagnostic) | Self::Fatal(diagnostic) => return diagnostic,
        };
        let name = fields.name(field);
        let kind = log.record().get(field).kind;
        let error = match expected {
            Expected::Truth => must_be(field, "1/0, true/false or yes/no"),
            Expected::Number => must_be(field, "a number"),
            Expected::Text => must_be(field, "some text"),
            Expected::Time => must_be(field, "a time").note(
                "a time is a number, a time of day, or a date such as `2026-01-05T10:00:00.020Z`",
            ),
            _ if kind == Type::Repeated => must_be(field, "there once"),
            Expected::Event => Diagnostic::new(format!("this step names no event in `{name}`")),
            Expected::Key | Expected::CreationKey => {
                Diagnostic::new(format!("the key `{name}` has no value"))
            }
        };
        if matches!(log.schema(), Schema::Open) && !log.has_had(field) {
            let error = error.note(format!("no line so far has `{name}`"));
            return names::suggest_key(error, name, &log.keys_seen());
        }
        match expected {
            Expected::CreationKey => error.note("a creation event needs every key"),
            Expected::Time => error,
            Expected::Key => error.help(
                "name the events that start an object with `--creation`; the others may then leave keys out",
            ).help("or to go on without such lines, pass `--skip-bad-lines`"),
            Expected::Event => error.help("to go on without such lines, pass `--skip-bad-lines`"),
            _ if kind == Type::Absent => {
                error.help("if the log gives only the values that have changed, pass `--hold`")
            }
            _ if kind == Type::Null => error.help(format!("test for that with `{name} == null`")),
            _ => error,
        }
    }
}
