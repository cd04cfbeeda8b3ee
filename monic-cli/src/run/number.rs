//! Numbers that compare exactly, and the ways in which a column may spell them.

use std::cmp::Ordering;
use std::fmt;

use crate::args::DecimalMark;

/// Integers stay exact, since a float cannot tell large identifiers apart.
#[derive(Clone, Copy, Debug)]
pub enum Number {
    Integer(i128),
    /// Above `i128::MAX`.
    Huge(u128),
    /// Finite.
    Float(f64),
    /// Only roughly known: an infinity, an integer past 128 bits, or an exponent past a float's.
    /// Such text is usually a hash. Never NaN.
    OutOfRange(f64),
}

/// 2¹²⁷, which a float holds exactly.
const PAST_I128: f64 = i128::MAX as f64;

impl Number {
    /// Digits with an optional sign, point and exponent; or an integer after `0x`, `0o` or `0b`.
    pub fn parse(text: &str) -> Option<Self> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (radix, digits) = match unsigned.as_bytes() {
            [b'0', b'x' | b'X', ..] => (16, &unsigned[2..]),
            [b'0', b'o' | b'O', ..] => (8, &unsigned[2..]),
            [b'0', b'b' | b'B', ..] => (2, &unsigned[2..]),
            _ => (10, unsigned),
        };
        let is_integer = !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix));
        if is_integer && let Ok(size) = u128::from_str_radix(digits, radix) {
            if !text.starts_with('-') {
                return Some(i128::try_from(size).map_or(Self::Huge(size), Self::Integer));
            }
            if let Some(negative) = 0_i128.checked_sub_unsigned(size) {
                return Some(Self::Integer(negative));
            }
        }
        let float: f64 = text.parse().ok()?;
        if float.is_nan() {
            return None;
        }
        if is_integer || float.is_infinite() || float == 0.0 && has_vast_exponent(text) {
            return Some(Self::OutOfRange(float));
        }
        Some(Self::Float(float))
    }

    /// The nearest float. It compares with any [`Short`] as the number does.
    pub fn rounded(self) -> f64 {
        match self {
            Self::Integer(integer) => integer as f64,
            Self::Huge(integer) => integer as f64,
            Self::Float(float) | Self::OutOfRange(float) => float,
        }
    }

    /// `None` if a number that is out of range is too close to the other to tell.
    pub fn compare(self, other: Self) -> Option<Ordering> {
        if let (Self::Integer(a), Self::Integer(b)) = (self, other) {
            return Some(a.cmp(&b));
        }
        // Rounding keeps the order, so only a tie needs a closer look. Beside an integer, a float
        // in a tie is whole.
        let rough = compare_floats(self.rounded(), other.rounded());
        if rough.is_ne() {
            return Some(rough);
        }
        Some(match (self, other) {
            (Self::OutOfRange(_), _) | (_, Self::OutOfRange(_)) => return None,
            (Self::Integer(a), Self::Integer(b)) => a.cmp(&b),
            (Self::Huge(a), Self::Huge(b)) => a.cmp(&b),
            (Self::Integer(_), Self::Huge(_)) => Ordering::Less,
            (Self::Integer(_), Self::Float(b)) if b >= PAST_I128 => Ordering::Less,
            (Self::Integer(a), Self::Float(b)) => a.cmp(&(b as i128)),
            (Self::Huge(_), Self::Float(b)) if b >= 2.0 * PAST_I128 => Ordering::Less,
            (Self::Huge(a), Self::Float(b)) => a.cmp(&(b as u128)),
            (Self::Float(_), Self::Float(_)) => Ordering::Equal,
            (Self::Huge(_) | Self::Float(_), _) => other.compare(self)?.reverse(),
        })
    }
}

/// In JSON's spelling, which reads back as the same number.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(integer) => write!(f, "{integer}"),
            Self::Huge(integer) => write!(f, "{integer}"),
            Self::Float(float) | Self::OutOfRange(float) => write!(f, "{float:?}"),
        }
    }
}

/// Without a branch, since which is greater cannot be predicted.
#[inline(always)]
pub fn compare_floats(a: f64, b: f64) -> Ordering {
    (a > b).cmp(&(a < b))
}

fn has_vast_exponent(text: &str) -> bool {
    let Some((_, exponent)) = text.split_once(['e', 'E']) else { return false };
    exponent.trim_start_matches(['-', '+', '0']).len() >= 3
}

/// A number of up to 15 digits. A float holds that many exactly, and one division rounds correctly.
#[derive(Clone, Copy)]
pub struct Short {
    digits: i64,
    decimals: usize,
}

