//! Finds a table's header and delimiter.

use std::cmp::Reverse;
use std::time::Instant;

use monic_automata::Diagnostic;

use super::row::Splitter;
use super::{PATIENCE, Wants, detect, quotes};
use crate::args::TraceFormat;
use crate::lines::{Fault, Lines};
use crate::run::names::Directory;
use crate::run::number::Number;
use crate::text;

/// How many lines of titles and notes may stand above the header.
const MAX_PREAMBLE: usize = 30;
/// The bytes of a header. Half as many may stand above it.
const MAX_HEADER: usize = 2 << 20;

/// How well a row would do as the header, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// It has every column that is needed.
    Full,
    /// So it has, but only if `idle` is the column in `mode == idle`, as a row of data would have it.
    Backwards,
    /// It has some of them, or nearly.
    Partial,
    None,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    FirstRow,
    BelowTitle,
    /// By `--columns`.
    Given,
}

pub struct Header {
    pub columns: Directory,
    pub delimiter: u8,
    pub line: u64,
    pub origin: Origin,
    /// Whether it is parted by tabs, and is not itself in quotes.
    pub is_plain_tsv: bool,
}

struct Candidate {
    header: Header,
    fit: Fit,
    /// Whether it starts with a `#`, and so may be a comment above the real header.
    is_commented: bool,
}

impl Candidate {
    fn suffices(&self) -> bool {
        self.fit <= Fit::Backwards
    }

    /// Lower is better.
    fn rank(&self) -> impl Ord + use<> {
        (self.fit.max(Fit::Backwards), Reverse(self.header.columns.names().len()))
    }

    /// The delimiter, and the number of cells up to the last one that is not empty.
    fn shape(&self) -> (u8, usize) {
        let names = self.header.columns.names();
        let unused = names.iter().rev().take_while(|name| name.is_empty()).count();
        (self.header.delimiter, names.len() - unused)
    }

    /// Whether it is a row of the same table as the one `above`.
    fn continues(&self, above: Option<(u8, usize)>) -> bool {
        above == Some(self.shape()) && self.shape().1 > 1
    }

    fn could_be_data(&self) -> bool {
        let is_number = |name: &String| Number::parse(name).is_some();
        self.fit == Fit::Backwards || self.header.columns.names().iter().any(is_number)
    }
}

/// With one column there is no delimiter to see, and a comma must be a decimal one.
fn splitters(format: TraceFormat) -> [Splitter; 4] {
    let delimiters = if format == TraceFormat::Tsv { *b"\t;,|" } else { *b";,\t|" };
    delimiters.map(Splitter::new)
}

fn cells(line: &str, splitter: &mut Splitter) -> monic_automata::Result<Vec<String>> {
    if line.len() > MAX_HEADER {
        let limit = MAX_HEADER >> 20;
        let message =
            format!("this line is longer than the limit of {limit} MiB for a table's first row");
        return Err(Diagnostic::new(message));
    }
    let form = splitter.unquote(line).unwrap_or_else(|| splitter.split_plain(line));
    let row = splitter.row(line, form);
    Ok((0..row.len()).map(|column| row.cell(column).to_owned()).collect())
}

/// The current line as a header, by the delimiter that suits it best. `None` if it is blank.
fn candidate(
    lines: &Lines,
    splitters: &mut [Splitter],
    wants: &Wants,
) -> monic_automata::Result<Option<Candidate>> {
    let line = lines.current();
    let mut candidates = Vec::new();
    for splitter in splitters {
        let mut names = cells(line, splitter)?;
        if names.iter().all(String::is_empty) {
            return Ok(None);
        }
        let is_commented = names[0].starts_with('#') && !wants.fields.names().contains(&names[0]);
        if is_commented {
            names[0] = text::trim(names[0].trim_start_matches('#')).to_owned();
        }
        let columns = Directory::new(names);
        let fit = (wants.fit)(&columns);
        let header = Header {
            columns,
            delimiter: splitter.delimiter,
            line: lines.number(),
            origin: Origin::FirstRow,
            is_plain_tsv: splitter.delimiter == b'\t' && !line.starts_with('"'),
        };
        candidates.push(Candidate { header, fit, is_commented });
    }
    Ok(candidates.into_iter().min_by_key(Candidate::rank))
}

/// Moves to the next line, and joins the lines of a quoted name.
fn advance(lines: &mut Lines) -> Result<bool, Fault> {
    if !lines.advance()? {
        return Ok(false);
    }
    let mut further = 0..MAX_PREAMBLE;
    quotes::extend(lines, b",;\t|", |_| further.next().is_some())?;
    Ok(true)
}

/// The header is the first row that has the wanted columns. If none has, it is the one that comes
/// closest, so that the caller can say what is missing.
pub fn find(lines: &mut Lines, format: TraceFormat, wants: &Wants) -> Result<Header, Fault> {
    let mut splitters = splitters(format);
    let mut best: Option<Candidate> = None;
    let mut above = None;
    // Set once the table seems to have begun. A pipe is not kept waiting long after that.
    let mut deadline = None;
    let mut tried = 0;
    let mut bytes = 0;
    while tried <= MAX_PREAMBLE && bytes <= MAX_HEADER / 2 {
        let has_header = best.as_ref().is_some_and(Candidate::suffices);
        let is_late = !has_header && deadline.is_some_and(|deadline| !lines.arrives_by(deadline));
        if is_late || !advance(lines)? {
            break;
        }
        let Some(mut next) = candidate(lines, &mut splitters, wants)? else { continue };
        let continues = next.continues(above);
        if next.suffices() && continues && next.could_be_data() {
            next.fit = Fit::None;
        }
        if has_header && !next.suffices() {
            if next.is_commented {
                continue;
            }
            // The commented header was the real one, and this is its first row.
            lines.unread();
            break;
        }
        if tried > 0 {
            next.header.origin = Origin::BelowTitle;
        }
        if next.suffices() && !next.is_commented {
            return Ok(next.header);
        }
        if continues || next.fit == Fit::Partial && !next.is_commented {
            deadline.get_or_insert(Instant::now() + PATIENCE);
        }
        above = Some(next.shape());
        tried += 1;
        bytes += lines.current().len();
        // A row of data that names a wanted column says less than the header above it.
        if next.suffices()
            || !continues && best.as_ref().is_none_or(|best| next.rank() < best.rank())
        {
            best = Some(next);
        }
    }
    match best {
        Some(best) => Ok(best.header),
        None => Err(Fault::Fatal(Diagnostic::new("the log is empty: it has no header row"))),
    }
}

/// For a table without a header: the delimiter is the one that gives its first row these columns.
pub fn given(
    lines: &mut Lines,
    columns: &[String],
    format: TraceFormat,
    wants: &Wants,
) -> Result<Header, Fault> {
    let mut splitters = splitters(format);
    let first = detect::first_line(lines, wants)?.unwrap_or_default();
    let mut delimiter = splitters[0].delimiter;
    let mut widest = 1;
    for splitter in &mut splitters {
        let count = cells(&first, splitter)?.len();
        if count == columns.len() || count > widest {
            delimiter = splitter.delimiter;
            widest = count;
        }
        if count == columns.len() {
            break;
        }
    }
    Ok(Header {
        columns: Directory::new(columns.to_vec()),
        delimiter,
        line: lines.number(),
        origin: Origin::Given,
        is_plain_tsv: delimiter == b'\t',
    })
}
