//! The one place where a user's text file is decoded.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use anyhow::Result;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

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
    let open = || -> io::Result<Box<dyn Read>> {
        let mut file = File::open(path)?;
        let mut start = Vec::new();
        (&mut file).take(4).read_to_end(&mut start)?;
        // Without a mark, UTF-16 shows by the zero in its first character, which is ASCII.
        let (encoding, mark_bytes) = Encoding::for_bom(&start).unwrap_or(match start[..] {
            [1..=127, 0, ..] => (UTF_16LE, 0),
            [0, 1..=127, ..] => (UTF_16BE, 0),
            _ => (UTF_8, 0),
        });
        let rest = Cursor::new(start.split_off(mark_bytes)).chain(file);
        if encoding == UTF_8 {
            return Ok(Box::new(rest));
        }
        let mut decoder = DecodeReaderBytesBuilder::new();
        Ok(Box::new(decoder.encoding(Some(encoding)).build(rest)))
    };
    open().map_err(|error| unreadable(path, &error))
}

pub(super) fn unreadable(path: &Path, error: &io::Error) -> anyhow::Error {
    bad_input(format!("cannot read {}: {error}", path.display()))
}
