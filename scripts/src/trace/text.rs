//! Opens a user's text file, whole or by lines.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::ops::Deref;
use std::path::Path;

use anyhow::Result;
use nstr_core::text::{self, TextError};

use crate::error::bad_input;

/// The most that is read into memory at once; far more than any scenario or `run.json`.
const MOST_TEXT_BYTES: u64 = 16 << 20;

/// The text of the file at `path`, which may be UTF-8 or UTF-16, with or without a byte-order mark.
/// Lines end with `\n`, whatever they ended with in the file.
pub fn read_text(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    open_text(path)?
        .take(MOST_TEXT_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| unreadable(path, &error))?;
    if bytes.len() as u64 > MOST_TEXT_BYTES {
        let limit_mib = MOST_TEXT_BYTES >> 20;
        return Err(bad_input(format!(
            "{}: the file is larger than the limit of {limit_mib} MiB",
            path.display()
        )));
    }
    let text = String::from_utf8(bytes).map_err(|error| {
        let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
        let line = 1 + memchr::memchr_iter(b'\n', valid).count();
        bad_input(format!(
            "{}:{line}: the text is neither UTF-8 nor UTF-16; save it as UTF-8",
            path.display()
        ))
    })?;
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// The file at `path` without its byte-order mark, and turned into UTF-8 if it was UTF-16.
pub(crate) fn open_text(path: &Path) -> Result<Box<dyn Read>> {
    (File::open(path).and_then(text::decoded)).map_err(|error| unreadable(path, &error))
}

pub(super) fn unreadable(path: &Path, error: &io::Error) -> anyhow::Error {
    bad_input(TextError::unreadable(path, error))
}

/// The lines of a file, whose faults are bad input.
pub(super) struct Lines(text::Lines);

impl Lines {
    /// A line of more than `longest_bytes` will be an error.
    pub(super) fn open(path: &Path, longest_bytes: usize) -> Result<Lines> {
        Ok(Lines(text::Lines::new(
            open_text(path)?,
            path,
            longest_bytes,
        )))
    }

    /// Moves to the next line that is not blank; false at the end of the file.
    #[inline]
    pub(super) fn advance(&mut self) -> Result<bool> {
        self.0.advance().map_err(bad_input)
    }

    /// A fault at this line.
    pub(super) fn error(&self, reason: impl Display) -> anyhow::Error {
        bad_input(self.0.error(reason))
    }
}

impl Deref for Lines {
    type Target = text::Lines;

    fn deref(&self) -> &text::Lines {
        &self.0
    }
}
