//! Reads a log, in any of its formats, as rows of cells.

mod json;
mod plain;
mod table;

use std::io::{BufRead, BufReader};
use std::path::Path;

use clap::ValueEnum;
use csv::ByteRecord;
use monic_automata::{Diagnostic, Result};

use crate::args::TraceFormat;
use crate::text::{self, Lines};

/// What the cells of a row are.
pub enum Shape {
    /// One for each of these columns.
    Columns(Vec<String>),
    /// The names that hold in the step.
    Names,
}

/// Judges a possible header: whether it has the wanted columns.
pub type Suffices<'a> = &'a dyn Fn(&[String]) -> bool;

/// An input by lines, counted.
pub struct LineReader {
    reader: BufReader<Lines>,
    name: String,
    pub number: u64,
    /// The current line, with its end.
    bytes: Vec<u8>,
    /// Whether the next call gives the current line again.
    repeat: bool,
}

impl LineReader {
    pub fn new(lines: Lines, name: &str) -> Self {
        Self {
            reader: BufReader::with_capacity(1 << 16, lines),
            name: name.to_owned(),
            number: 0,
            bytes: Vec::new(),
            repeat: false,
        }
    }

    /// The next line that is neither blank nor a `#` comment, trimmed.
    fn next(&mut self) -> Result<Option<String>> {
        while self.advance()? {
            let line = text::decode(&self.bytes);
            let line = text::trim(&line);
            if !line.is_empty() && !line.starts_with('#') {
                return Ok(Some(line.to_owned()));
            }
        }
        Ok(None)
    }

    fn advance(&mut self) -> Result<bool> {
        if !std::mem::take(&mut self.repeat) {
            self.bytes.clear();
            let length = self
                .reader
                .read_until(b'\n', &mut self.bytes)
                .map_err(|error| text::unreadable(&self.name, &error))?;
            self.number += u64::from(length > 0);
        }
        Ok(!self.bytes.is_empty())
    }
}

pub enum Log {
    Table(Box<table::Table>),
    Json(LineReader, json::Objects),
    Plain(LineReader),
}

/// The format that a file's name promises. `.txt` and `.log` promise nothing.
pub fn format_of(path: &Path) -> Option<TraceFormat> {
    TraceFormat::from_str(path.extension()?.to_str()?, true)
        .ok()
        .filter(|&format| format != TraceFormat::Text)
}

/// The start of a log, from which its format and header are found.
pub struct Opening<'a> {
    pub format: Option<TraceFormat>,
    /// Columns that a JSON object may lack.
    pub optional: &'a [String],
    pub suffices: Suffices<'a>,
}

impl Log {
    /// An error comes with its line.
    pub fn open(
        mut lines: LineReader,
        opening: &Opening,
    ) -> std::result::Result<(Self, Shape), (Box<Diagnostic>, u64)> {
        let format = match opening.format {
            Some(format) => format,
            None => guess(&mut lines, opening).map_err(|error| (error, lines.number))?,
        };
        let start = match format {
            TraceFormat::Csv | TraceFormat::Tsv => {
                let (table, columns) = table::Table::open(lines, format, opening.suffices)?;
                return Ok((Self::Table(Box::new(table)), Shape::Columns(columns)));
            }
            TraceFormat::Jsonl => json::Objects::open(&mut lines, opening.optional),
            TraceFormat::Text => return Ok((Self::Plain(lines), Shape::Names)),
        };
        let (objects, shape) = start.map_err(|error| (error, lines.number))?;
        Ok((Self::Json(lines, objects), shape))
    }

    /// Reads the next step, if there is one.
    #[inline(always)]
    pub fn read(&mut self, row: &mut ByteRecord) -> Result<bool> {
        match self {
            Self::Table(table) => table.read(row),
            Self::Json(lines, objects) => {
                Ok(lines.next()?.map(|line| objects.read(&line, row)).transpose()?.is_some())
            }
            Self::Plain(lines) => {
                Ok(lines.next()?.map(|line| plain::read(&line, row)).transpose()?.is_some())
            }
        }
    }

    /// The line on which `row`, the latest, starts.
    pub fn line(&self, row: &ByteRecord) -> u64 {
        match self {
            Self::Table(table) => table.line(row),
            Self::Json(lines, _) | Self::Plain(lines) => lines.number,
        }
    }

    pub fn uses_semicolons(&self) -> bool {
        matches!(self, Self::Table(table) if table.delimiter == b';')
    }
}

fn guess(lines: &mut LineReader, opening: &Opening) -> Result<TraceFormat> {
    let Some(first) = lines.next()? else { return Ok(TraceFormat::Text) };
    lines.repeat = true;
    let is_object = first.strip_prefix('{').is_some_and(|rest| {
        rest.trim_start().starts_with('"')
            && rest.contains(':')
            && plain::read(&first, &mut ByteRecord::new()).is_err()
    });
    Ok(if is_object || first.starts_with('[') {
        TraceFormat::Jsonl
    } else if !opening.optional.is_empty()
        || !first.starts_with('{')
            && first.contains([',', ';', '\t'])
            && plain::read(&first, &mut ByteRecord::new()).is_err()
    {
        TraceFormat::Csv
    } else {
        TraceFormat::Text
    })
}
