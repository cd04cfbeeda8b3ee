//! An input as numbered lines of UTF-8, with a way to look ahead and come back.

use std::io;
use std::time::Instant;

use memchr::{memchr, memchr_iter, memchr2, memrchr2};
use monic_automata::Diagnostic;

use crate::input::{self, Chunks, Input};
use crate::stretch::Stretch;
use crate::text;

/// The bytes of one line.
pub const MAX_LINE: usize = 16 << 20;

/// Why a line gave nothing.
pub enum Fault {
    /// The lines after it can still be read.
    BadLine(Box<Diagnostic>),
    Fatal(Box<Diagnostic>),
}

impl From<Box<Diagnostic>> for Fault {
    fn from(diagnostic: Box<Diagnostic>) -> Self {
        Self::BadLine(diagnostic)
    }
}

impl Fault {
    pub fn diagnostic(self) -> Box<Diagnostic> {
        let (Self::BadLine(diagnostic) | Self::Fatal(diagnostic)) = self;
        diagnostic
    }
}

/// The start of a line.
#[derive(Clone, Copy)]
struct Position {
    /// In [`Lines::text`].
    offset: usize,
    number: u64,
}

enum Supply {
    Open,
    Ended,
    EndedInLine,
    /// Kept, so that it is told again after a rewind.
    Failed(io::Error),
}

pub struct Lines {
    name: String,
    chunks: Chunks,
    supply: Supply,
    /// The bytes after the last line end.
    unfinished: Vec<u8>,
    /// Whether the last line end was a `\r`, to which a `\n` would belong.
    after_return: bool,
    /// Whole lines, each with one `\n` at its end, from the current one or the oldest pin on.
    text: String,
    has_held_nul: bool,
    current: Position,
    next: Position,
    /// Where to come back to, the latest last.
    pins: Vec<Position>,
}

impl Lines {
    pub fn new(input: Input) -> monic_automata::Result<Self> {
        let name = input.name.clone();
        let chunks = Chunks::new(input).map_err(|error| input::unreadable(&name, &error))?;
        let start = Position { offset: 0, number: 1 };
        Ok(Self {
            name,
            chunks,
            supply: Supply::Open,
            unfinished: Vec::new(),
            after_return: false,
            text: String::new(),
            has_held_nul: false,
            current: start,
            next: start,
            pins: Vec::new(),
        })
    }

    /// The input's, for messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The current line, without its end. Only after [`Self::advance`] has found one.
    #[inline(always)]
    pub fn current(&self) -> &str {
        &self.text[self.current.offset..self.next.offset - 1]
    }

    /// The current line's number, from 1.
    #[inline(always)]
    pub fn number(&self) -> u64 {
        self.current.number
    }

    /// Moves to the next line, if there is one.
    #[inline(always)]
    pub fn advance(&mut self) -> Result<bool, Fault> {
        loop {
            if let Some(length) = self.next_length() {
                self.current = self.next;
                self.next.offset += length + 1;
                self.next.number += 1;
                if self.has_held_nul {
                    self.refuse_nul()?;
                }
                return Ok(true);
            }
            match &self.supply {
                Supply::Open => self.fill(),
                Supply::Ended | Supply::EndedInLine => return Ok(false),
                Supply::Failed(error) => {
                    self.current = self.next;
                    return Err(Fault::Fatal(input::unreadable(&self.name, error)));
                }
            }
        }
    }

    /// The length of the next line, if it has been read.
    #[inline(always)]
    fn next_length(&self) -> Option<usize> {
        let mut at = self.next.offset;
        while at < self.text.len() {
            let ends = Stretch::at(self.text.as_bytes(), at).equal(b'\n');
            if ends != 0 {
                return Some(at + ends.trailing_zeros() as usize - self.next.offset);
            }
            at += Stretch::LENGTH;
        }
        None
    }

