//! The one place where a user's text is decoded.

use std::io::{self, Cursor, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

/// `source` without its byte-order mark, and turned into UTF-8 if it was UTF-16.
pub fn decoded(mut source: impl Read + 'static) -> io::Result<Box<dyn Read>> {
    let mut start = Vec::new();
    (&mut source).take(4).read_to_end(&mut start)?;
    // Without a mark, UTF-16 shows by the zero in its first character, which is ASCII.
    let (encoding, mark_bytes) = Encoding::for_bom(&start).unwrap_or(match start[..] {
        [1..=127, 0, ..] => (UTF_16LE, 0),
        [0, 1..=127, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    let rest = Cursor::new(start.split_off(mark_bytes)).chain(source);
    if encoding == UTF_8 {
        return Ok(Box::new(rest));
    }
    let mut decoder = DecodeReaderBytesBuilder::new();
    Ok(Box::new(decoder.encoding(Some(encoding)).build(rest)))
}
