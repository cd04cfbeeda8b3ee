//! Finds where a row with quotes ends, so that a stray one never swallows other rows.

use memchr::memchr;

use crate::lines::{Fault, Lines, MAX_LINE};

/// How a row's quotes turned out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// Each quoted cell ends with its quote.
    Closed,
    /// On this line, text follows a closing quote within its cell.
    Stray(u64),
    NeverClosed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Quote {
    Closed,
    Open,
    Stray,
}

/// The state at the end of `line`. A quote opens only at the start of a cell: in `5" disk` it is text.
fn scan(line: &str, delimiters: &[u8], mut state: Quote) -> Quote {
    let line = line.as_bytes();
    let mut at = 0;
    while let Some(distance) = memchr(b'"', &line[at..]) {
        let quote = at + distance;
        at = quote + 1;
        if state == Quote::Closed {
            if quote == 0 || delimiters.contains(&line[quote - 1]) {
                state = Quote::Open;
            }
        } else if line.get(at) == Some(&b'"') {
            at += 1;
        } else if line[at..]
            .iter()
            .find(|&&byte| byte != b' ')
            .is_none_or(|b| delimiters.contains(b))
        {
            state = Quote::Closed;
        } else {
            return Quote::Stray;
        }
    }
    state
}

/// Makes the current line and those that an open quote carries it over the current one, if the
/// quotes are [`Extent::Closed`] and `may_continue` agrees to each further line.
pub fn extend(
    lines: &mut Lines,
    delimiters: &[u8],
    mut may_continue: impl FnMut(&str) -> bool,
) -> Result<Extent, Fault> {
    match scan(lines.current(), delimiters, Quote::Closed) {
        Quote::Closed => return Ok(Extent::Closed),
        Quote::Stray => return Ok(Extent::Stray(lines.number())),
        Quote::Open => {}
    }
    lines.unread();
    lines.pin();
    lines.advance()?;
    let mut extent = Extent::NeverClosed;
    // A fault is met again when its line's turn comes.
    while lines.pinned_bytes() <= MAX_LINE
        && matches!(lines.advance(), Ok(true))
        && may_continue(lines.current())
    {
        match scan(lines.current(), delimiters, Quote::Open) {
            Quote::Open => {}
            Quote::Closed => {
                lines.join();
                return Ok(Extent::Closed);
            }
            Quote::Stray => {
                extent = Extent::Stray(lines.number());
                break;
            }
        }
    }
    lines.rewind();
    lines.advance()?;
    Ok(extent)
}
