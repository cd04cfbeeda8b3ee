//! The value of a `tracing` field, and the types that it can become.

use alloc::string::{String, ToString};
use core::fmt::{self, Write};

use tracing::field::{Field, Visit};

/// A field's value, as it was recorded.
#[derive(Clone)]
pub enum Value {
    /// Any integer that fits. A larger one is text.
    Integer(i128),
    /// `f32` or `f64`.
    Float(f64),
    /// `bool`.
    Bool(bool),
    /// A string, or what `%` or `?` wrote.
    Text(String),
}

/// Text is quoted, escaped and cut short, so that it cannot pass for a line of a report.
impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LONGEST: usize = 60;
        match self {
            Self::Integer(integer) => integer.fmt(f),
            Self::Float(float) => float.fmt(f),
            Self::Bool(truth) => truth.fmt(f),
            Self::Text(text) => match text.char_indices().nth(LONGEST) {
                Some((end, _)) => write!(f, "{:?}…", &text[..end]),
                None => text.fmt(f),
            },
        }
    }
}

/// A type that a variant's field can have.
#[diagnostic::on_unimplemented(
    message = "a `tracing` field cannot be read as `{Self}`",
    label = "expected an integer, a float, `bool`, `String`, or an `Option` of one",
    note = "a `String` takes any field, also one that is recorded with `%` or `?`"
)]
pub trait FromValue: Sized {
    /// What messages call it.
    const NAME: &'static str;
    /// What stands for a field that is not there, if anything does.
    const ABSENT: Option<Self> = None;

    /// The value as this type, or else itself.
    fn read(value: Value) -> Result<Self, Value>;
}

macro_rules! from_value {
    ($($ty:ty),* => $conversions:tt) => { $(from_value!(@one $ty, $conversions);)* };
    (@one $ty:ty, { $($kind:ident($inner:ident) => $converted:expr),* }) => {
        #[diagnostic::do_not_recommend]
        impl FromValue for $ty {
            const NAME: &'static str = stringify!($ty);

            #[inline]
            fn read(value: Value) -> Result<Self, Value> {
                let converted = match value {
                    $(Value::$kind($inner) => $converted,)*
                    Value::Text(ref text) => text.parse().ok(),
                    _ => None,
                };
                converted.ok_or(value)
            }
        }
    };
}

from_value!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize => {
    Integer(integer) => narrowed(integer)
});
from_value!(f32, f64 => { Float(float) => Some(float as Self), Integer(integer) => Some(integer as Self) });
from_value!(bool => { Bool(truth) => Some(truth) });

#[inline(always)]
fn narrowed<T: TryFrom<i128>>(integer: i128) -> Option<T> {
    T::try_from(integer).ok()
}

#[diagnostic::do_not_recommend]
impl FromValue for String {
    const NAME: &'static str = "String";

    fn read(value: Value) -> Result<Self, Value> {
        Ok(match value {
            Value::Integer(integer) => integer.to_string(),
            Value::Float(float) => float.to_string(),
            Value::Bool(truth) => truth.to_string(),
            Value::Text(text) => text,
        })
    }
}

#[diagnostic::do_not_recommend]
impl<T: FromValue> FromValue for Option<T> {
    const NAME: &'static str = T::NAME;
    const ABSENT: Option<Self> = Some(None);

    fn read(value: Value) -> Result<Self, Value> {
        T::read(value).map(Some)
    }
}

/// Hands the value of each field that is `wanted` to `take`. No other is formatted.
pub(super) struct Reader<Wanted, Take> {
    pub wanted: Wanted,
    pub take: Take,
}

impl<Wanted: Fn(&str) -> bool, Take: FnMut(&'static str, Value)> Reader<Wanted, Take> {
    #[inline(always)]
    fn offer(&mut self, field: &Field, value: impl FnOnce() -> Value) {
        if (self.wanted)(field.name()) {
            (self.take)(field.name(), value());
        }
    }
}

impl<Wanted: Fn(&str) -> bool, Take: FnMut(&'static str, Value)> Visit for Reader<Wanted, Take> {
    fn record_i64(&mut self, field: &Field, integer: i64) {
        self.offer(field, || Value::Integer(integer.into()));
    }

    fn record_u64(&mut self, field: &Field, integer: u64) {
        self.offer(field, || Value::Integer(integer.into()));
    }

    fn record_i128(&mut self, field: &Field, integer: i128) {
        self.offer(field, || Value::Integer(integer));
    }

    fn record_u128(&mut self, field: &Field, integer: u128) {
        let as_text = |_| Value::Text(integer.to_string());
        self.offer(field, || i128::try_from(integer).map_or_else(as_text, Value::Integer));
    }

    fn record_f64(&mut self, field: &Field, float: f64) {
        self.offer(field, || Value::Float(float));
    }

    fn record_bool(&mut self, field: &Field, truth: bool) {
        self.offer(field, || Value::Bool(truth));
    }

    fn record_str(&mut self, field: &Field, text: &str) {
        self.offer(field, || Value::Text(text.into()));
    }

    fn record_debug(&mut self, field: &Field, value: &dyn fmt::Debug) {
        self.offer(field, || {
            let mut text = String::new();
            // `format!` would panic if the value's own `fmt` fails.
            let _ = write!(text, "{value:?}");
            Value::Text(text)
        });
    }
}
