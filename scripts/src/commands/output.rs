//! Standard output.

use std::io::{ErrorKind, Write};

use anyhow::Context;

/// Writes `text` to standard output. A reader that has seen enough and left is no error.
pub fn print(text: &str) -> anyhow::Result<()> {
    let mut output = std::io::stdout().lock();
    match output.write_all(text.as_bytes()).and(output.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        other => other.context("cannot write to standard output"),
    }
}
