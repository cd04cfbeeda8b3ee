//! CSV and TSV: finds the header and the delimiter, and then streams rows.

use std::io::BufReader;

use csv::{ByteRecord, Reader, ReaderBuilder, Terminator};
use monic_automata::{Diagnostic, Result};

use super::{LineReader, Suffices};
use crate::args::TraceFormat;
use crate::run::cell;
use crate::run::columns::EVENT_COLUMN_HINT;
use crate::text::{self, Lines};

/// How many lines of titles and notes may stand above the header.
const MAX_PREAMBLE: usize = 30;

pub struct Table {
    reader: Reader<BufReader<Lines>>,
    name: String,
    pub delimiter: u8,
    /// The lines before those that `reader` has counted.
    skipped: u64,
    width: usize,
    /// Whether lines above the header were taken for a title.
    has_title: bool,
}

fn builder(delimiter: u8) -> ReaderBuilder {
    let mut builder = ReaderBuilder::new();
    builder
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .terminator(Terminator::Any(b'\n'));
    builder
}

fn columns(row: &ByteRecord) -> Vec<String> {
    row.iter().map(|bytes| cell::text(bytes).into_owned()).collect()
}

struct Header {
    is_lacking: bool,
    columns: Vec<String>,
    delimiter: u8,
    line: u64,
}

impl Table {
    /// The header is the first row that has the wanted columns. If none has, it is the first
    /// of the widest, so that the caller can say what is missing.
    pub fn open(
        mut lines: LineReader,
        format: TraceFormat,
        suffices: Suffices,
    ) -> std::result::Result<(Self, Vec<String>), (Box<Diagnostic>, u64)> {
        // With one column there is no delimiter to see, and a comma must be a decimal one.
        let delimiters = if format == TraceFormat::Tsv { *b"\t;,|" } else { *b";,\t|" };
        let rank = |header: &Header| (header.is_lacking, std::cmp::Reverse(header.columns.len()));
        let (mut best, mut row, mut tried) = (None::<Header>, ByteRecord::new(), 0);
        while tried < MAX_PREAMBLE && best.as_ref().is_none_or(|best| best.is_lacking) {
            let line = lines.number + u64::from(!lines.repeat);
            let Some(bytes) = record(&mut lines).map_err(|error| (error, line))? else { break };
            for delimiter in delimiters {
                if builder(delimiter)
                    .from_reader(&bytes[..])
                    .read_byte_record(&mut row)
                    .unwrap_or(false)
                    && !is_blank(&row)
                {
                    let columns = columns(&row);
                    let header =
                        Header { is_lacking: !suffices(&columns), columns, delimiter, line };
                    best = best.into_iter().chain([header]).min_by_key(rank);
                }
            }
            tried += usize::from(best.is_some());
        }
        let header =
            best.ok_or_else(|| (Diagnostic::new("the log is empty: it has no header row"), 1))?;
        let skipped = if header.is_lacking { header.line } else { lines.number };
        let name = lines.name.clone();
        let reader = builder(header.delimiter).buffer_capacity(1 << 16).from_reader(lines.reader);
        Ok((
            Self {
                reader,
                name,
                delimiter: header.delimiter,
                skipped,
                width: header.columns.len(),
                has_title: tried > 1,
            },
            header.columns,
        ))
    }

    #[inline(always)]
    pub fn read(&mut self, row: &mut ByteRecord) -> Result<bool> {
        loop {
            if !self
                .reader
                .read_byte_record(row)
                .map_err(|error| text::unreadable(&self.name, &error.into()))?
            {
                return self.check_end().map(|()| false);
            }
            let starts_with_text = row.as_slice().first().is_some_and(u8::is_ascii_alphanumeric);
            if starts_with_text && row.len() == self.width && !self.is_exhausted()
                || self.check(row)?
            {
                return Ok(true);
            }
        }
    }

    /// Every line ends with a break, so only an open quote makes a row reach the end of the input.
    fn is_exhausted(&self) -> bool {
        self.reader.get_ref().get_ref().exhausted
    }

    /// In a log of events, a row that names one can look like a header.
    fn check_end(&self) -> Result<()> {
        if self.has_title && self.reader.position().record() == 0 {
            return Err(Diagnostic::new(
                "only this line names the columns needed, but no row follows it",
            )
            .help(EVENT_COLUMN_HINT));
        }
        Ok(())
    }

    /// Whether an unusual row is a step.
    #[cold]
    fn check(&self, row: &ByteRecord) -> Result<bool> {
        let used =
            row.len() - row.iter().rev().take_while(|bytes| cell::text(bytes).is_empty()).count();
        if self.is_exhausted() {
            Err(Diagnostic::new("a quote in this row is never closed"))
        } else if used > self.width {
            Err(Diagnostic::new(format!(
                "this row has {used} cells, but the header has {}",
                self.width
            ))
            .help(format!(
                "put quotes around a value that holds `{}`",
                char::from(self.delimiter).escape_default()
            )))
        } else {
            Ok(used > 0)
        }
    }

    pub fn line(&self, row: &ByteRecord) -> u64 {
        let inner_breaks = memchr::memchr_iter(b'\n', row.as_slice()).count() as u64;
        (self.skipped
            + self.reader.position().line()
            + u64::from(self.is_exhausted() && inner_breaks > 0))
        .saturating_sub(1 + inner_breaks)
    }
}

fn is_blank(row: &ByteRecord) -> bool {
    row.iter().all(|bytes| cell::text(bytes).is_empty())
}

/// A line, and further ones while a quoted cell is open.
fn record(lines: &mut LineReader) -> Result<Option<Vec<u8>>> {
    let (mut bytes, mut open) = (Vec::new(), false);
    for _ in 0..MAX_PREAMBLE {
        if !lines.advance()? {
            break;
        }
        let mut previous = b'\n';
        for &byte in &lines.bytes {
            // Inside a cell, as in `5" disk`, a quote is plain text.
            open ^= byte == b'"' && (open || b"\n,;\t|\"".contains(&previous));
            previous = byte;
        }
        bytes.extend_from_slice(&lines.bytes);
        if !open {
            break;
        }
    }
    Ok(Some(bytes).filter(|bytes| !bytes.is_empty()))
}
