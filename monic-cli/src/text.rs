//! Opens files as people save them, and spells values for output.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use monic_automata::Diagnostic;

/// The bytes of one line.
const MAX_LINE: usize = 16 << 20;

pub struct Input {
    /// For messages.
    pub name: String,
    pub reader: Box<dyn Read>,
    /// `None` unless it is a regular file.
    pub length: Option<u64>,
}

impl Input {
    pub fn open(path: &Path) -> monic_automata::Result<Self> {
        if path == Path::new("-") {
            return Ok(Self {
                name: "standard input".to_owned(),
                reader: Box::new(io::stdin()),
                length: None,
            });
        }
        let name = printable(&path.to_string_lossy());
        let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
        let length = file
            .metadata()
            .ok()
            .filter(|metadata| metadata.is_file())
            .map(|metadata| metadata.len());
        Ok(Self { name, reader: Box::new(file), length })
    }
}

pub fn unreadable(name: &str, error: &io::Error) -> Box<Diagnostic> {
    Diagnostic::new(format!("cannot read {name}: {error}"))
}

/// Text with no byte-order mark, in which every line ends with one `\n`. UTF-16 has become UTF-8;
/// other bytes are left for [`decode`]. It never reads ahead, so a pipe's lines come as they arrive.
pub struct Lines {
    inner: Box<dyn Read>,
    after_return: bool,
    /// The bytes since the last line break.
    open_line: usize,
    /// Whether the end of the input has been reported.
    pub exhausted: bool,
}

impl Lines {
    pub fn new(mut reader: Box<dyn Read>) -> io::Result<Self> {
        let mut start = Vec::new();
        reader.by_ref().take(2).read_to_end(&mut start)?;
        let encoding = match start[..] {
            [0xff, 0xfe] | [1..=255, 0] => Some(UTF_16LE),
            [0xfe, 0xff] | [0, 1..=255] => Some(UTF_16BE),
            _ => None,
        };
        if start == b"\xef\xbb" {
            reader.by_ref().take(1).read_to_end(&mut start)?;
        }
        if matches!(start[..], [0xef, 0xbb, 0xbf] | [0xff, 0xfe] | [0xfe, 0xff]) {
            start.clear();
        }
        let mut inner: Box<dyn Read> = Box::new(Cursor::new(start).chain(reader));
        if encoding.is_some() {
            inner = Box::new(
                DecodeReaderBytesBuilder::new().encoding(encoding).bom_sniffing(false).build(inner),
            );
        }
        Ok(Self { inner, after_return: false, open_line: 0, exhausted: false })
    }

    /// Turns `\r\n` and `\r` into `\n`, and returns the new length.
    fn unify_line_ends(&mut self, bytes: &mut [u8]) -> usize {
        let mut from = usize::from(self.after_return && bytes[0] == b'\n');
        self.after_return = bytes.ends_with(b"\r");
        let mut length = 0;
        while from < bytes.len() {
            let end = memchr::memchr(b'\r', &bytes[from..]).map_or(bytes.len(), |at| from + at + 1);
            let is_pair = bytes.get(end) == Some(&b'\n');
            if length != from {
                bytes.copy_within(from..end, length);
            }
            length += end - from;
            if bytes[length - 1] == b'\r' {
                bytes[length - 1] = b'\n';
            }
            from = end + usize::from(is_pair);
        }
        length
    }
}

impl Read for Lines {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !buffer.is_empty() && !self.exhausted {
            let read = self.inner.read(buffer)?;
            if read == 0 && std::mem::take(&mut self.open_line) > 0 {
                // A terminal would wait for more after its end, so it is not asked again.
                self.inner = Box::new(io::empty());
                buffer[0] = b'\n';
                return Ok(1);
            }
            self.exhausted = read == 0;
            let length = if read == 0 { 0 } else { self.unify_line_ends(&mut buffer[..read]) };
            let bytes = &buffer[..length];
            self.open_line =
                memchr::memrchr(b'\n', bytes).map_or(self.open_line + length, |at| length - at - 1);
            if memchr::memchr(0, bytes).is_some() {
                return Err(io::Error::other(
                    "it holds NUL bytes, so it is not text in UTF-8, UTF-16 or Windows-1252",
                ));
            } else if self.open_line > MAX_LINE {
                return Err(io::Error::other(format!(
                    "a line is longer than the limit of {} MiB",
                    MAX_LINE >> 20
                )));
            } else if length > 0 {
                return Ok(length);
            }
        }
        Ok(0)
    }
}

/// UTF-8, with Windows-1252 for any bytes that are not.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let mixed = |_| {
        let parts = bytes.utf8_chunks().flat_map(|chunk| {
            [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]
        });
        Cow::Owned(parts.collect())
    };
    std::str::from_utf8(bytes).map_or_else(mixed, Cow::Borrowed)
}

/// Without the blanks around it, invisible ones included.
pub fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'))
}

/// On one line, and with nothing that a terminal would obey.
pub fn printable(text: &str) -> String {
    let escape =
        |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    text.chars().map(escape).collect()
}

/// A verdict or a class as JSON and HOA spell it: `possibly_true`, `non_monitorable`.
pub fn identifier(value: impl ToString) -> String {
    value.to_string().replace([' ', '-'], "_")
}

/// `1 step`, `2 steps`.
pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or(u64::MAX);
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
