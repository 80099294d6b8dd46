//! Runs that were kept, read again and gathered into points.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::Result;
use serde_json::Value;

use crate::analysis::{FILLING, Replications, analyze_trace, filling_queues_note, gather};
use crate::error::{bad_input, warn};
use crate::keys::points::warnings_at;
use crate::results::{Labelled, Source, label};
use crate::runs::{count_cores, in_parallel};
use crate::trace::RunTrace;

pub(super) struct Kept {
    pub points: Vec<Replications>,
    /// What they were found below.
    root: PathBuf,
    stands_alone: bool,
}

impl Kept {
    /// Analyses the runs at `paths`, and tells the user what they warn of.
    pub fn read(root: &Path, paths: Vec<PathBuf>) -> Result<Kept> {
        if root.is_file()
            && root
                .extension()
                .is_some_and(|it| it.eq_ignore_ascii_case("toml"))
        {
            return Err(bad_input(format!(
                "{} is a scenario; give it to `nstr simulate --out DIR`, and name DIR here",
                root.display()
            )));
        }
        let analyze = |path: &PathBuf| {
            let trace = RunTrace::open(path)?;
            Ok((analyze_trace(&trace)?, trace.stands_alone()))
        };
        let analysed: Vec<Result<_>> = in_parallel(&paths, count_cores(), analyze);
        let (mut runs, mut stands_alone) = (Vec::new(), false);
        for (path, outcome) in paths.into_iter().zip(analysed) {
            let (figures, is_alone) = outcome?;
            stands_alone |= is_alone;
            runs.push((path, figures));
        }
        let kept = Kept {
            points: gather(runs),
            root: root.to_owned(),
            stands_alone,
        };
        warn_of_runs(&kept.labelled(), &kept.points);
        Ok(kept)
    }

    pub fn labelled(&self) -> Vec<Labelled<'_>> {
        let mut labelled = label(self.points.iter().map(|point| &point.runs[..]));
        name_lookalikes(&mut labelled, &self.points, &self.root);
        if self.stands_alone {
            labelled[0].source = Source::Trace;
        }
        labelled
    }
}

/// Everything that the runs' files warn of, with the point and the run that it is about.
fn warn_of_runs(labelled: &[Labelled], points: &[Replications]) {
    for (one, point) in labelled.iter().zip(points) {
        for (path, run) in point.paths.iter().zip(one.runs) {
            let (place, path) = (one.place(), path.display());
            for warning in &run.warnings {
                warn(format_args!("{warning}; at {place}, in {path}"));
            }
            for stall in &run.stalls {
                warn(format_args!(
                    "at {place}, in {path}: a queue stalled: {stall}"
                ));
            }
        }
    }
    let filling = |one: &Labelled| Some((one.place(), filling_queues_note(one.runs)?));
    (warnings_at(labelled.iter().filter_map(filling), FILLING).iter()).for_each(warn);
}

/// Adds a `folder` column if the other keys do not tell all points apart, as when a policy was
/// edited between two sweeps into one folder.
fn name_lookalikes(labelled: &mut [Labelled], points: &[Replications], root: &Path) {
    let identity = |one: &Labelled| format!("{:?}", (one.source, &one.point.keys));
    let mut counts = HashMap::<String, u32>::new();
    for one in &*labelled {
        *counts.entry(identity(one)).or_default() += 1;
    }
    if counts.len() == labelled.len() {
        return;
    }
    for (one, point) in labelled.iter_mut().zip(points) {
        // The others stay comparable with their own kind.
        if counts[&identity(one)] == 1 {
            one.point.keys.insert("folder".to_owned(), Value::Null);
            continue;
        }
        let first = point.paths[0].strip_prefix(root).unwrap_or(&point.paths[0]);
        let folder = first.parent().filter(|_| point.paths.len() > 1);
        let name = folder.unwrap_or(first).to_string_lossy();
        one.name += &format!(" folder={name}");
        one.point.keys.insert("folder".to_owned(), name.into());
    }
}
