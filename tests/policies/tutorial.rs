//! Follows docs/tutorial.md: runs each `sh` block, and makes the edit in each `diff` block.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use tempfile::TempDir;

use crate::crates::edit;
use crate::support::{repository, succeeds};

/// The lines of a diff as they are without those that start with `sign`.
fn without(sign: char, diff: &str) -> String {
    let kept = diff.lines().filter(|line| !line.starts_with(sign));
    kept.map(|line| format!("{}\n", line.get(1..).unwrap_or_default()))
        .collect()
}

#[test]
fn every_step_works() {
    let tutorial = fs::read_to_string(repository().join("docs/tutorial.md")).unwrap();
    let folder = TempDir::new().unwrap();
    let programs = Path::new(env!("CARGO_BIN_EXE_nstr")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), env::var("PATH").unwrap());
    let (mut outputs, mut edits) = (Vec::new(), 0);
    for block in tutorial.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("sh", script) => outputs.push(succeeds(
                Command::new("sh")
                    .args(["-ec", script])
                    .current_dir(&folder)
                    .env("PATH", &path),
            )),
            ("diff", diff) => {
                let source = folder.path().join("my-policy/src/lib.rs");
                edit(&source, &without('+', diff), &without('-', diff));
                edits += 1;
            }
            _ => {}
        }
    }
    assert!(edits > 0);
    assert!(
        outputs
            .iter()
            .any(|output| output.contains("test result: ok. 1 passed"))
    );
    let table = outputs.last().unwrap();
    for name in ["wait", "pifs", "./my-policy"] {
        assert!(table.contains(name), "no `{name}` in:\n{table}");
    }
}
