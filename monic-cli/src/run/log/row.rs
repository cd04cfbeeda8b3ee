//! Splits a row of a table into cells.

use std::ops::Range;

use csv_core::{ReadRecordResult, ReaderBuilder, Terminator};

use crate::stretch::Stretch;
use crate::text;

/// The cells of one row.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    text: &'a str,
    ends: &'a [usize],
    form: Form,
}

/// How a row's text holds its cells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// With a delimiter between each two.
    Plain,
    /// Likewise, and some are in quotes.
    Quoted,
    /// One right after the other, with their quotes undone.
    Unquoted,
}

impl<'a> Row<'a> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Trimmed; empty past the row's end.
    pub fn cell(&self, column: usize) -> &'a str {
        let cell = &self.text[self.range(column)];
        let trimmed = text::trim(cell);
        match trimmed.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')) {
            // Quotes after a blank, as in `a, "b"`, are still quotes.
            Some(unquoted) if cell.starts_with(' ') => unquoted,
            _ => trimmed,
        }
    }

    /// Where the usual cell is in its line: one that needs no trimming and was not copied.
    #[inline(always)]
    pub fn place(&self, column: usize) -> Option<Range<usize>> {
        if self.form == Form::Unquoted {
            return None;
        }
        let range = self.range(column);
        text::is_tight(self.text.as_bytes().get(range.clone())?).then_some(range)
    }

    #[inline(always)]
    fn range(&self, column: usize) -> Range<usize> {
        let Some(&end) = self.ends.get(column) else { return 0..0 };
        let gap = usize::from(self.form != Form::Unquoted);
        let start = self.ends.get(column.wrapping_sub(1)).map_or(0, |before| before + gap);
        if self.form == Form::Quoted && self.text.as_bytes().get(start) == Some(&b'"') {
            return start + 1..end - 1;
        }
        start..end
    }

    /// The number of cells up to the last one that is not empty.
    pub fn used(&self) -> usize {
        (0..self.len()).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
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

    /// Splits a row in place, if it has no quotes but those right around a cell.
    #[inline(always)]
    pub fn split(&mut self, line: &str) -> Option<Form> {
        let quotes = self.find_ends(line, Quotes::HideDelimiters);
        if quotes == 0 {
            return Some(Form::Plain);
        }
        let mut around_cells = 0;
        let mut start = 0;
        for &end in &self.ends[..self.count] {
            around_cells += 2 * u32::from(matches!(line.as_bytes()[start..end], [b'"', .., b'"']));
            start = end + 1;
        }
        (around_cells == quotes).then_some(Form::Quoted)
    }

    /// Takes quotes for text.
    pub fn split_plain(&mut self, line: &str) -> Form {
        self.find_ends(line, Quotes::AreText);
        Form::Plain
    }

    /// Returns the number of quotes. Each block of 64 bytes becomes a mask of its delimiters, so
    /// that no branch depends on a cell's length.
    #[inline(always)]
    fn find_ends(&mut self, line: &str, mode: Quotes) -> u32 {
        self.make_room(line);
        let bytes = line.as_bytes();
        let ends = &mut self.ends[..];
        let mut count = 0;
        let mut quote_count = 0;
        let mut block = 0;
        while block < bytes.len() {
            let mut delimiters = 0;
            let mut quotes = 0;
            let mut at = block;
            while at < bytes.len().min(block + 64) {
                let stretch = Stretch::at(bytes, at);
                delimiters |= stretch.equal(self.delimiter) << (at - block);
                quotes |= stretch.equal(b'"') << (at - block);
                at += Stretch::LENGTH;
            }
            let starts_quoted = quote_count % 2 == 1;
            if mode == Quotes::HideDelimiters && (quotes != 0 || starts_quoted) {
                delimiters &= !within(quotes, starts_quoted);
                quote_count += quotes.count_ones();
            }
            while delimiters != 0 {
                ends[count] = block + delimiters.trailing_zeros() as usize;
                count += 1;
                delimiters &= delimiters - 1;
            }
            block += 64;
        }
        ends[count] = bytes.len();
        self.count = count + 1;
        quote_count
    }

    /// Splits any row, by copying it without its quotes. `None` if one is still open at the end.
    pub fn unquote(&mut self, line: &str) -> Option<Form> {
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
            return None;
        }
        Some(Form::Unquoted)
    }

    /// The row that was split last, from `line` and into `form`.
    #[inline(always)]
    pub fn row<'a>(&'a self, line: &'a str, form: Form) -> Row<'a> {
        let ends = &self.ends[..self.count];
        if form != Form::Unquoted {
            return Row { text: line, ends, form };
        }
        let bytes = &self.unquoted[..ends.last().copied().unwrap_or(0)];
        let text = std::str::from_utf8(bytes).expect("only ASCII was taken out of UTF-8");
        Row { text, ends, form }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Quotes {
    AreText,
    HideDelimiters,
}

/// The bits from each opening quote up to its closing one.
#[inline(always)]
fn within(quotes: u64, starts_quoted: bool) -> u64 {
    // Each bit becomes the parity of the quotes up to it.
    let mut parity = quotes;
    for distance in [1, 2, 4, 8, 16, 32] {
        parity ^= parity << distance;
    }
    if starts_quoted { !parity } else { parity }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cells(row: Row) -> Vec<String> {
        (0..row.len()).map(|column| row.cell(column).to_owned()).collect()
    }

    #[test]
    fn splitting_in_place_agrees_with_the_csv_crate() {
        let pieces =
            ["a", "é", ",", ",", " ", "\"", ",\"b,c\",", ",\"\",", "a long stretch of text"];
        let mut rng = fastrand::Rng::with_seed(1);
        let mut splitter = Splitter::new(b',');
        let mut quoted = 0;
        for _ in 0..5_000 {
            let line: String =
                (0..rng.usize(1..20)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
            let Some(form) = splitter.split(&line) else { continue };
            quoted += usize::from(form == Form::Quoted);
            let in_place = cells(splitter.row(&line, form));
            let form = splitter.unquote(&line).unwrap();
            assert_eq!(in_place, cells(splitter.row(&line, form)), "{line}");
        }
        assert!(quoted > 1_000);
    }
}
