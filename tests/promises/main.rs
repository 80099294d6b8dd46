//! What release 0.1.0 wrote or offered, and every later one must keep. `.ci/api` checks the Rust API.

#[path = "../support/mod.rs"]
mod support;

mod policy_library;
mod re_exports;
mod run_folders;
mod scenario_files;

use std::path::PathBuf;

/// The file or folder at `path` among those of the release.
fn released(path: &str) -> PathBuf {
    support::repository()
        .join("tests/promises/released")
        .join(path)
}
