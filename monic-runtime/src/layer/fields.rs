//! Finds a variant's fields: in the event, or else in the nearest span around it.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use tracing::Event;
use tracing::field::Visit;
use tracing_subscriber::registry::{LookupSpan, SpanRef};

use super::Traced;
use super::value::{FromValue, Reader, Value};

/// Why something that matches a variant is no step.
pub enum Unreadable {
    /// Neither it nor a span around it has this field.
    Missing(&'static str),
    /// The field does not fit its type.
    Mistyped {
        /// Its name.
        field: &'static str,
        /// What was recorded.
        value: Value,
        /// The type's name.
        expected: &'static str,
    },
    /// A proposition or a field's `fmt` panicked.
    Panicked,
    /// A proposition or the clock emitted it.
    InsideStep,
}

impl fmt::Display for Unreadable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing(field) => {
                write!(f, "neither it nor a span around it has a value for the field `{field}`")
            }
            Self::Mistyped { field, value, expected } => {
                write!(f, "its field `{field}` is {value:?}, which is no `{expected}`")
            }
            Self::Panicked => f.write_str("a proposition, or the formatting of a field, panicked"),
            Self::InsideStep => f.write_str("a proposition or a clock emitted it during a step"),
        }
    }
}

/// Where the fields of one step come from.
pub struct Fields<'a> {
    /// `None` if the step is a span's.
    pub(super) event: Option<&'a Event<'a>>,
    pub(super) in_spans: &'a dyn Fn(&str) -> Option<Value>,
}

impl Fields<'_> {
    /// The field `name`, as a `T`.
    #[inline]
    pub fn get<T: FromValue>(&self, name: &'static str) -> Result<T, Unreadable> {
        let own = self.event.and_then(|event| of_event(event, name));
        let Some(value) = own.or_else(|| (self.in_spans)(name)) else {
            return T::ABSENT.ok_or(Unreadable::Missing(name));
        };
        T::read(value).map_err(|value| Unreadable::Mistyped {
            field: name,
            value,
            expected: T::NAME,
        })
    }
}

#[inline]
pub(super) fn of_event(event: &Event, name: &str) -> Option<Value> {
    let mut found = None;
    let wanted = |recorded: &str| is_named(recorded, name);
    event.record(&mut Reader { wanted, take: |_, value| found = Some(value) });
    found
}

/// Whether the `recorded` name is that of a Rust field, which has `_` where `tracing` may have `.`.
#[inline(always)]
fn is_named(recorded: &str, name: &str) -> bool {
    let recorded = recorded.strip_prefix("r#").unwrap_or(recorded);
    let is_alike = |(theirs, ours)| theirs == ours || (theirs == b'.' && ours == b'_');
    recorded.len() == name.len() && recorded.bytes().zip(name.bytes()).all(is_alike)
}

/// Those of a span's fields that some variant of `M` has. It is an extension of the span.
struct Remembered<M>(Vec<(&'static str, Value)>, PhantomData<fn() -> M>);

/// Keeps with `span` the fields that `record` visits.
pub(super) fn remember<'a, M: Traced>(
    span: &SpanRef<'a, impl LookupSpan<'a>>,
    record: impl FnOnce(&mut dyn Visit),
) {
    // A field's `fmt` may log, so it runs before the span is locked.
    let mut values = Vec::new();
    let wanted = |recorded: &str| M::FIELDS.iter().any(|name| is_named(recorded, name));
    record(&mut Reader { wanted, take: |name, value| values.push((name, value)) });
    if values.is_empty() {
        return;
    }
    let mut extensions = span.extensions_mut();
    let Some(Remembered(known, _)) = extensions.get_mut::<Remembered<M>>() else {
        return extensions.insert(Remembered::<M>(values, PhantomData));
    };
    known.retain(|(name, _)| values.iter().all(|(newer, _)| newer != name));
    known.append(&mut values);
}

/// The field `name` of `span`, or of the nearest span around it that has one.
pub(super) fn of_spans<'a, M: Traced>(
    span: &SpanRef<'a, impl LookupSpan<'a>>,
    name: &str,
) -> Option<Value> {
    let own = |span: &SpanRef<'a, _>| {
        let extensions = span.extensions();
        let Remembered(known, _) = extensions.get::<Remembered<M>>()?;
        let (_, value) = known.iter().find(|(recorded, _)| is_named(recorded, name))?;
        Some(value.clone())
    };
    own(span).or_else(|| span.parent()?.scope().find_map(|outer| own(&outer)))
}
