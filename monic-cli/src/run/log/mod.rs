//! Reads a log, in any of its formats, as records.

mod detect;
mod header;
mod json;
mod logfmt;
mod members;
mod pattern;
mod plain;
mod quotes;
mod row;
mod skim;
mod table;

use std::time::Duration;

use monic_automata::Diagnostic;

pub use detect::format_of;
pub use header::Fit;
pub use pattern::Pattern;

use super::names::Directory;
use super::record::{FieldId, Fields, Record, Slots};
use super::remarks::Tally;
use crate::args::{DecimalMark, TraceFormat};
use crate::lines::{Fault, Lines};
use crate::problem::Problem;
use crate::text;
use members::Members;
use table::Table;

/// The bytes that may be read ahead to find out what a log is like.
pub const LOOK_AHEAD: usize = 1 << 20;
/// How long a pipe is given to deliver them.
pub const PATIENCE: Duration = Duration::from_millis(300);

pub const PATTERN_HINT: &str = "for lines of free text, name their parts with a regular expression, \
     as in `--pattern '^\\S+ (?<level>\\w+)'`";
pub const EVENT_COLUMN_HINT: &str = "if one column names each step's event, pass `--event-column`";

/// What the command line says of a log's form.
pub enum Layout {
    Unknown,
    Format(TraceFormat),
    /// A table whose first row is data.
    Headless {
        columns: Vec<String>,
        format: TraceFormat,
    },
    Pattern(Pattern),
}

/// What a run wants of a log, by which its format and header are recognised.
pub struct Wants<'a> {
    pub fields: &'a Fields,
    /// Whether a list of names could not do.
    pub needs_columns: bool,
    /// Whether bad lines will be skipped, so that the first may be one.
    pub skips_bad_lines: bool,
    pub fit: &'a dyn Fn(&Directory) -> Fit,
}

/// Which names a log's records have.
#[derive(Clone, Copy)]
pub enum Schema<'a> {
    /// The same in each.
    Columns(&'a Directory),
    /// Each record has its own.
    Open,
    /// None: a record lists the names that hold.
    Names,
}

/// What a line turned out to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Entry {
    Record,
    /// A blank line, a comment, or one that the pattern does not match.
    Nothing,
    End,
}

/// Lines that were read, but should not go unmentioned.
#[derive(Default)]
pub struct Oddities {
    pub short_rows: Tally,
    /// Rows with a quoted cell whose further lines could be rows themselves.
    pub folded_rows: Tally,
    pub unmatched: Tally,
}

enum Reader {
    Table(Box<Table>),
    Objects(Members),
    Logfmt(Members),
    Pattern(pattern::Reader),
    /// JSON arrays of names.
    Lists,
    Plain,
}

pub struct Log {
    pub lines: Lines,
    pub slots: Slots,
    pub oddities: Oddities,
    reader: Reader,
    first_line: u64,
}

impl Log {
    /// Reads up to the first record.
    pub fn open(mut lines: Lines, layout: &Layout, wants: &Wants) -> Result<Self, Problem> {
        match choose_reader(&mut lines, layout, wants) {
            Ok(reader) => {
                let slots = Slots::new(wants.fields);
                Ok(Self {
                    first_line: lines.number(),
                    lines,
                    slots,
                    oddities: Oddities::default(),
                    reader,
                })
            }
            Err(fault) => Err(Problem::at(lines.name(), lines.number(), fault.diagnostic())),
        }
    }

    pub fn problem(&self, line: u64, diagnostic: Box<Diagnostic>) -> Problem {
        Problem::at(self.lines.name(), line, diagnostic)
    }

    /// An error on the current line.
    pub fn problem_here(&self, diagnostic: Box<Diagnostic>) -> Problem {
        self.problem(self.lines.number(), diagnostic)
    }