impl Short {
    const POWERS: [f64; 15] =
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];

    #[inline(always)]
    pub fn float(self) -> f64 {
        self.digits as f64 / Self::POWERS[self.decimals]
    }

    fn number(self) -> Number {
        if self.decimals == 0 {
            Number::Integer(self.digits.into())
        } else {
            Number::Float(self.float())
        }
    }
}

/// How a cell reads as a number.
#[derive(Clone, Copy)]
pub enum Reading {
    One(Number),
    /// Its mark may be a decimal one or may group thousands.
    Either {
        by_point: Number,
        by_comma: Number,
    },
}

impl Reading {
    pub fn by(self, mark: DecimalMark) -> Number {
        match (self, mark) {
            (Self::One(number), _)
            | (Self::Either { by_point: number, .. }, DecimalMark::Point)
            | (Self::Either { by_comma: number, .. }, DecimalMark::Comma) => number,
        }
    }
}

/// One column's decimal mark, and how it is known.
#[derive(Clone, Copy)]
pub enum Mark {
    /// By `--decimal`.
    Given(DecimalMark),
    /// By the latest cell that can be read in one way only, or before that by the log's delimiter.
    Presumed(DecimalMark),
}

/// What may stand between groups of three digits.
const GROUPING: [char; 8] = ['.', ',', ' ', '\u{a0}', '\u{202f}', '\'', '’', '_'];

impl Mark {
    pub const JSON: Self = Self::Given(DecimalMark::Point);

    fn expected(self) -> DecimalMark {
        let (Self::Given(mark) | Self::Presumed(mark)) = self;
        mark
    }

    /// Reads a cell, and learns from it if it shows the mark.
    #[inline(always)]
    pub fn read(&mut self, cell: &str) -> Option<Reading> {
        // Most text is seen at once to be no number.
        match cell.as_bytes() {
            [b'i' | b'I', b'n' | b'N', ..] => self.read_any(cell),
            [] | [b'a'..=b'z' | b'A'..=b'Z', ..] => None,
            _ => self.read_any(cell),
        }
    }

    fn read_any(&mut self, cell: &str) -> Option<Reading> {
        if let Some(short) = self.read_short(cell.as_bytes()) {
            return Some(Reading::One(short.number()));
        }
        if cell.contains('−') {
            return self.read(&cell.replace('−', "-"));
        }
        if !cell.contains(GROUPING) {
            return Number::parse(cell).map(Reading::One);
        }
        if let Self::Given(mark) = *self {
            return with_mark(cell, mark).map(Reading::One);
        }
        let (mark, number) =
            match (with_mark(cell, DecimalMark::Point), with_mark(cell, DecimalMark::Comma)) {
                (None, None) => return None,
                (Some(number), None) => (DecimalMark::Point, number),
                (None, Some(number)) => (DecimalMark::Comma, number),
                (Some(by_point), Some(by_comma)) => {
                    let either = Reading::Either { by_point, by_comma };
                    let is_clear = cell.contains(symbol(self.expected()))
                        || by_point.compare(by_comma) == Some(Ordering::Equal);
                    return Some(if is_clear {
                        Reading::One(either.by(self.expected()))
                    } else {
                        either
                    });
                }
            };
        *self = Self::Presumed(mark);
        Some(Reading::One(number))
    }

    /// The usual cell: few digits, and the expected mark.
    #[inline(always)]
    pub fn read_short(self, cell: &[u8]) -> Option<Short> {
        let (sign, digits) = match cell {
            [b'-', digits @ ..] => (-1, digits),
            digits => (1, digits),
        };
        if !(1..=Short::POWERS.len()).contains(&digits.len()) {
            return None;
        }
        let mark = symbol(self.expected());
        let mut size = 0_i64;
        let mut decimals = 0;
        for (at, &byte) in digits.iter().enumerate() {
            if byte.is_ascii_digit() {
                size = 10 * size + i64::from(byte - b'0');
            } else if char::from(byte) == mark && decimals == 0 && at + 1 < digits.len() {
                decimals = digits.len() - at - 1;
            } else {
                return None;
            }
        }
        Some(Short { digits: sign * size, decimals })
    }
}

#[inline(always)]
fn symbol(mark: DecimalMark) -> char {
    match mark {
        DecimalMark::Point => '.',
        DecimalMark::Comma => ',',
    }
}

