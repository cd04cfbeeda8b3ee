//! Splits a row of a table into cells.

use csv_core::{ReadRecordResult, ReaderBuilder, Terminator};

use crate::text;

/// The cells of one row.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    text: &'a str,
    ends: &'a [usize],
    /// The bytes between one cell's end and the next one's start.
    gap: usize,
}

impl<'a> Row<'a> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Trimmed; empty past the row's end.
    #[inline(always)]
    pub fn cell(&self, column: usize) -> &'a str {
        let Some(&end) = self.ends.get(column) else { return "" };
        let start = if column == 0 { 0 } else { self.ends[column - 1] + self.gap };
        let cell = &self.text[start..end];
        if text::is_tight(cell) { cell } else { trimmed(cell) }
    }

    /// The number of cells up to the last one that is not empty.
    pub fn used(&self) -> usize {
        (0..self.len()).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
    }
}

/// Quotes after a blank, as in `a, "b"`, are still quotes.
#[inline(never)]
fn trimmed(cell: &str) -> &str {
    let trimmed = text::trim(cell);
    match trimmed.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')) {
        Some(unquoted) if cell.starts_with(' ') => unquoted,
        _ => trimmed,
    }
}

pub struct Splitter {
    pub delimiter: u8,
    unquoter: csv_core::Reader,
    /// Only ever grow. The first `count` ends are those of the latest row.
    unquoted: Vec<u8>,
    ends: Vec<usize>,
    count: usize,
}

impl Splitter {
    pub fn new(delimiter: u8) -> Self {
        let unquoter =
            ReaderBuilder::new().delimiter(delimiter).terminator(Terminator::Any(b'\n')).build();
        Self { delimiter, unquoter, unquoted: Vec::new(), ends: Vec::new(), count: 0 }
    }

    #[inline(always)]
    fn make_room(&mut self, line: &str) {
        if self.ends.len() <= line.len() + 1 {
            self.ends.resize(line.len() + 2, 0);
            self.unquoted.resize(line.len() + 2, 0);
        }
    }

    /// Takes quotes for text.
    #[inline(always)]
    pub fn split_plain<'a>(&'a mut self, line: &'a str) -> Row<'a> {
        self.make_room(line);
        let ends = &mut self.ends[..];
        let mut count = 0;
        // Without a branch, since the cells' lengths cannot be predicted.
        for (at, byte) in line.bytes().enumerate() {
            ends[count] = at;
            count += usize::from(byte == self.delimiter);
        }
        ends[count] = line.len();
        Row { text: line, ends: &ends[..=count], gap: 1 }
    }

    /// Undoes the quotes, for [`Self::unquoted_row`]. `false` if one is still open at the end.
    #[inline]
    pub fn unquote(&mut self, line: &str) -> bool {
        self.make_room(line);
        let (_, _, written, count) =
            self.unquoter.read_record(line.as_bytes(), &mut self.unquoted, &mut self.ends);
        let (result, _, _, last) = self.unquoter.read_record(
            b"\n",
            &mut self.unquoted[written..],
            &mut self.ends[count..],
        );
        self.count = count + last;
        if result != ReadRecordResult::Record {
            self.unquoter.reset();
        }
        result == ReadRecordResult::Record
    }

    #[inline]
    pub fn unquoted_row(&self) -> Row<'_> {
        let ends = &self.ends[..self.count];
        let bytes = &self.unquoted[..ends.last().copied().unwrap_or(0)];
        let text = std::str::from_utf8(bytes).expect("only ASCII was taken out of UTF-8");
        Row { text, ends, gap: 0 }
    }
}
