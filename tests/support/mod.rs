//! Runs the real `nstr` command for the end-to-end tests and the benchmarks.

// Each test program compiles this file, and none uses all of it.
#![allow(dead_code)]

pub mod python;
pub mod stock;

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

/// The root of the repository.
pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The command with `arguments`, split as a shell would.
pub fn nstr(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_nstr"));
    command.args(shlex::split(arguments).expect("balanced quotes"));
    command
}

/// Standard output of a command that must succeed.
pub fn succeeds(command: &mut Command) -> String {
    let output = command.output().expect("the command starts");
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?} failed:\n{errors}");
    String::from_utf8(output.stdout).expect("UTF-8 output")
}

/// Standard error of a command that must exit with `status`.
pub fn fails(command: &mut Command, status: i32) -> String {
    let output = command.output().expect("the command starts");
    let errors = String::from_utf8_lossy(&output.stderr).into_owned();
    assert_eq!(output.status.code(), Some(status), "{command:?}:\n{errors}");
    errors
}

/// The rows that a command prints with `--format json`.
pub fn rows(command: &mut Command) -> Vec<Value> {
    serde_json::from_str(&succeeds(command.args(["--format", "json"]))).expect("a JSON array")
}

/// The number in `column` of `row`.
pub fn number(row: &Value, column: &str) -> f64 {
    row[column]
        .as_f64()
        .unwrap_or_else(|| panic!("no number in `{column}` of {row}"))
}
