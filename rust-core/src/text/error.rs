//! A fault in a user's file.

use std::fmt::Display;
use std::io;
use std::path::Path;

/// What is wrong with a file, with its name and, if one is at fault, its line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct TextError(String);

impl TextError {
    /// The file cannot be opened or read.
    pub fn unreadable(path: &Path, error: &io::Error) -> TextError {
        TextError(format!("cannot read {}: {error}", path.display()))
    }

    pub(crate) fn in_file(path: &Path, reason: impl Display) -> TextError {
        TextError(format!("{}: {reason}", path.display()))
    }

    pub(crate) fn at_line(path: &Path, line: u64, reason: impl Display) -> TextError {
        TextError(format!("{}:{line}: {reason}", path.display()))
    }
}
