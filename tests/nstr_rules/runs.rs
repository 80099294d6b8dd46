//! One ns-3 run, kept on disk for a test to look at.

use std::path::PathBuf;

use nstr::analysis::{RunFigures, analyze_run, find_runs};
use tempfile::TempDir;

use crate::support::nstr;

pub struct Run {
    pub folder: PathBuf,
    pub figures: RunFigures,
    _out: TempDir,
}

/// Runs `nstr` with arguments that ask for one run. The error is what it printed.
pub fn try_run(arguments: &str) -> Result<Run, String> {
    let out = TempDir::new().unwrap();
    let mut command = nstr(arguments);
    let output = command.arg("--out").arg(out.path()).output().unwrap();
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into_owned());
    }
    let [folder] = <[_; 1]>::try_from(find_runs(out.path()).unwrap()).unwrap();
    Ok(Run {
        figures: analyze_run(&folder).unwrap(),
        folder,
        _out: out,
    })
}

pub fn simulate(flags: &str) -> Run {
    try_run(&format!("simulate --runs 1 {flags}")).unwrap_or_else(|error| panic!("{error}"))
}
