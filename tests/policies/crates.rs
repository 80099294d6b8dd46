//! Policy crates for the tests, made the way a user makes them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use tempfile::TempDir;

use crate::support::{nstr, succeeds};

/// Hard on any step that forgets to quote a path or assumes ASCII.
pub const CRATE: &str = "my pölicy";

/// A temporary folder in which `policy new` has made [`CRATE`].
pub struct Workshop(TempDir);

impl Workshop {
    pub fn new() -> Workshop {
        let workshop = Workshop(TempDir::new().unwrap());
        succeeds(workshop.nstr("policy new").arg(CRATE));
        workshop
    }

    /// The command, run in this folder with no network and no C or C++ compiler to find.
    pub fn nstr(&self, arguments: &str) -> Command {
        let mut command = nstr(arguments);
        command
            .current_dir(self.0.path())
            .env_remove("CARGO_TARGET_DIR");
        command.envs([
            ("CARGO_NET_OFFLINE", "true"),
            ("CC", "false"),
            ("CXX", "false"),
        ]);
        command
    }

    pub fn path(&self, relative: &str) -> PathBuf {
        self.0.path().join(relative)
    }

    pub fn source(&self) -> PathBuf {
        self.path(CRATE).join("src/lib.rs")
    }

    /// Builds the crate and returns its library.
    pub fn build(&self) -> PathBuf {
        succeeds(self.nstr("policy build").arg(CRATE))
            .trim_end()
            .into()
    }
}

/// Replaces `old`, which must be there, in the file at `path`.
pub fn edit(path: &Path, old: &str, new: &str) {
    let text = fs::read_to_string(path).unwrap();
    assert!(text.contains(old), "no `{old}` in {}", path.display());
    fs::write(path, text.replacen(old, new, 1)).unwrap();
}

/// Builds a crate of `source`, and keeps its library as `file`.
fn library_of(source: &str, file: &str) -> PathBuf {
    let workshop = Workshop::new();
    fs::write(workshop.source(), source).unwrap();
    let kept = Path::new(env!("CARGO_TARGET_TMPDIR")).join(file);
    fs::copy(workshop.build(), &kept).unwrap();
    kept
}

/// The library of `fixtures/faulty.rs`, built once.
pub fn faulty_library() -> &'static Path {
    static LIBRARY: OnceLock<PathBuf> = OnceLock::new();
    LIBRARY.get_or_init(|| library_of(include_str!("fixtures/faulty.rs"), "libfaulty.so"))
}

/// Likewise of `fixtures/probe.rs`.
pub fn probe_library() -> &'static Path {
    static LIBRARY: OnceLock<PathBuf> = OnceLock::new();
    LIBRARY.get_or_init(|| library_of(include_str!("fixtures/probe.rs"), "libprobe.so"))
}