    pub fn schema(&self) -> Schema<'_> {
        match &self.reader {
            Reader::Table(table) => Schema::Columns(table.columns()),
            Reader::Pattern(reader) => Schema::Columns(reader.columns()),
            Reader::Objects(_) | Reader::Logfmt(_) => Schema::Open,
            Reader::Lists | Reader::Plain => Schema::Names,
        }
    }

    /// The line of the header, or else the first that was looked at.
    pub fn first_line(&self) -> u64 {
        match &self.reader {
            Reader::Table(table) => table.header_line(),
            _ => self.first_line,
        }
    }

    /// Whether the log was taken for a table with a header, which it may not be.
    pub fn has_header(&self) -> bool {
        matches!(&self.reader, Reader::Table(table) if table.has_header())
    }

    /// The decimal mark that goes with the log's delimiter.
    pub fn customary_mark(&self) -> DecimalMark {
        match &self.reader {
            Reader::Table(table) if table.uses_semicolons() => DecimalMark::Comma,
            _ => DecimalMark::Point,
        }
    }

    /// Whether the field is a column, or some record so far had it as a key.
    pub fn has_had(&self, field: FieldId) -> bool {
        match &self.reader {
            Reader::Objects(members) | Reader::Logfmt(members) => members.has_had(field),
            _ => true,
        }
    }

    /// Some of the keys that records have had, for "did you mean".
    pub fn keys_seen(&self) -> Vec<String> {
        match &self.reader {
            Reader::Objects(members) | Reader::Logfmt(members) => members.seen.sorted(),
            _ => Vec::new(),
        }
    }

    /// Reads one line, or the several of a row with a quoted line break.
    #[inline(always)]
    pub fn advance(&mut self) -> Result<Entry, Fault> {
        let Self { lines, slots, oddities, reader, .. } = self;
        if !lines.advance()? {
            if let Reader::Table(table) = reader {
                table.check_end().map_err(Fault::Fatal)?;
            }
            return Ok(Entry::End);
        }
        slots.begin();
        match reader {
            Reader::Table(table) => return table.read(lines, slots, oddities),
            Reader::Pattern(reader) => return Ok(reader.read(lines, slots, oddities)),
            _ if is_comment_or_blank(lines.current()) => return Ok(Entry::Nothing),
            Reader::Objects(members) => json::read_object(lines.current(), members, slots)?,
            Reader::Logfmt(members) => logfmt::read(lines.current(), members, slots)?,
            Reader::Lists => json::read_list(lines.current(), slots)?,
            Reader::Plain => plain::read(lines.current(), |name| slots.push_name(name))?,
        }
        Ok(Entry::Record)
    }

    /// After [`Entry::Record`].
    #[inline(always)]
    pub fn record(&self) -> Record<'_> {
        Record { number: self.lines.number(), line: self.lines.current(), slots: &self.slots }
    }
}

#[inline]
fn is_comment_or_blank(line: &str) -> bool {
    matches!(text::trim(line).as_bytes(), [] | [b'#', ..])
}

fn choose_reader(lines: &mut Lines, layout: &Layout, wants: &Wants) -> Result<Reader, Fault> {
    let format = match layout {
        Layout::Pattern(pattern) => return Ok(Reader::Pattern(pattern.reader(wants.fields))),
        Layout::Headless { columns, format } => {
            let header = header::given(lines, columns, *format, wants)?;
            return Ok(Reader::Table(Box::new(Table::new(header, wants.fields))));
        }
        Layout::Format(format) => *format,
        Layout::Unknown => detect::by_content(lines, wants)?,
    };
    Ok(match format {
        TraceFormat::Csv | TraceFormat::Tsv => {
            let header = header::find(lines, format, wants)?;
            Reader::Table(Box::new(Table::new(header, wants.fields)))
        }
        TraceFormat::Jsonl => match detect::first_line(lines, wants)? {
            Some(first) if json::is_list(&first)? => Reader::Lists,
            _ => Reader::Objects(Members::new(wants.fields)),
        },
        TraceFormat::Logfmt => Reader::Logfmt(Members::new(wants.fields)),
        TraceFormat::Text => Reader::Plain,
    })
}