/// The number, if `mark` is the decimal mark and anything else groups digits in threes.
fn with_mark(cell: &str, mark: DecimalMark) -> Option<Number> {
    let (whole, fraction) = match cell.split_once(symbol(mark)) {
        Some((whole, fraction)) => (whole, Some(fraction)),
        None => (cell, None),
    };
    let mut groups = whole.split(GROUPING);
    let leading = groups.next()?.trim_start_matches(['-', '+']);
    let can_group = (1..=3).contains(&leading.len()) && !leading.starts_with('0');
    for group in groups {
        if !can_group || group.len() != 3 || !group.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
    }
    if mark == DecimalMark::Point && !whole.contains(GROUPING) {
        return Number::parse(cell);
    }
    let mut plain = whole.replace(GROUPING, "");
    if let Some(fraction) = fraction {
        plain.push('.');
        plain.push_str(fraction);
    }
    Number::parse(&plain)
}

#[cfg(test)]
mod tests {
    use super::DecimalMark::{Comma, Point};
    use super::Mark::{Given, Presumed};
    use super::*;

    /// Every value that `cell` may have, after the `earlier` cells.
    fn values(mut mark: Mark, earlier: &[&str], cell: &str) -> Vec<f64> {
        for cell in earlier {
            assert!(mark.read(cell).is_some());
        }
        match mark.read(cell) {
            None => vec![],
            Some(Reading::One(number)) => vec![number.rounded()],
            Some(Reading::Either { by_point, by_comma }) => {
                vec![by_point.rounded(), by_comma.rounded()]
            }
        }
    }

    #[test]
    fn reads_numbers_as_people_write_them() {
        for (cell, value) in [
            ("-12", -12.0),
            ("+3", 3.0),
            ("3,5", 3.5),
            ("0,125", 0.125),
            (".5", 0.5),
            ("1e-3", 0.001),
            ("−2", -2.0),
            ("0x1f", 31.0),
            ("-0X10", -16.0),
            ("0o17", 15.0),
            ("0b11", 3.0),
            ("1,234.5", 1234.5),
            ("1.234,5", 1234.5),
            ("1 234", 1234.0),
            ("1,234,567", 1_234_567.0),
        ] {
            for earlier in [&[][..], &["0.5"], &["0,5"]] {
                assert_eq!(values(Presumed(Point), earlier, cell), [value], "{cell}");
            }
        }
        for cell in ["", "-", "NaN", "fast", "1,2,3", "12 km", "1.2.3", "5%", "0x-1", "0x", "--1"] {
            assert_eq!(values(Presumed(Point), &["0.5"], cell), [0.0; 0], "{cell}");
        }
    }

    #[test]
    fn a_mark_before_three_digits_needs_the_delimiter_the_column_or_the_user() {
        assert_eq!(values(Presumed(Point), &[], "1.234"), [1.234]);
        assert_eq!(values(Presumed(Point), &[], "1,234"), [1234.0, 1.234]);
        assert_eq!(values(Presumed(Comma), &[], "1,234"), [1.234]);
        assert_eq!(values(Presumed(Comma), &[], "1.234"), [1.234, 1234.0]);
        assert_eq!(values(Presumed(Comma), &["2.5"], "1.234"), [1.234]);
        assert_eq!(values(Given(Point), &[], "1,234"), [1234.0]);
        assert_eq!(values(Given(Point), &[], "1,5"), [0.0; 0]);
    }

    #[test]
    fn integers_compare_exactly_with_each_other_and_with_floats() {
        let ascending = [
            "-1e39",
            "-170141183460469231731687303715884105728",
            "-170141183460469231731687303715884105727",
            "-9007199254740993",
            "-9007199254740992.0",
            "-0.5",
            "0",
            "2147483648",
            "2147483648.5",
            "9007199254740992",
            "9007199254740993",
            "1e18",
            "1000000000000000001",
            "170141183460469231731687303715884105727",
            "1.7014118346046923e38",
            "170141183460469231731687303715884105729",
            "340282366920938463463374607431768211454",
            "0xffffffffffffffffffffffffffffffff",
            "3.402823669209385e38",
            "1e300",
        ]
        .map(|text| Number::parse(text).unwrap());
        for (i, a) in ascending.iter().enumerate() {
            for (j, b) in ascending.iter().enumerate() {
                assert_eq!(a.compare(*b), Some(i.cmp(&j)), "{a:?} {b:?}");
            }
        }
    }

    #[test]
    fn numbers_out_of_range_are_never_called_equal() {
        let long = "1234567890".repeat(4);
        for (a, b) in [("1e40312", "7e99812"), ("0e1234", "0e5678"), (&long, &long)] {
            assert_eq!(Number::parse(a).unwrap().compare(Number::parse(b).unwrap()), None);
        }
    }
}
