//! What these tests share.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;
use tempfile::TempDir;

use crate::support::nstr;

/// A short simulation in the fast engine; `arguments` may override any of that.
pub fn quick(arguments: &str) -> Command {
    nstr(&format!(
        "simulate --engine fast --duration 50ms --runs 1 {arguments}"
    ))
}

/// A temporary folder whose name would trip any careless quoting.
pub fn awkward_folder() -> TempDir {
    TempDir::with_prefix("nstr t\u{e9}st '$(x)' \"%a\" ").unwrap()
}

/// `command` with its runs kept in `out`.
pub fn kept(mut command: Command, out: &Path) -> Command {
    command.arg("--out").arg(out);
    command
}

/// The values in one column of `rows`.
pub fn column(rows: &[Value], name: &str) -> Value {
    rows.iter().map(|row| row[name].clone()).collect()
}

/// The folder of each finished run under `out`, in order.
pub fn finished_runs(out: &Path) -> Vec<PathBuf> {
    let children = |folder: &Path| -> Vec<PathBuf> {
        let entries = fs::read_dir(folder).into_iter().flatten();
        entries.map(|entry| entry.unwrap().path()).collect()
    };
    let mut runs: Vec<_> = children(out)
        .iter()
        .flat_map(|point| children(point))
        .collect();
    runs.retain(|run| run.join("run.json").exists());
    runs.sort();
    runs
}

/// The `run.json` of `run`.
pub fn manifest(run: &Path) -> Value {
    serde_json::from_slice(&fs::read(run.join("run.json")).unwrap()).unwrap()
}

/// Standard output and standard error of a command that must exit with `status`.
pub fn outputs(command: &mut Command, status: i32) -> (String, String) {
    let output = command.output().unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(status), "{command:?}:\n{errors}");
    (String::from_utf8(output.stdout).unwrap(), errors)
}

/// What `probe` gives once it gives anything. The limit is generous, for a loaded machine.
pub fn eventually<T>(what: &str, mut probe: impl FnMut() -> Option<T>) -> T {
    let began = Instant::now();
    loop {
        if let Some(found) = probe() {
            return found;
        }
        assert!(
            began.elapsed() < Duration::from_secs(180),
            "never saw {what}"
        );
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// A process that does not outlive its test.
pub struct Running(pub Child);

impl Running {
    pub fn start(command: &mut Command) -> Running {
        let child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn();
        Running(child.unwrap_or_else(|error| panic!("cannot start {command:?}: {error}")))
    }

    pub fn signal(&self, signal: i32) {
        send(self.0.id(), signal);
    }

    /// Waits for its end, and gives its status, standard output and standard error.
    pub fn finish(mut self) -> (std::process::ExitStatus, String, String) {
        let output = std::io::read_to_string(self.0.stdout.take().unwrap()).unwrap();
        let errors = std::io::read_to_string(self.0.stderr.take().unwrap()).unwrap();
        (self.0.wait().unwrap(), output, errors)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Sends `signal` to a process that the test started.
pub fn send(process: u32, signal: i32) {
    // SAFETY: the call takes no pointer.
    assert_eq!(unsafe { libc::kill(process as i32, signal) }, 0);
}
