//! Why a run folder could not be written or opened.

use std::io;
use std::path::{Path, PathBuf};

/// A fault in a run folder. Each names the file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum TraceError {
    /// The system refused, for instance because the disk is full.
    #[error("{}: {cause}", path.display())]
    Io {
        /// The file or folder.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The file is not what a run folder of this version holds.
    #[error("{}: {reason}", path.display())]
    Invalid {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        reason: String,
    },
}

impl TraceError {
    pub(super) fn io(path: &Path) -> impl FnOnce(io::Error) -> TraceError {
        |cause| TraceError::Io {
            path: path.to_owned(),
            cause,
        }
    }

    pub(super) fn invalid(path: &Path, reason: impl ToString) -> TraceError {
        TraceError::Invalid {
            path: path.to_owned(),
            reason: reason.to_string(),
        }
    }
}
