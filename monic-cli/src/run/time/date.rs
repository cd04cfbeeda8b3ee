//! Dates and times of day, as logs and spreadsheets spell them.

use jiff::civil::{Date, Time};
use jiff::fmt::strtime::BrokenDownTime;
use jiff::fmt::temporal::Pieces;
use jiff::tz::Offset;

use super::{Nanoseconds, SECOND};
use crate::args::DateOrder;

const WEEKDAYS: [&str; 2] = ["%A", "%a"];
/// In these and the other lists, a format that starts another comes after it.
const NAMED_MONTHS: [&str; 8] =
    ["%B %d", "%b %d", "%d %B", "%d %b", "%d/%b", "%d-%b", "%d. %B", "%d. %b"];
const TIMES: [&str; 4] = ["%I:%M:%S%.f %p", "%H:%M:%S%.f", "%I:%M %p", "%H:%M"];
const OFFSETS: [&str; 3] = ["%:z", "%z", "%:::z"];
const LEAP_YEAR: i16 = 2000;

pub struct Stamp {
    pub day: Day,
    /// Since the start of that day, in UTC if the offset is known.
    pub time: Nanoseconds,
    pub zone: Zone,
}

#[derive(Clone, Copy)]
pub enum Day {
    Whole(Date),
    /// It has no year.
    OfLeapYear(Date),
    Unstated,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Zone {
    Unstated,
    Offset,
    /// Such as `CST`, which does not tell an offset.
    Named(String),
}

pub enum Unreadable {
    NoDate,
    Ambiguous([Date; 2]),
    /// It is a date only in an order that has been ruled out.
    OutOfOrder,
}

/// Reads the dates of one column.
pub struct Calendar {
    /// Those that fit every date so far.
    orders: Vec<DateOrder>,
}

impl Calendar {
    const ORDERS: [DateOrder; 3] = [DateOrder::Dmy, DateOrder::Mdy, DateOrder::Ymd];

    pub fn new(order: Option<DateOrder>) -> Self {
        Self { orders: order.map_or(Self::ORDERS.to_vec(), |order| vec![order]) }
    }

    pub fn read(&mut self, text: &str) -> Result<Stamp, Unreadable> {
        let mut text = Cursor(text.trim_matches(['[', ']']));
        let is_iso = matches!(
            text.0.as_bytes(),
            [_, _, _, _, b'-', ..] | [_, _, _, _, _, _, _, _, b'T', ..]
        );
        if is_iso && let Ok(pieces) = Pieces::parse(text.0) {
            let offset = pieces.to_numeric_offset();
            let zone = if offset.is_some() { Zone::Offset } else { Zone::Unstated };
            return Ok(stamp(Day::Whole(pieces.date()), pieces.time(), offset, zone));
        }
        if text.0.starts_with(char::is_alphabetic) {
            text.take(&WEEKDAYS);
            text.skip(&[',', ' ']);
        }
        let day = match text.three_numbers() {
            Some(numbers) => Day::Whole(self.numeric(&numbers)?),
            None => text.named_month().ok_or(Unreadable::NoDate)?,
        };
        text.rest_of_stamp(day).ok_or(Unreadable::NoDate)
    }

    fn numeric(&mut self, numbers: &Numbers) -> Result<Date, Unreadable> {
        if numbers.parts[0].len() == 4 {
            return numbers.date(DateOrder::Ymd).ok_or(Unreadable::NoDate);
        }
        // Where dates have points, the month never comes first.
        let is_open = self.orders.len() == Self::ORDERS.len();
        if is_open && numbers.separator == '.' && numbers.parts[2].len() == 4 {
            return numbers.date(DateOrder::Dmy).ok_or(Unreadable::NoDate);
        }
        let mut dates = self.orders.iter().filter_map(|&order| numbers.date(order));
        let Some(date) = dates.next() else {
            let is_date = Self::ORDERS.iter().any(|&order| numbers.date(order).is_some());
            return Err(if is_date { Unreadable::OutOfOrder } else { Unreadable::NoDate });
        };
        if let Some(other) = dates.find(|&other| other != date) {
            return Err(Unreadable::Ambiguous([date, other]));
        }
        self.orders.retain(|&order| numbers.date(order).is_some());
        Ok(date)
    }
}

fn stamp(day: Day, time: Option<Time>, offset: Option<Offset>, zone: Zone) -> Stamp {
    let local = time.map_or(0, |time| time.duration_since(Time::midnight()).as_nanos());
    let offset = offset.map_or(0, |offset| Nanoseconds::from(offset.seconds()) * SECOND);
    Stamp { day, time: local - offset, zone }
}

/// A date such as `1/5/26`.
struct Numbers<'a> {
    parts: [&'a str; 3],
    separator: char,
}

impl Numbers<'_> {
    fn date(&self, order: DateOrder) -> Option<Date> {
        let [first, second, third] = self.parts;
        let [year, month, day] = match order {
            DateOrder::Dmy => [third, second, first],
            DateOrder::Mdy => [third, first, second],
            DateOrder::Ymd => [first, second, third],
        };
        Date::new(full_year(year)?, month.parse().ok()?, day.parse().ok()?).ok()
    }
}

