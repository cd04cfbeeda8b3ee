//! The bounds of operators: how they are read and written.

use std::fmt;

use super::scanner::{Scanner, Token};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::limits::{MAX_NANOSECONDS, MAX_STEPS, MAX_YEARS};

/// Each unit of time and its nanoseconds, the longest first.
const UNITS: [(&str, u64); 6] = [
    ("h", 3_600_000_000_000),
    ("min", 60_000_000_000),
    ("s", 1_000_000_000),
    ("ms", 1_000_000),
    ("us", 1_000),
    ("ns", 1),
];

/// An inclusive range of steps, repetitions or time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bound {
    pub low: u64,
    /// Not below `low`. Without it, the range has no end.
    pub high: Option<u64>,
    pub unit: Unit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    Steps,
    Nanoseconds,
}

impl Bound {
    /// What an operator without a bound looks at, unless it is a shift.
    pub const ANY: Self = Self::steps(0, None);

    pub const fn steps(low: u64, high: Option<u64>) -> Self {
        Self { low, high, unit: Unit::Steps }
    }

    pub const fn exactly(count: u64) -> Self {
        Self::steps(count, Some(count))
    }

    pub fn is_timed(self) -> bool {
        self.unit == Unit::Nanoseconds
    }

    /// The largest number that it spells.
    pub fn largest(self) -> u64 {
        self.high.unwrap_or(self.low)
    }

    /// When something must come: "within 50ms", "in 20 to 40 steps".
    pub fn in_words(self) -> String {
        let low = self.amount(self.low);
        let largest = self.amount(self.largest());
        let steps = match self.unit {
            Unit::Steps if self.largest() == 1 => " step",
            Unit::Steps => " steps",
            Unit::Nanoseconds => "",
        };
        match self.high {
            None => format!("in {low}{steps} or more"),
            Some(_) if self.low == 0 => format!("within {largest}{steps}"),
            Some(high) if high == self.low => format!("in exactly {low}{steps}"),
            Some(_) => format!("in {low} to {largest}{steps}"),
        }
    }

    fn amount(self, value: u64) -> Amount {
        Amount { value, unit: self.unit }
    }
}

/// As a formula spells a range.
impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let low = self.amount(self.low);
        match self.high {
            Some(high) if self.is_timed() && self.low == 0 => {
                write!(f, "[..{}]", self.amount(high))
            }
            Some(high) => write!(f, "[{low}..{}]", self.amount(high)),
            None => write!(f, "[{low}..]"),
        }
    }
}

/// One end of a range.
#[derive(Clone, Copy)]
struct Amount {
    value: u64,
    unit: Unit,
}

/// Time is written in the longest unit that keeps it whole.
impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let divides = |&(_, length): &(&str, u64)| self.value.is_multiple_of(length);
        match (self.unit, UNITS.into_iter().find(divides)) {
            (Unit::Nanoseconds, _) if self.value == 0 => write!(f, "0s"),
            (Unit::Nanoseconds, Some((name, length))) => write!(f, "{}{name}", self.value / length),
            _ => write!(f, "{}", self.value),
        }
    }
}

impl Scanner<'_> {
    /// Reads the rest of the bound whose `[` is at `start`.
    pub(super) fn bound(&mut self, start: usize) -> Result<Token> {
        self.bound_inside(start).map_err(|error| {
            if !error.helps.is_empty() {
                return error;
            }
            error.help("a bound counts steps, as in `X[3]` or `F[0..5]`, or time, as in `F[..50ms]`; to index a name that is spelt like an operator, write `(X)[i]`")
        })
    }

    fn bound_inside(&mut self, start: usize) -> Result<Token> {
        if self.range_separator().is_some() {
            let high = self.amount()?;
            return range(Amount { value: 0, ..high }, Some(high), self.close_bound(start)?);
        }
        let low = self.amount()?;
        match self.range_separator() {
            None => count(low, self.close_bound(start)?),
            Some(".." | ":" | ",") if self.peek() == Some(']') => {
                range(low, None, self.close_bound(start)?)
            }
            Some(_) => range(low, Some(self.amount()?), self.close_bound(start)?),
        }
    }

    /// Takes the `]`, and gives the place of the whole bound.
    fn close_bound(&mut self, start: usize) -> Result<Span> {
        if self.eat_spaced("]") { Ok(self.since(start)) } else { Err(self.expected("`]`")) }
    }

    fn range_separator(&mut self) -> Option<&'static str> {
        ["..=", "..", ",", ":"].into_iter().find(|separator| self.eat_spaced(separator))
    }

    /// Reads a number of steps, or a number and a unit of time.
    fn amount(&mut self) -> Result<Amount> {
        self.peek();
        let start = self.at;
        let whole = self.digits()?;
        let after_point = self.rest().strip_prefix('.').unwrap_or_default();
        let mut fraction = String::new();
        if after_point.starts_with(|c: char| c.is_ascii_digit()) {
            self.eat(".");
            fraction = self.digits()?;
        }
        let number = self.since(start);
        let Some(unit) = self.unit()? else {
            return steps(&whole, &fraction, number);
        };
        time(&whole, &fraction, unit, self.since(start))
    }

    /// Reads a unit of time, if a word comes next, and gives its nanoseconds.
    fn unit(&mut self) -> Result<Option<u64>> {
        self.peek();
        let start = self.at;
        let word = self.take_while(char::is_alphabetic);
        if word.is_empty() {
            return Ok(None);
        }
        let word = word.replace(['µ', 'μ'], "u");
        match UNITS.into_iter().find(|&(name, _)| name == word) {
            Some((_, length)) => Ok(Some(length)),
            None => Err(Diagnostic::at(self.since(start), "expected `]`, or a unit of time")
                .help("the units are `ns`, `us`, `ms`, `s`, `min` and `h`; a bound without one counts steps")),
        }
    }
}