    /// Waits until [`Self::advance`] would not have to, or else until `deadline`.
    pub fn arrives_by(&mut self, deadline: Instant) -> bool {
        while self.next.offset == self.text.len() && matches!(self.supply, Supply::Open) {
            if !self.chunks.arrives_by(deadline) {
                return false;
            }
            self.fill();
        }
        true
    }

    /// Whether the current line is the last, and has no line end.
    pub fn is_cut_off(&self) -> bool {
        matches!(self.supply, Supply::EndedInLine) && self.next.offset == self.text.len()
    }

    /// Makes the current line come again.
    pub fn unread(&mut self) {
        self.next = self.current;
    }

    /// Keeps the lines from the next one on, until [`Self::rewind`] or [`Self::join`].
    pub fn pin(&mut self) {
        self.pins.push(self.next);
    }

    /// The bytes that have been read since the latest pin.
    pub fn pinned_bytes(&self) -> usize {
        self.pins.last().map_or(0, |pin| self.next.offset - pin.offset)
    }

    /// Makes the lines since the latest pin come again.
    pub fn rewind(&mut self) {
        self.join();
        self.unread();
    }

    /// Makes the lines since the latest pin the current one.
    pub fn join(&mut self) {
        self.current = self.pins.pop().expect("each pin is taken out once");
    }

    #[cold]
    fn refuse_nul(&self) -> monic_automata::Result<()> {
        if !self.current().contains('\0') {
            return Ok(());
        }
        let cause = "it holds NUL bytes, so it is not text in UTF-8, UTF-16 or Windows-1252";
        let error = input::unreadable(&self.name, &io::Error::other(cause));
        Err(if self.number() == 1 {
            error.help("gzip is read as it is; unpack anything else into a pipe, as with `zstdcat`")
        } else {
            error
        })
    }

    #[inline(never)]
    fn fill(&mut self) {
        let done = self.pins.first().unwrap_or(&self.current).offset.min(self.current.offset);
        self.text.drain(..done);
        for position in self.pins.iter_mut().chain([&mut self.current, &mut self.next]) {
            position.offset -= done;
        }
        if let Err(error) = self.read_chunk() {
            self.supply = Supply::Failed(error);
        }
    }

    fn read_chunk(&mut self) -> io::Result<()> {
        let mut chunk = self.chunks.next()?;
        if chunk.is_empty() {
            if self.unfinished.is_empty() {
                self.supply = Supply::Ended;
                return Ok(());
            }
            self.supply = Supply::EndedInLine;
            chunk = b"\n";
        }
        if std::mem::replace(&mut self.after_return, chunk.ends_with(b"\r")) {
            chunk = chunk.strip_prefix(b"\n").unwrap_or(chunk);
        }
        self.has_held_nul |= memchr(0, chunk).is_some();
        let first_end = memchr2(b'\n', b'\r', chunk).unwrap_or(chunk.len());
        if self.unfinished.len() + first_end > MAX_LINE {
            let limit = MAX_LINE >> 20;
            return Err(io::Error::other(format!(
                "a line is longer than the limit of {limit} MiB"
            )));
        }
        if let Some(last_end) = memrchr2(b'\n', b'\r', chunk) {
            self.unfinished.extend_from_slice(&chunk[..=last_end]);
            push_lines(&mut self.text, &text::decode(&self.unfinished));
            self.unfinished.clear();
            chunk = &chunk[last_end + 1..];
        }
        self.unfinished.extend_from_slice(chunk);
        Ok(())
    }
}

/// Turns `\r\n` and `\r` into `\n` on the way.
fn push_lines(text: &mut String, lines: &str) {
    let mut from = 0;
    for at in memchr_iter(b'\r', lines.as_bytes()) {
        text.push_str(&lines[from..at]);
        from = at + 1;
        if !lines[from..].starts_with('\n') {
            text.push('\n');
        }
    }
    text.push_str(&lines[from..]);
}
