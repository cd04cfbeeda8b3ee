//! Standard output that outlives its reader.

use std::io::{self, Write};

use crate::problem::Problem;

pub fn print(bytes: &[u8]) -> Result<(), Problem> {
    let mut out = Output::new(io::stdout());
    out.write_all(bytes)?;
    Ok(out.flush()?)
}

/// Discards what comes after the pipe has closed, so that a command can still work out its exit
/// status.
pub struct Output<W> {
    inner: W,
    is_closed: bool,
}

impl<W: Write> Output<W> {
    pub fn new(inner: W) -> Self {
        Self { inner, is_closed: false }
    }

    /// Whether nobody reads any more.
    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    fn unless_closed(&mut self, act: impl FnOnce(&mut W) -> io::Result<()>) -> io::Result<()> {
        if self.is_closed {
            return Ok(());
        }
        match act(&mut self.inner) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                self.is_closed = true;
                Ok(())
            }
            result => result,
        }
    }
}

impl<W: Write> Write for Output<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.unless_closed(|inner| inner.write_all(bytes))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.unless_closed(W::flush)
    }
}