fn steps(whole: &str, fraction: &str, span: Span) -> Result<Amount> {
    if !fraction.is_empty() {
        return Err(Diagnostic::at(span, "expected a whole number of steps").help(
            "write a range with two dots, as in `[1..5]`, and time with a unit, as in `[..1.5s]`",
        ));
    }
    match whole.parse() {
        Ok(value) if value <= MAX_STEPS => Ok(Amount { value, unit: Unit::Steps }),
        _ => Err(Diagnostic::at(span, format!("this bound is above the limit of {MAX_STEPS}"))
            .help("count coarser steps, or name the event that ends the wait: `!timeout U done`")),
    }
}

fn time(whole: &str, fraction: &str, unit: u64, span: Span) -> Result<Amount> {
    let too_long = || {
        Diagnostic::at(span, format!("this bound is above the limit of {MAX_YEARS} years"))
            .help("leave the range open, as in `[5s..]`, or leave it out")
    };
    let too_fine = || {
        Diagnostic::at(span, "this bound is not a whole number of nanoseconds")
            .help("round it: a monitor's resolution is `1ns`")
    };
    let whole = whole.parse::<u64>().map_err(|_| too_long())?;
    let mut value = u128::from(whole) * u128::from(unit);
    let fraction = fraction.trim_end_matches('0');
    if !fraction.is_empty() {
        let places = u32::try_from(fraction.len()).ok();
        let scale = places.and_then(|places| 10u64.checked_pow(places)).ok_or_else(too_fine)?;
        let part = fraction.parse::<u128>().map_err(|_| too_fine())? * u128::from(unit);
        if !part.is_multiple_of(scale.into()) {
            return Err(too_fine());
        }
        value += part / u128::from(scale);
    }
    match u64::try_from(value) {
        Ok(value) if value <= MAX_NANOSECONDS => Ok(Amount { value, unit: Unit::Nanoseconds }),
        _ => Err(too_long()),
    }
}

fn count(amount: Amount, span: Span) -> Result<Token> {
    if amount.unit == Unit::Steps {
        return Ok(Token::Count(amount.value));
    }
    Err(Diagnostic::at(span, "expected a range of time, since a step hardly ever comes at an exact instant")
        .help(format!("write `F[..{amount}]` for some step within {amount}, or `G[..{amount}]` for all; `O` and `H` look back")))
}

fn range(low: Amount, high: Option<Amount>, span: Span) -> Result<Token> {
    let Some(high) = high else {
        if low.unit == Unit::Nanoseconds && low.value == 0 {
            return Err(Diagnostic::at(span, "this range bounds nothing").help("leave it out"));
        }
        return Ok(Token::Range(Bound { low: low.value, high: None, unit: low.unit }));
    };
    // Zero needs no unit.
    if low.unit != high.unit && (low.value > 0 || low.unit != Unit::Steps) {
        return Err(Diagnostic::at(
            span,
            "one end of this range is time, and the other counts steps",
        )
        .help("give both ends a unit, as in `[1s..5s]`"));
    }
    if high.value < low.value {
        return Err(Diagnostic::at(span, "this range is empty")
            .help(format!("put the smaller number first: `[{high}..{low}]`")));
    }
    Ok(Token::Range(Bound { low: low.value, high: Some(high.value), unit: high.unit }))
}
