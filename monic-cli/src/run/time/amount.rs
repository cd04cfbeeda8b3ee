//! Times that are numbers. They are read exactly, since a deadline can hang on the last digit.

use std::ops::Range;

use super::{DAY, Nanoseconds, SECOND};
use crate::args::TimeUnit;
use crate::run::complaint::Complaint;
use crate::run::number::{Mark, Number, Reading};
use crate::run::record::{FieldId, Value};

/// A suffix that ends another comes after it.
const SUFFIXES: [(&str, TimeUnit); 8] = [
    ("ns", TimeUnit::Ns),
    ("us", TimeUnit::Us),
    ("µs", TimeUnit::Us),
    ("μs", TimeUnit::Us),
    ("ms", TimeUnit::Ms),
    ("s", TimeUnit::S),
    ("min", TimeUnit::Min),
    ("h", TimeUnit::H),
];
/// More decimals than these make no nanosecond in any unit.
const MAX_DECIMALS: usize = 18;
/// Far past any time, and yet differences do not overflow.
const MAX_SIZE: u128 = 1 << 120;

fn size(unit: TimeUnit) -> Nanoseconds {
    match unit {
        TimeUnit::Ns => 1,
        TimeUnit::Us => 1_000,
        TimeUnit::Ms => 1_000_000,
        TimeUnit::S => SECOND,
        TimeUnit::Min => 60 * SECOND,
        TimeUnit::H => 3_600 * SECOND,
        TimeUnit::D => DAY,
    }
}

/// `None` if the value is no number, with a unit of its own or without.
pub fn read(
    column: FieldId,
    mut value: Value,
    mark: &mut Mark,
    mut unit: TimeUnit,
) -> Result<Option<Nanoseconds>, Complaint> {
    if value.text.contains(':') {
        return Ok(None);
    }
    if let Some((suffix, own)) = SUFFIXES.iter().find(|(suffix, _)| value.text.ends_with(suffix)) {
        value.text = value.text[..value.text.len() - suffix.len()].trim_end();
        unit = *own;
    }
    let time = match value.number(mark) {
        None => return Ok(None),
        Some(Reading::Either { .. }) => return Err(Complaint::Ambiguous(column)),
        Some(Reading::One(Number::Integer(count))) => count.checked_mul(size(unit)),
        // The float has lost digits that the text has. Its own text has no exponent and no groups.
        Some(Reading::One(Number::Float(float))) => {
            decimal(value.text, unit).or_else(|| decimal(&float.to_string(), unit))
        }
        Some(Reading::One(Number::Huge(_) | Number::OutOfRange(_))) => None,
    };
    match time {
        Some(time) if time.unsigned_abs() < MAX_SIZE => Ok(Some(time)),
        _ => Err(Complaint::OutOfRange(column)),
    }
}

/// Digits with a sign and a decimal mark, to the nearest nanosecond.
fn decimal(text: &str, unit: TimeUnit) -> Option<Nanoseconds> {
    let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, "0"));
    if !fraction.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let fraction = &fraction[..fraction.len().min(MAX_DECIMALS)];
    let scale = Nanoseconds::pow(10, fraction.len() as u32);
    let part = (fraction.parse::<Nanoseconds>().ok()? * size(unit) + scale / 2) / scale;
    let part = if whole.starts_with('-') { -part } else { part };
    whole.parse::<Nanoseconds>().ok()?.checked_mul(size(unit))?.checked_add(part)
}

/// For a number that was read as seconds: another unit in which it is a date of these decades.
pub fn likely_unit(time: Nanoseconds) -> Option<TimeUnit> {
    /// From 2001 to 2096, as Unix and as spreadsheets count.
    const UNIX_SECONDS: Range<Nanoseconds> = 1_000_000_000..4_000_000_000;
    const SHEET_DAYS: Range<Nanoseconds> = 36_892..71_590;
    let number = time / SECOND;
    // A clock has no tenths of a microsecond, but a share of a day has.
    if SHEET_DAYS.contains(&number) && time % 1_000 != 0 {
        return Some(TimeUnit::D);
    }
    let fits = |unit: &TimeUnit| UNIX_SECONDS.contains(&(number / (SECOND / size(*unit))));
    [TimeUnit::Ms, TimeUnit::Us, TimeUnit::Ns].into_iter().find(fits)
}