/// Two digits are a year from 1969 to 2068, as in POSIX.
fn full_year(digits: &str) -> Option<i16> {
    let year = digits.parse().ok()?;
    match digits.len() {
        2 if year < 69 => Some(2000 + year),
        2 => Some(1900 + year),
        4 => Some(year),
        _ => None,
    }
}

/// The text that is still to be read.
#[derive(Clone, Copy)]
struct Cursor<'a>(&'a str);

impl<'a> Cursor<'a> {
    /// Takes what the first fitting format reads.
    fn take(&mut self, formats: &[&str]) -> Option<BrokenDownTime> {
        let parse = |format: &&str| BrokenDownTime::parse_prefix(format, self.0).ok();
        let (parsed, length) = formats.iter().find_map(parse)?;
        self.0 = self.0.get(length..)?;
        Some(parsed)
    }

    fn take_while(&mut self, is_wanted: fn(&char) -> bool) -> &'a str {
        let rest = self.0.trim_start_matches(|character| is_wanted(&character));
        let taken = &self.0[..self.0.len() - rest.len()];
        self.0 = rest;
        taken
    }

    fn skip(&mut self, characters: &[char]) {
        self.0 = self.0.trim_start_matches(characters);
    }

    fn three_numbers(&mut self) -> Option<Numbers<'a>> {
        let mut ahead = *self;
        let mut parts = [ahead.take_while(char::is_ascii_digit), "", ""];
        let separator = ahead.0.chars().next().filter(|next| matches!(next, '/' | '-' | '.'))?;
        for part in &mut parts[1..] {
            ahead.0 = ahead.0.strip_prefix(separator)?;
            *part = ahead.take_while(char::is_ascii_digit);
        }
        *self = ahead;
        Some(Numbers { parts, separator })
    }

    /// Takes a date whose month is a word, if one stands here. `None` if there is no such day.
    fn named_month(&mut self) -> Option<Day> {
        let Some(parsed) = self.take(&NAMED_MONTHS) else { return Some(Day::Unstated) };
        let date = Date::new(LEAP_YEAR, parsed.month()?, parsed.day()?).ok()?;
        self.year_of(Day::OfLeapYear(date))
    }

    /// Takes the year, if the day lacks one and it stands here. `None` if there is no such day.
    fn year_of(&mut self, day: Day) -> Option<Day> {
        let Day::OfLeapYear(date) = day else { return Some(day) };
        let mut ahead = *self;
        ahead.skip(&[',', ' ', '/', '-']);
        let digits = ahead.take_while(char::is_ascii_digit);
        let is_hour = digits.len() <= 2 && ahead.0.starts_with(':');
        if digits.is_empty() || is_hour {
            return Some(day);
        }
        *self = ahead;
        Date::new(full_year(digits)?, date.month(), date.day()).ok().map(Day::Whole)
    }

    /// All that may follow a day: the time, a zone, and a year that comes last.
    fn rest_of_stamp(mut self, day: Day) -> Option<Stamp> {
        self.skip(&[',', ' ', ':', 'T', '_']);
        // A comma may be the decimal mark, and some write a narrow blank before `PM`.
        let plain = self.0.replace(',', ".").replace(['\u{a0}', '\u{202f}'], " ");
        let mut rest = Cursor(&plain);
        let time = match rest.take(&TIMES) {
            Some(parsed) => Some(parsed.to_time().ok()?),
            None if matches!(day, Day::Unstated) => return None,
            None => None,
        };
        let (offset, zone) = rest.zone();
        let day = rest.year_of(day)?;
        rest.0.is_empty().then(|| stamp(day, time, offset, zone))
    }

    /// Such as `Z`, `CET`, `+01:00`, `GMT+0100` or `+0100 CET`.
    fn zone(&mut self) -> (Option<Offset>, Zone) {
        self.skip(&[' ']);
        let name = self.take_while(char::is_ascii_uppercase);
        if self.0.starts_with(['+', '-'])
            && let Some(parsed) = self.take(&OFFSETS)
        {
            self.skip(&[' ']);
            self.take_while(char::is_ascii_uppercase);
            return (parsed.offset(), Zone::Offset);
        }
        let zone = match name {
            "" => Zone::Unstated,
            "Z" | "UTC" | "GMT" => Zone::Offset,
            _ => Zone::Named(name.to_owned()),
        };
        (None, zone)
    }
}
