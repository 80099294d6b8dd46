//! Runs that were kept, read again and gathered into points.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::analysis::{Replications, analyze_trace, filling_queues_note, gather};
use crate::error::warn;
use crate::results::{Labelled, Source, label};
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
        let mut stands_alone = false;
        let mut runs = Vec::new();
        for path in paths {
            let trace = RunTrace::open(&path)?;
            let figures = analyze_trace(&trace)?;
            stands_alone |= trace.stands_alone();
            figures.warnings.iter().for_each(warn);
            for stall in &figures.stalls {
                warn(format_args!("{}: a queue stalled: {stall}", path.display()));
            }
            runs.push((path, figures));
        }
        if let Some(note) = filling_queues_note(runs.iter().map(|(_, figures)| figures)) {
            warn(note);
        }
        Ok(Kept {
            points: gather(runs),
            root: root.to_owned(),
            stands_alone,
        })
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

/// Adds a `folder` column if the other keys do not tell all points apart, as when a policy was
/// edited between two sweeps into one folder.
fn name_lookalikes(labelled: &mut [Labelled], points: &[Replications], root: &Path) {
    let identity = |one: &Labelled| format!("{:?}", (one.source, &one.keys));
    let distinct: HashSet<String> = labelled.iter().map(identity).collect();
    if distinct.len() == labelled.len() {
        return;
    }
    for (one, point) in labelled.iter_mut().zip(points) {
        let first = point.paths[0].strip_prefix(root).unwrap_or(&point.paths[0]);
        let folder = first.parent().filter(|_| point.paths.len() > 1);
        let name = folder.unwrap_or(first).to_string_lossy();
        one.keys.insert("folder".to_owned(), name.into());
    }
}
