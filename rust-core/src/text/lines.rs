//! The lines of a text file, read in constant memory.

use std::fmt::Display;
use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::error::TextError;

const FIRST_BUFFER_BYTES: usize = 1 << 16;

/// Lines may end with LF, CRLF or CR. Blank ones are passed over.
pub struct Lines {
    path: PathBuf,
    source: Box<dyn Read>,
    longest_bytes: usize,
    buffer: Vec<u8>,
    unread: Range<usize>,
    current: Range<usize>,
    number: u64,
    after_carriage_return: bool,
    last_was_unfinished: bool,
}

impl Lines {
    /// Those of `source`, the decoded text of `path`. One of more than `longest_bytes` is an error.
    pub fn new(source: Box<dyn Read>, path: &Path, longest_bytes: usize) -> Lines {
        Lines {
            path: path.to_owned(),
            source,
            longest_bytes,
            buffer: vec![0; FIRST_BUFFER_BYTES],
            unread: 0..0,
            current: 0..0,
            number: 0,
            after_carriage_return: false,
            last_was_unfinished: false,
        }
    }

    /// Moves to the next line that is not blank; false at the end of the file.
    pub fn advance(&mut self) -> Result<bool, TextError> {
        loop {
            let Range { start, end } = self.unread;
            let found = memchr::memchr2(b'\n', b'\r', &self.buffer[start..end]);
            if found.unwrap_or(end - start) > self.longest_bytes {
                self.number += 1;
                return Err(self.error(format_args!(
                    "the line is longer than the limit of {} bytes",
                    self.longest_bytes
                )));
            }
            let Some(length) = found else {
                if self.refill()? {
                    continue;
                }
                return Ok(false);
            };
            let is_line_feed = self.buffer[start + length] == b'\n';
            let completes_crlf = length == 0 && is_line_feed && self.after_carriage_return;
            self.number += u64::from(!completes_crlf);
            self.after_carriage_return = !is_line_feed;
            let line = self.buffer[start..start + length].trim_ascii_end();
            self.current = start..start + line.len();
            self.unread.start += length + 1;
            if !self.current().is_empty() {
                return Ok(true);
            }
        }
    }

    /// Reads on, and ends a last line that lacks its line break; false once nothing is left.
    fn refill(&mut self) -> Result<bool, TextError> {
        let kept = self.unread.len();
        self.buffer.copy_within(self.unread.clone(), 0);
        self.buffer.resize(self.buffer.len().max(2 * kept), 0);
        let mut added = (self.source.read(&mut self.buffer[kept..]))
            .map_err(|error| TextError::unreadable(&self.path, &error))?;
        if added == 0 && !self.buffer[..kept].trim_ascii().is_empty() {
            self.buffer[kept] = b'\n';
            self.last_was_unfinished = true;
            added = 1;
        }
        self.unread = 0..kept + added;
        Ok(added > 0)
    }

    /// The line, without the white space at its end.
    #[inline]
    pub fn current(&self) -> &[u8] {
        &self.buffer[self.current.clone()]
    }

    /// Whether the file has ended without a line break, as one that was cut short does.
    pub fn last_was_unfinished(&self) -> bool {
        self.last_was_unfinished
    }

    /// The number of the line, from 1.
    pub fn number(&self) -> u64 {
        self.number.max(1)
    }

    /// The file that they are of.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// A fault at this line.
    #[cold]
    pub fn error(&self, reason: impl Display) -> TextError {
        TextError::at_line(&self.path, self.number(), reason)
    }
}
