//! A disposable copy of the repository.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use crate::support::{repository, succeeds};

/// What a working tree may hold besides the project.
const NOT_SOURCE: [&str; 3] = [".git", "build", "target"];

/// A temporary folder whose name would trip a build that forgets to quote.
pub fn awkward_folder() -> TempDir {
    TempDir::with_prefix("nstr größe 無線 ").expect("a temporary folder")
}

/// Copies the repository to `parent/checkout`.
pub fn copy_into(parent: &Path) -> PathBuf {
    let checkout = parent.join("checkout");
    for (path, bytes) in files(&repository(), &NOT_SOURCE) {
        let copy = checkout.join(path);
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::write(copy, bytes).unwrap();
    }
    checkout
}

/// Makes a Git repository of `checkout`, and returns its URL.
pub fn commit(checkout: &Path) -> String {
    let identity = ["-c", "user.name=test", "-c", "user.email=test@localhost"];
    for step in [&["init"][..], &["add", "."], &["commit", "-m", "Copy"]] {
        let mut git = Command::new("git");
        succeeds(git.args(identity).args(step).current_dir(checkout));
    }
    format!("file://{}", checkout.display())
}

/// Every file under `root` by relative path, without the top-level entries in `skipped`.
pub fn files(root: &Path, skipped: &[&str]) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut found = BTreeMap::new();
    for entry in fs::read_dir(root).unwrap().map(Result::unwrap) {
        let name = PathBuf::from(entry.file_name());
        if skipped.iter().any(|skip| name == Path::new(skip)) {
            continue;
        }
        if entry.path().is_dir() {
            let below = files(&entry.path(), &[]).into_iter();
            found.extend(below.map(|(path, bytes)| (name.join(path), bytes)));
        } else {
            found.insert(name, fs::read(entry.path()).unwrap());
        }
    }
    found
}
