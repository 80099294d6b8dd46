//! Finds the runs below a folder, and gathers the replications of each point.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::Result;
use nstr_core::trace::format::{PPDUS, RUN_FILE};

use super::RunFigures;
use crate::error::{bad_input, warn};

/// The finished runs at or below `folder`, in order of name. An unfinished one gets a warning.
/// Folders whose names start with a dot hold runs in flight, and are passed over.
pub fn find_runs(folder: &Path) -> Result<Vec<PathBuf>> {
    let (mut runs, mut visited) = (Vec::new(), HashSet::new());
    let mut pending = vec![folder.to_owned()];
    while let Some(next) = pending.pop() {
        let unreadable = |error| bad_input(format!("cannot read {}: {error}", next.display()));
        // Links may lead to one folder twice, or in a circle.
        if !visited.insert(next.canonicalize().map_err(unreadable)?) {
            continue;
        }
        pending.extend(subfolders(&next).map_err(unreadable)?.into_iter().rev());
        if next.join(RUN_FILE).exists() {
            runs.push(next);
        } else if next.join(PPDUS.file).exists() {
            let path = next.display();
            warn(format_args!(
                "{path} is left out: without {RUN_FILE}, the run did not finish. If its table is whole, \
                 name {} itself",
                PPDUS.file
            ));
        }
    }
    Ok(runs)
}

fn subfolders(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.path().is_dir() && !entry.file_name().as_encoded_bytes().starts_with(b".") {
            found.push(entry.path());
        }
    }
    found.sort();
    Ok(found)
}

/// Runs that differ only in their seed.
pub(crate) struct Replications {
    /// Where each is.
    pub paths: Vec<PathBuf>,
    /// In order of seed.
    pub runs: Vec<RunFigures>,
}

/// Gathers runs that lie side by side and agree in all but the seed. A run of a user's own program
/// does not tell its settings, so it stays by itself. The points keep their order, and those of one
/// scenario follow each other.
pub(crate) fn gather(runs: Vec<(PathBuf, RunFigures)>) -> Vec<Replications> {
    let mut first_of_scenario = HashMap::new();
    let mut first_of_point = HashMap::new();
    let mut copies = HashMap::new();
    let mut placed = Vec::new();
    for (index, (path, run)) in runs.into_iter().enumerate() {
        let info = &run.info;
        let scenario = match info.spec() {
            Some(scenario) => format!("{scenario:?}"),
            None => index.to_string(),
        };
        let point = format!(
            "{scenario}{:?}",
            (path.parent(), info.engine, &info.versions)
        );
        // A second run with one seed is no new sample.
        let copy = copies.entry((point.clone(), info.seed)).or_insert(0);
        *copy += 1;
        let place = (
            *first_of_scenario.entry(scenario).or_insert(index),
            *first_of_point.entry((point, *copy)).or_insert(index),
        );
        placed.push((place, path, run));
    }
    placed.sort_by_key(|(place, _, run)| (*place, run.info.seed));
    let sizes: Vec<usize> = (placed.chunk_by(|one, next| one.0 == next.0))
        .map(<[_]>::len)
        .collect();
    let mut members = placed.into_iter().map(|(_, path, run)| (path, run));
    let points = sizes.into_iter().map(|size| {
        let (paths, runs) = members.by_ref().take(size).unzip();
        Replications { paths, runs }
    });
    points.collect()
}
