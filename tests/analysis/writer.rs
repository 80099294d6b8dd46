//! A folder is a run only once it is whole, and other people's files are safe.

use std::fs;

use nstr_core::trace::{RunInfo, RunWriter};
use tempfile::TempDir;

use crate::script::*;

#[test]
fn a_full_disk_surfaces_from_finish_and_leaves_no_run() {
    let folder = TempDir::new().unwrap();
    let writer = RunWriter::create(folder.path()).unwrap();
    std::os::unix::fs::symlink("/dev/full", folder.path().join("flows.csv")).unwrap();
    let error = writer
        .finish(&Script::new(&[]).info())
        .unwrap_err()
        .to_string();
    assert!(error.contains("flows.csv: No space left"), "{error}");
    assert!(!folder.path().join("run.json").exists());
}

#[test]
fn a_run_that_is_being_replaced_or_was_cut_is_not_finished() {
    let script = Script::new(&[data(MLD, AP, 0, 2000, 3000)]);
    let folder = script.write();
    assert_eq!(RunInfo::read(folder.path()).unwrap(), script.info());
    fs::write(folder.path().join("ppdus.csv"), "start_ns,end").unwrap();
    let error = RunInfo::read(folder.path()).unwrap_err().to_string();
    assert!(error.contains("ppdus.csv: it has 12 bytes"), "{error}");
    let _writing = RunWriter::create(folder.path()).unwrap();
    assert!(!folder.path().join("run.json").exists());
}

#[test]
fn a_foreign_file_is_not_overwritten() {
    for name in [
        "run.json",
        "ppdus.csv",
        "events.csv",
        "flows.csv",
        "delays.csv",
    ] {
        let folder = TempDir::new().unwrap();
        let path = folder.path().join(name);
        fs::write(&path, "my notes").unwrap();
        let error = RunWriter::create(folder.path()).err().unwrap().to_string();
        assert!(
            error.contains(name) && error.contains("not overwrite"),
            "{error}"
        );
        assert_eq!(fs::read_to_string(path).unwrap(), "my notes");
    }
}
