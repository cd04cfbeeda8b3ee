//! Reads one cell as text, a truth value or a number.

use std::borrow::Cow;
use std::cmp::Ordering;

use crate::args::DecimalMark;
use crate::text;

/// Decoded and trimmed. Quotes after a blank, as in `a, "b"`, are still quotes.
pub fn text(bytes: &[u8]) -> Cow<'_, str> {
    fn clean(cell: &str) -> &str {
        let trimmed = text::trim(cell);
        let unquoted = trimmed.strip_prefix('"').and_then(|inner| inner.strip_suffix('"'));
        unquoted.filter(|_| cell.starts_with(' ')).unwrap_or(trimmed)
    }

    match text::decode(bytes) {
        Cow::Borrowed(cell) => Cow::Borrowed(clean(cell)),
        Cow::Owned(cell) => Cow::Owned(clean(&cell).to_owned()),
    }
}

#[inline(always)]
pub fn truth(bytes: &[u8]) -> Option<bool> {
    match bytes {
        // One test for both digits, because which of them comes cannot be predicted.
        [digit] if digit | 1 == b'1' => Some(digit & 1 == 1),
        b"true" => Some(true),
        b"false" => Some(false),
        _ => spelt_truth(&text(bytes)),
    }
}

#[inline(never)]
fn spelt_truth(cell: &str) -> Option<bool> {
    let among = |words: &[&str]| words.iter().any(|word| cell.eq_ignore_ascii_case(word));
    if among(&["1", "true", "yes", "t", "y", "on", "1.0", "1,0"]) {
        Some(true)
    } else {
        among(&["0", "false", "no", "f", "n", "off", "0.0", "0,0"]).then_some(false)
    }
}

/// Whole numbers stay exact, since a float cannot tell large identifiers apart.
#[derive(Clone, Copy)]
pub enum Number {
    Whole(i128),
    /// Never NaN.
    Real(f64),
}

impl Number {
    /// Digits with an optional sign, point and exponent, or `0x` and hexadecimal digits.
    pub fn parse(text: &str) -> Option<Self> {
        let whole = text
            .strip_prefix("0x")
            .map_or_else(|| text.parse(), |digits| i128::from_str_radix(digits, 16));
        whole
            .map(Self::Whole)
            .ok()
            .or_else(|| text.parse().ok().filter(|real: &f64| !real.is_nan()).map(Self::Real))
    }

    /// The nearest float.
    pub fn real(self) -> f64 {
        match self {
            Self::Whole(whole) => whole as f64,
            Self::Real(real) => real,
        }
    }

    pub fn compare(self, other: Self) -> Ordering {
        match (self, other) {
            (Self::Whole(a), Self::Whole(b)) => a.cmp(&b),
            _ => self.real().partial_cmp(&other.real()).unwrap_or(Ordering::Equal),
        }
    }
}

/// How a cell reads as a number.
#[derive(Clone, Copy)]
pub enum Reading {
    One(Number),
    /// Its mark may be a decimal one or may group thousands.
    Either(Number, Number),
}

/// Reads numbers, and learns a log's decimal mark from those that show it.
pub struct Numbers {
    /// The mark that `--decimal` gives, or that the log has shown.
    known: Option<DecimalMark>,
    /// Whether `known` comes from the user.
    fixed: bool,
    /// The mark that goes with the log's delimiter.
    customary: DecimalMark,
}

impl Numbers {
    pub fn new(fixed: Option<DecimalMark>, customary: DecimalMark) -> Self {
        Self { known: fixed, fixed: fixed.is_some(), customary }
    }

    /// The usual cell: up to 15 digits and the expected mark. A float holds that many exactly, and
    /// one division rounds correctly.
    #[inline(always)]
    pub fn read_short(&mut self, bytes: &[u8]) -> Option<f64> {
        const POWERS: [f64; 15] =
            [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];
        let (sign, digits) = bytes.strip_prefix(b"-").map_or((1, bytes), |digits| (-1, digits));
        if !(1..=POWERS.len()).contains(&digits.len()) {
            return None;
        }
        let mark = self.known.unwrap_or(self.customary);
        let (mut value, mut decimals) = (0i64, 0);
        for (at, &byte) in digits.iter().enumerate() {
            match byte {
                b'0'..=b'9' => value = 10 * value + i64::from(byte - b'0'),
                _ if byte == symbol(mark) && decimals == 0 && at + 1 < digits.len() => {
                    decimals = digits.len() - at - 1
                }
                _ => return None,
            }
        }
        if self.known.is_none() && decimals != 0 && decimals != 3 {
            self.known = Some(mark);
        }
        Some((sign * value) as f64 / POWERS[decimals])
    }

