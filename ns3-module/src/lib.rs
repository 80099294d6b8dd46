//! Links the C++ module and ns-3 into a Rust program.

use std::ffi::{CString, c_char, c_int};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

// The C++ calls into the core, which must therefore be linked.
use nstr_core as _;

unsafe extern "C" {
    fn NstrRunScenario(request_path: *const c_char) -> c_int;
}

/// Why a simulation gave no run.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RunError {
    /// The request's path cannot be handed to C++.
    #[error("the path {0:?} holds a NUL byte")]
    Path(PathBuf),
    /// The scenario gave up, and has said why on standard error.
    #[error("the ns-3 scenario failed with status {0}")]
    Failed(i32),
    /// This process has run a simulation already.
    #[error("ns-3 can run only once in a process")]
    AlreadyRun,
}

/// Simulates the run that the file `request` describes.
///
/// ns-3 keeps global state and aborts on a failed assertion, so give each run its own process.
pub fn run(request: &Path) -> Result<(), RunError> {
    static HAS_RUN: AtomicBool = AtomicBool::new(false);

    let path = CString::new(request.as_os_str().as_bytes())
        .map_err(|_| RunError::Path(request.to_owned()))?;
    if HAS_RUN.swap(true, Ordering::SeqCst) {
        return Err(RunError::AlreadyRun);
    }
    // SAFETY: the path is NUL-terminated and outlives the call, and only one caller gets here.
    match unsafe { NstrRunScenario(path.as_ptr()) } {
        0 => Ok(()),
        status => Err(RunError::Failed(status)),
    }
}

/// The release of ns-3 that is linked, such as `3.44`.
pub fn version() -> &'static str {
    env!("NSTR_NS3_VERSION")
}
