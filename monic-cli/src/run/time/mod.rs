//! `--time-column`: the time of each step, in nanoseconds since the first.

mod amount;
mod date;

use jiff::civil::Date;
use monic_automata::{Diagnostic, shorten};
use monic_runtime::__private::registers::LAST_INSTANT;

use super::complaint::{Complaint, Expected};
use super::number::Mark;
use super::record::{FieldId, Record, Value};
use super::remarks::Tally;
use crate::args::{DateOrder, TimeUnit};
use crate::text;
use date::{Calendar, Day, Stamp, Unreadable, Zone};

/// A time as a log gives it, from whatever zero that has.
type Nanoseconds = i128;

const SECOND: Nanoseconds = 1_000_000_000;
const DAY: Nanoseconds = 86_400 * SECOND;

/// What a time is counted from. Only times on one scale can be compared.
#[derive(Clone, PartialEq, Eq)]
enum Scale {
    Number,
    Date(Zone),
    Yearless(Zone),
    TimeOfDay(Zone),
}

impl Scale {
    fn describe(&self) -> String {
        let (what, zone) = match self {
            Self::Number => return "a number".to_owned(),
            Self::Date(zone) => ("a date", zone),
            Self::Yearless(zone) => ("a day of some year", zone),
            Self::TimeOfDay(zone) => ("a time of day", zone),
        };
        match zone {
            Zone::Unstated => format!("{what} without a time zone"),
            Zone::Offset => format!("{what} with an offset from UTC"),
            Zone::Named(name) => format!("{what} in `{name}`"),
        }
    }
}

/// The first time of a log.
struct Origin {
    line: u64,
    scale: Scale,
    time: Nanoseconds,
}

pub struct Clock {
    column: FieldId,
    mark: Mark,
    unit: Option<TimeUnit>,
    calendar: Calendar,
    origin: Option<Origin>,
    cycle: Cycle,
    now: u64,
    /// The lines whose time is before an earlier line's.
    pub backwards: Tally,
    /// The unit that the first number seems to have, if none was given and it is not seconds.
    pub likely_unit: Option<TimeUnit>,
    /// Whether every time so far was an integer that nothing gives a unit.
    has_only_bare_integers: bool,
}

impl Clock {
    pub fn new(
        column: FieldId,
        mark: Mark,
        unit: Option<TimeUnit>,
        order: Option<DateOrder>,
    ) -> Self {
        Self {
            column,
            mark,
            unit,
            calendar: Calendar::new(order),
            origin: None,
            cycle: Cycle::default(),
            now: 0,
            backwards: Tally::default(),
            likely_unit: None,
            has_only_bare_integers: unit.is_none(),
        }
    }

    /// Whether the times, as they were read, could not tell spans of so many nanoseconds apart.
    pub fn is_too_coarse_for(&self, span: u64) -> bool {
        self.has_only_bare_integers && (1..SECOND).contains(&span.into())
    }

    /// The time of a record. One that goes back stands still.
    pub fn read(&mut self, record: Record) -> Result<u64, Complaint> {
        let value = record.get(self.column);
        let value = Value { text: text::trim(value.text), ..value };
        let (scale, time) = self.parse(value)?;
        self.has_only_bare_integers &= value.text.bytes().all(|byte| byte.is_ascii_digit());
        let origin = self.origin.get_or_insert_with(|| Origin {
            line: record.number,
            scale: scale.clone(),
            time,
        });
        if scale != origin.scale {
            return Err(incomparable(value.text, &scale, origin));
        }
        let elapsed = time - origin.time;
        if elapsed < self.now.into() {
            self.backwards.add(record.number);
            return Ok(self.now);
        }
        let Ok(now @ ..=LAST_INSTANT) = u64::try_from(elapsed) else {
            return Err(too_late(value.text, origin));
        };
        self.now = now;
        Ok(now)
    }

