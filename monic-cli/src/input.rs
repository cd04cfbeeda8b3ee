//! Opens a file or a pipe, and undoes its compression and its UTF-16.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Instant;

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;
use monic_automata::Diagnostic;

const CHUNK: usize = 64 << 10;
const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

type Reader = Box<dyn Read + Send>;

pub struct Input {
    /// For messages.
    pub name: String,
    pub reader: Reader,
    /// `None` unless it is a regular file.
    pub length: Option<u64>,
}

impl Input {
    pub fn open(path: &Path) -> monic_automata::Result<Self> {
        if path == Path::new("-") {
            let name = "standard input".to_owned();
            return Ok(Self { name, reader: Box::new(io::stdin()), length: None });
        }
        let name = path.to_string_lossy().into_owned();
        let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
        let length = match file.metadata() {
            Ok(metadata) if metadata.is_file() => Some(metadata.len()),
            _ => None,
        };
        Ok(Self { name, reader: Box::new(file), length })
    }
}

pub fn unreadable(name: &str, error: &io::Error) -> Box<Diagnostic> {
    Diagnostic::new(format!("cannot read {name}: {error}"))
}

/// An input's bytes as they come: inflated, with no byte-order mark, and in UTF-8 if they were in
/// UTF-16.
pub struct Chunks {
    feed: Feed,
    latest: Vec<u8>,
}

enum Feed {
    File(Reader),
    /// A thread reads the pipe, because only a channel can be waited on for a limited time.
    Pipe {
        chunks: Receiver<io::Result<Vec<u8>>>,
        arrived: Option<io::Result<Vec<u8>>>,
    },
}

impl Chunks {
    pub fn new(input: Input) -> io::Result<Self> {
        let reader = transcoded(inflated(input.reader)?)?;
        let feed = match input.length {
            Some(_) => Feed::File(reader),
            None => Feed::Pipe { chunks: read_in_background(reader)?, arrived: None },
        };
        Ok(Self { feed, latest: vec![0; CHUNK] })
    }

    /// Waits for some bytes. None come at the end.
    pub fn next(&mut self) -> io::Result<&[u8]> {
        match &mut self.feed {
            Feed::File(reader) => {
                let length = reader.read(&mut self.latest)?;
                Ok(&self.latest[..length])
            }
            Feed::Pipe { chunks, arrived } => {
                self.latest = match arrived.take() {
                    Some(chunk) => chunk?,
                    None => chunks.recv().unwrap_or(Ok(Vec::new()))?,
                };
                Ok(&self.latest)
            }
        }
    }

    /// Waits until [`Self::next`] would not have to, or else until `deadline`.
    pub fn arrives_by(&mut self, deadline: Instant) -> bool {
        let Feed::Pipe { chunks, arrived: arrived @ None } = &mut self.feed else { return true };
        match chunks.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
            Ok(chunk) => *arrived = Some(chunk),
            Err(RecvTimeoutError::Disconnected) => {}
            Err(RecvTimeoutError::Timeout) => return false,
        }
        true
    }
}

fn read_in_background(mut reader: Reader) -> io::Result<Receiver<io::Result<Vec<u8>>>> {
    let (sender, receiver) = mpsc::sync_channel(4);
    std::thread::Builder::new().spawn(move || {
        let mut buffer = vec![0; CHUNK];
        loop {
            let chunk = match reader.read(&mut buffer) {
                Ok(0) => return,
                Ok(length) => Ok(buffer[..length].to_vec()),
                Err(error) => Err(error),
            };
            let has_failed = chunk.is_err();
            if sender.send(chunk).is_err() || has_failed {
                return;
            }
        }
    })?;
    Ok(receiver)
}

fn first_bytes(reader: &mut Reader, count: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(count).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Puts back what was taken to recognise the input.
fn rejoined(start: Vec<u8>, rest: Reader) -> Reader {
    if start.len() < 2 {
        // A terminal would wait for more after its end, so it is not asked again.
        return Box::new(Cursor::new(start));
    }
    Box::new(Cursor::new(start).chain(rest))
}

fn inflated(mut reader: Reader) -> io::Result<Reader> {
    let start = first_bytes(&mut reader, 2)?;
    let is_gzip = start == GZIP_MAGIC;
    let whole = rejoined(start, reader);
    Ok(if is_gzip { Box::new(MultiGzDecoder::new(whole)) } else { whole })
}

fn transcoded(mut reader: Reader) -> io::Result<Reader> {
    let mut start = first_bytes(&mut reader, 2)?;
    let encoding = match start[..] {
        [0xff, 0xfe] | [1..=255, 0] => Some(UTF_16LE),
        [0xfe, 0xff] | [0, 1..=255] => Some(UTF_16BE),
        _ => None,
    };
    if start == b"\xef\xbb" {
        start.extend(first_bytes(&mut reader, 1)?);
    }
    let is_byte_order_mark = matches!(start[..], [0xef, 0xbb, 0xbf] | [0xff, 0xfe] | [0xfe, 0xff]);
    let unmarked = if is_byte_order_mark { reader } else { rejoined(start, reader) };
    if encoding.is_none() {
        return Ok(unmarked);
    }
    let mut decoder = DecodeReaderBytesBuilder::new();
    Ok(Box::new(decoder.encoding(encoding).bom_sniffing(false).build(unmarked)))
}
