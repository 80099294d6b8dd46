//! Where the traces go when one program runs several simulations with the same folder.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::TraceError;
use super::format::PPDUS;
use super::writer::remove_run;

/// How many traces this process has put in or below each folder.
static CLAIMS: Mutex<BTreeMap<PathBuf, u32>> = Mutex::new(BTreeMap::new());

/// The place for this process's next trace in `folder`: that folder for the first, and a folder
/// inside it for each later one.
pub(crate) fn claim_folder(folder: &Path) -> Result<PathBuf, TraceError> {
    fs::create_dir_all(folder).map_err(TraceError::io(folder))?;
    let identity = folder.canonicalize().map_err(TraceError::io(folder))?;
    let mut claims = CLAIMS.lock().unwrap_or_else(PoisonError::into_inner);
    let earlier = claims.entry(identity).or_default();
    // A program may move each trace away by itself.
    if *earlier > 0 && folder.join(PPDUS.file).exists() {
        *earlier += 1;
        return Ok(later_folder(folder, *earlier));
    }
    // Those of the program's last execution would otherwise pass for this one's.
    let later = (2..).map(|number| later_folder(folder, number));
    for stale in later.take_while(|path| path.is_dir()) {
        remove_trace(&stale)?;
    }
    *earlier = 1;
    Ok(folder.to_owned())
}

/// With zeros, so that the order of names is the order of simulations.
fn later_folder(folder: &Path, number: u32) -> PathBuf {
    folder.join(format!("simulation-{number:04}"))
}

fn remove_trace(folder: &Path) -> Result<(), TraceError> {
    remove_run(folder)?;
    // It stays if the user keeps anything else in it.
    let _ = fs::remove_dir(folder);
    Ok(())
}