    pub fn read(&mut self, bytes: &[u8]) -> Option<Reading> {
        match self.read_short(bytes) {
            Some(real) => Some(Reading::One(Number::Real(real))),
            None => self.read_any(&text(bytes)),
        }
    }

    fn read_any(&mut self, cell: &str) -> Option<Reading> {
        let cell = cell.replace('−', "-");
        let [point, comma] =
            [DecimalMark::Point, DecimalMark::Comma].map(|mark| with_mark(&cell, mark));
        let with = |mark| if mark == DecimalMark::Point { point } else { comma };
        if self.fixed {
            return with(self.known?).map(Reading::One);
        }
        Some(match (point, comma) {
            (Some(a), Some(b)) => match self.known.unwrap_or(self.customary) {
                _ if a.compare(b).is_eq() => Reading::One(a),
                mark if cell.contains(char::from(symbol(mark))) => Reading::One(with(mark)?),
                _ => Reading::Either(a, b),
            },
            _ => {
                self.known =
                    Some(point.map(|_| DecimalMark::Point).or(comma.map(|_| DecimalMark::Comma))?);
                Reading::One(point.or(comma)?)
            }
        })
    }
}

fn symbol(mark: DecimalMark) -> u8 {
    if mark == DecimalMark::Point { b'.' } else { b',' }
}

/// The number, if `mark` is the decimal mark and anything else groups digits in threes.
fn with_mark(cell: &str, mark: DecimalMark) -> Option<Number> {
    let (whole, fraction) = cell
        .split_once(char::from(symbol(mark)))
        .map_or((cell, None), |(whole, fraction)| (whole, Some(fraction)));
    let mut groups = whole.split(['.', ',', ' ', '\u{a0}', '\u{202f}', '\'', '’', '_']);
    let mut plain = groups.next()?.to_owned();
    let leading = plain.trim_start_matches(['-', '+']);
    let can_group = (1..=3).contains(&leading.len()) && !leading.starts_with('0');
    for group in groups {
        if !can_group || group.len() != 3 || !group.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        plain += group;
    }
    Number::parse(&fraction.map_or_else(|| plain.clone(), |fraction| format!("{plain}.{fraction}")))
}

#[cfg(test)]
mod tests {
    use super::DecimalMark::{Comma, Point};
    use super::*;

    /// Every value that `cell` may have, after the `earlier` cells.
    fn values(mut numbers: Numbers, earlier: &[&str], cell: &str) -> Vec<f64> {
        earlier.iter().for_each(|cell| assert!(numbers.read(cell.as_bytes()).is_some()));
        match numbers.read(cell.as_bytes()) {
            None => vec![],
            Some(Reading::One(number)) => vec![number.real()],
            Some(Reading::Either(a, b)) => vec![a.real(), b.real()],
        }
    }

    #[test]
    fn reads_numbers_as_people_write_them() {
        for (cell, value) in [
            ("-12", -12.0),
            (" +3 ", 3.0),
            ("3,5", 3.5),
            ("0,125", 0.125),
            (".5", 0.5),
            ("1e-3", 0.001),
            ("−2", -2.0),
            ("0x1f", 31.0),
            ("1,234.5", 1234.5),
            ("1.234,5", 1234.5),
            ("1 234", 1234.0),
            ("1,234,567", 1_234_567.0),
        ] {
            for earlier in [&[][..], &["0.5"], &["0,5"]] {
                assert_eq!(values(Numbers::new(None, Point), earlier, cell), [value], "{cell}");
            }
        }
        for cell in ["", "-", "NaN", "fast", "1,2,3", "12 km", "1.2.3", "5%"] {
            assert_eq!(values(Numbers::new(None, Point), &["0.5"], cell), [0.0; 0], "{cell}");
        }
    }

    #[test]
    fn a_mark_before_three_digits_needs_the_delimiter_the_log_or_the_user() {
        assert_eq!(values(Numbers::new(None, Point), &[], "1.234"), [1.234]);
        assert_eq!(values(Numbers::new(None, Point), &[], "1,234"), [1234.0, 1.234]);
        assert_eq!(values(Numbers::new(None, Comma), &[], "1,234"), [1.234]);
        assert_eq!(values(Numbers::new(None, Comma), &[], "1.234"), [1.234, 1234.0]);
        assert_eq!(values(Numbers::new(None, Comma), &["2.5"], "1.234"), [1.234]);
        assert_eq!(values(Numbers::new(Some(Point), Comma), &[], "1,234"), [1234.0]);
        assert_eq!(values(Numbers::new(Some(Point), Comma), &[], "1,5"), [0.0; 0]);
    }

    #[test]
    fn large_whole_numbers_compare_exactly() {
        let [a, b] =
            ["9007199254740993", "9007199254740992"].map(|text| Number::parse(text).unwrap());
        assert!(a.compare(b).is_gt());
    }
}
