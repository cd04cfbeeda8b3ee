//! The rows of CSV and TSV.

use memchr::memchr_iter;
use monic_automata::Diagnostic;

use super::header::{Header, Origin};
use super::quotes::{self, Extent};
use super::row::{Form, Row, Splitter};
use super::{EVENT_COLUMN_HINT, Entry, Oddities};
use crate::lines::{Fault, Lines};
use crate::run::names::Directory;
use crate::run::record::{FieldId, Fields, Slots};

/// The fields that are columns, each with its column's position.
pub struct Bindings(Vec<(FieldId, usize)>);

impl Bindings {
    pub fn new(columns: &Directory, fields: &Fields) -> Self {
        let mut bindings = Vec::new();
        for field in fields.ids() {
            if let [column] = columns.matching(fields.name(field))[..] {
                bindings.push((field, column));
            }
        }
        Self(bindings)
    }

    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = &(FieldId, usize)> {
        self.0.iter()
    }
}

pub struct Table {
    header: Header,
    /// The header's cells up to the last one with a name. No row should have fewer.
    named: usize,
    splitter: Splitter,
    bindings: Bindings,
    has_had_row: bool,
    has_ended_with_tab: bool,
}

impl Table {
    pub fn new(header: Header, fields: &Fields) -> Self {
        let names = header.columns.names();
        Self {
            named: names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1),
            splitter: Splitter::new(header.delimiter),
            bindings: Bindings::new(&header.columns, fields),
            has_had_row: false,
            has_ended_with_tab: false,
            header,
        }
    }

    pub fn columns(&self) -> &Directory {
        &self.header.columns
    }

    pub fn header_line(&self) -> u64 {
        self.header.line
    }

    pub fn has_header(&self) -> bool {
        self.header.origin != Origin::Given
    }

    pub fn uses_semicolons(&self) -> bool {
        self.header.delimiter == b';'
    }

    #[inline(never)]
    pub fn read(
        &mut self,
        lines: &mut Lines,
        slots: &mut Slots,
        oddities: &mut Oddities,
    ) -> Result<Entry, Fault> {
        let mut line = lines.current();
        let form = match self.splitter.split(line) {
            Some(Form::Plain) => Form::Plain,
            Some(form) if !self.header.is_plain_tsv => form,
            _ => {
                let form = if self.header.is_plain_tsv {
                    self.unquote_if_consistent(lines)?
                } else {
                    self.unquote(lines, oddities)?
                };
                line = lines.current();
                form
            }
        };
        let row = self.splitter.row(line, form);
        let is_ordinary = row.len() == self.header.columns.names().len()
            && line.bytes().any(|byte| byte.is_ascii_alphanumeric());
        if !is_ordinary {
            if row.used() == 0 {
                return Ok(Entry::Nothing);
            }
            refuse_surplus(row, &self.header)?;
            // Trimming a file takes the tabs before its last empty cells too.
            let is_trimmed = self.has_ended_with_tab && lines.is_cut_off();
            if row.len() < self.named && !is_trimmed {
                oddities.short_rows.add(lines.number());
            }
        }
        for &(field, column) in self.bindings.iter() {
            match row.place(column) {
                Some(range) => slots.set_cell_at(field, range),
                None => slots.set_cell(field, row.cell(column), line),
            }
        }
        self.has_had_row = true;
        self.has_ended_with_tab |= line.ends_with('\t');
        Ok(Entry::Record)
    }

    /// Whether a line would be a whole row if quotes were text.
    fn is_whole(&self, line: &str) -> bool {
        let cells = memchr_iter(self.header.delimiter, line.as_bytes()).count() + 1;
        (self.named..=self.header.columns.names().len()).contains(&cells)
    }

    #[inline(never)]
    fn unquote(&mut self, lines: &mut Lines, oddities: &mut Oddities) -> Result<Form, Fault> {
        if let Some(form) = self.splitter.unquote(lines.current()) {
            return Ok(form);
        }
        let starts_whole = self.is_whole(lines.current());
        let mut goes_on_whole = true;
        let extent = quotes::extend(lines, &[self.header.delimiter], |line| {
            goes_on_whole &= self.is_whole(line);
            true
        })?;
        let error = Diagnostic::new("a quote in this row is never closed");
        match extent {
            Extent::Closed => {}
            Extent::NeverClosed => return Err(error.into()),
            Extent::Stray(line) => {
                let note = format!("the next quote, on line {line}, does not end a cell");
                return Err(error.note(note).into());
            }
        }
        if starts_whole && goes_on_whole {
            oddities.folded_rows.add(lines.number());
        }
        Ok(self.splitter.unquote(lines.current()).ok_or(error)?)
    }

    /// TSV has no quoting, but spreadsheets quote a cell that holds a tab, a quote or a line break.
    /// So quotes count only if they are all in order, and do not join what are whole rows or cells.
    #[inline(never)]
    fn unquote_if_consistent(&mut self, lines: &mut Lines) -> Result<Form, Fault> {
        let starts_whole = self.is_whole(lines.current());
        let may_continue = |line: &str| !(starts_whole && self.is_whole(line));
        let extent = quotes::extend(lines, b"\t", may_continue)?;
        let line = lines.current();
        if extent == Extent::Closed
            && let Some(form) = self.splitter.unquote(line)
        {
            let joins_cells = starts_whole && self.splitter.row(line, form).len() < self.named;
            if !joins_cells || line.contains('\n') {
                return Ok(form);
            }
        }
        Ok(self.splitter.split_plain(line))
    }

    /// In a log of events, a row that names one can look like a header.
    pub fn check_end(&self) -> monic_automata::Result<()> {
        if self.header.origin == Origin::BelowTitle && !self.has_had_row {
            let message = "only this line names the columns needed, but no row follows it";
            return Err(Diagnostic::new(message).help(EVENT_COLUMN_HINT));
        }
        Ok(())
    }
}

fn refuse_surplus(row: Row, header: &Header) -> monic_automata::Result<()> {
    let used = row.used();
    let width = header.columns.names().len();
    if used <= width {
        return Ok(());
    }
    let source = if header.origin == Origin::Given { "`--columns`" } else { "the header" };
    let delimiter = char::from(header.delimiter).escape_default();
    Err(Diagnostic::new(format!("this row has {used} cells, but {source} has {width}"))
        .help(format!("put quotes around a value that holds `{delimiter}`")))
}