    fn parse(&mut self, value: Value) -> Result<(Scale, Nanoseconds), Complaint> {
        let unit = self.unit.unwrap_or(TimeUnit::S);
        if let Some(time) = amount::read(self.column, value, &mut self.mark, unit)? {
            if self.origin.is_none() && self.unit.is_none() {
                self.likely_unit = amount::likely_unit(time);
            }
            return Ok((Scale::Number, time));
        }
        let Stamp { day, time, zone } = match self.calendar.read(value.text) {
            Ok(stamp) => stamp,
            Err(Unreadable::NoDate) => return Err(Complaint::Value(self.column, Expected::Time)),
            Err(Unreadable::Ambiguous(dates)) => return Err(ambiguous(value.text, dates)),
            Err(Unreadable::OutOfOrder) => return Err(out_of_order(value.text)),
        };
        Ok(match day {
            Day::Whole(date) => {
                (Scale::Date(zone), date.duration_since(Date::ZERO).as_nanos() + time)
            }
            Day::OfLeapYear(date) => (Scale::Yearless(zone), self.cycle.in_year(date, time)),
            Day::Unstated => (Scale::TimeOfDay(zone), self.cycle.place(time, DAY)),
        })
    }
}

/// Counts the days or the years that a log's times leave out.
#[derive(Default)]
struct Cycle {
    start: Nanoseconds,
    /// Within the current day or year.
    latest: Nanoseconds,
    /// Whether the current year has had a 29 February.
    has_leap_day: bool,
}

impl Cycle {
    /// A time that is more than half a `period` back begins the next one.
    fn place(&mut self, time: Nanoseconds, period: Nanoseconds) -> Nanoseconds {
        let is_straggler = self.start > 0 && time - self.latest > period - period / 1_000;
        if is_straggler {
            return self.start - period + time;
        }
        if self.latest - time > period / 2 {
            *self = Self { start: self.start + period, latest: time, has_leap_day: false };
        }
        self.latest = self.latest.max(time);
        self.start + time
    }

    fn in_year(&mut self, date: Date, time: Nanoseconds) -> Nanoseconds {
        let is_leap_day = date.month() == 2 && date.day() == 29;
        let year = (365 + Nanoseconds::from(self.has_leap_day)) * DAY;
        let in_leap_year = Nanoseconds::from(date.day_of_year()) * DAY + time;
        let begins_year = self.latest - in_leap_year > year / 2;
        let skips_leap_day = date.month() > 2 && (begins_year || !self.has_leap_day);
        let placed = self.place(in_leap_year - Nanoseconds::from(skips_leap_day) * DAY, year);
        self.has_leap_day |= is_leap_day;
        placed
    }
}

#[cold]
fn incomparable(text: &str, scale: &Scale, origin: &Origin) -> Complaint {
    let message = format!(
        "`{}` is {}, but the time on line {} is {}",
        shorten(text),
        scale.describe(),
        origin.line,
        origin.scale.describe()
    );
    Complaint::Other(Diagnostic::new(message).note("so the time between them is not known"))
}

#[cold]
fn too_late(text: &str, origin: &Origin) -> Complaint {
    let line = origin.line;
    let mut error = Diagnostic::new(format!(
        "`{}` is past the limit of 584 years after the time on line {line}",
        shorten(text)
    ));
    if origin.scale == Scale::Number {
        error = error.help("if the numbers are not seconds, pass `--time-unit`");
    }
    Complaint::Other(error)
}

#[cold]
fn ambiguous(text: &str, dates: [Date; 2]) -> Complaint {
    let [one, other] = dates.map(|date| date.strftime("%-d %B %Y"));
    let error = Diagnostic::new(format!("the date in `{}` is ambiguous", shorten(text)))
        .note(format!("it could be {one} or {other}"))
        .help("say whether the day, the month or the year comes first: `--date-order dmy`, `mdy` or `ymd`");
    // Skipping such lines would leave just the second half of each month.
    Complaint::Fatal(error)
}

#[cold]
fn out_of_order(text: &str) -> Complaint {
    let message =
        format!("`{}` has its day and month in another order than expected", shorten(text));
    Complaint::Other(
        Diagnostic::new(message)
            .note("the order is that of `--date-order`, or else of the lines above"),
    )
}
