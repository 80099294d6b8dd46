//! One job array and its folder, which holds its script and each task's description and output.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use tempfile::Builder;

use super::client::{self, Handle};
use crate::runs::child::last_words;
use crate::runs::identity::{build_id, own_program};
use crate::runs::interrupt::{OnInterrupt, uninterrupted};
use crate::runs::task::{TASK_COMMAND, Task};

/// Names the cluster of an array that is not on the local one.
const CLUSTER_FILE: &str = "cluster";

/// A job array that we submitted. Dropping it cancels what is left of it.
pub(super) struct JobArray {
    pub handle: Handle,
    /// Slurm's number for it.
    number: String,
    /// Which of the caller's tasks it holds.
    pub tasks: Range<usize>,
    folder: PathBuf,
    _cancel: OnInterrupt,
}

impl JobArray {
    /// Submits the tasks in `range`, of which Slurm runs at most `jobs` at a time.
    pub fn submit(
        tasks: &[Task],
        range: Range<usize>,
        parent: &Path,
        user_options: &[String],
        jobs: Option<usize>,
    ) -> Result<JobArray> {
        let cannot_write = || format!("cannot write a job's files in {}", parent.display());
        let folder = Builder::new()
            .prefix("nstr-")
            .rand_bytes(10)
            .tempdir_in(parent);
        let folder = folder.with_context(cannot_write)?.keep();
        let to_cancel = folder.clone();
        let mut array = JobArray {
            _cancel: OnInterrupt::new(move || handle_of(&to_cancel).cancel()),
            handle: handle_of(&folder),
            number: String::new(),
            tasks: range.clone(),
            folder,
        };
        let script = array
            .write_files(&tasks[range.clone()])
            .with_context(cannot_write)?;
        let throttle = jobs.map_or_else(String::new, |jobs| format!("%{jobs}"));
        // The later of two options wins: the user may change the first two, but not the rest.
        let mut options = vec!["--ntasks=1".to_owned(), "--output=/dev/null".to_owned()];
        options.extend_from_slice(user_options);
        options.push(format!("--job-name={}", array.handle.name));
        options.push(format!("--array=0-{}{throttle}", range.len() - 1));
        uninterrupted(|| {
            let receipt = client::submit(&options, &script, &[&own_program(), &array.folder])?;
            array.number = receipt.number;
            array.handle.cluster = receipt.cluster;
            (array.handle.cluster.iter())
                .try_for_each(|name| fs::write(array.folder.join(CLUSTER_FILE), name))
                .with_context(cannot_write)
        })?;
        Ok(array)
    }

    /// ` on cluster NAME`, unless it is the local one.
    fn whereabouts(&self) -> String {
        (self.handle.cluster.as_ref())
            .map_or_else(String::new, |name| format!(" on cluster {name}"))
    }

    /// The line that tells the user of its submission.
    pub fn announcement(&self) -> String {
        let (place, runs) = (self.whereabouts(), self.tasks.len());
        format!(
            "submitted Slurm job {}{place} with {runs} runs",
            self.number
        )
    }

    fn write_files(&self, tasks: &[Task]) -> Result<PathBuf> {
        for (index, task) in tasks.iter().enumerate() {
            let mut task = task.clone();
            task.request.folder = self.folder.join(index.to_string());
            task.build = Some(build_id()?.to_owned());
            fs::write(
                self.folder.join(format!("{index}.json")),
                serde_json::to_vec(&task)?,
            )?;
        }
        // Paths come in as arguments, so nothing that a user typed is ever part of the script.
        let script = self.folder.join("task.sh");
        let text = format!(
            "#!/bin/sh\ntask=\"$2/$SLURM_ARRAY_TASK_ID\"\n\
             exec \"$1\" {TASK_COMMAND} >\"$task.log\" 2>&1 <\"$task.json\"\n"
        );
        fs::write(&script, text)?;
        Ok(script)
    }

    /// Why the task at `index` left no run, given its last `state` if Slurm remembers one.
    pub fn failure(&self, index: usize, state: Option<&str>) -> anyhow::Error {
        let log = fs::read(self.folder.join(format!("{index}.log")));
        let fate = match state {
            Some("TIMEOUT") => "reached its time limit; raise it with --time".to_owned(),
            Some("OUT_OF_MEMORY") => "ran out of memory; raise the limit with --mem".to_owned(),
            Some("CANCELLED") => "was cancelled".to_owned(),
            None => "was cancelled, or ended too long ago for Slurm to say how".to_owned(),
            Some("FAILED") if log.is_err() => {
                "failed without a word; can the nodes write to the --out folder?".to_owned()
            }
            Some(state) => format!("ended as {state}"),
        };
        let words = last_words(&String::from_utf8_lossy(&log.unwrap_or_default()));
        let task = format!("{}_{index}{}", self.number, self.whereabouts());
        anyhow!(
            "{}",
            format!("Slurm task {task} {fate}\n{words}").trim_end()
        )
    }
}

impl Drop for JobArray {
    fn drop(&mut self) {
        self.handle.cancel();
        let _ = fs::remove_dir_all(&self.folder);
    }
}

/// The array whose files are in `folder`. It has the folder's name, so that any command can find it.
pub(super) fn handle_of(folder: &Path) -> Handle {
    let name = folder.file_name().unwrap_or_default();
    Handle {
        name: name.to_string_lossy().into_owned(),
        cluster: fs::read_to_string(folder.join(CLUSTER_FILE)).ok(),
    }
}

/// Where each task of the array in `folder` puts its run, in the order of their indices.
pub(super) fn destinations(folder: &Path) -> Vec<PathBuf> {
    let destination = |index: usize| {
        let description = fs::read(folder.join(format!("{index}.json"))).ok()?;
        Some(
            serde_json::from_slice::<Task>(&description)
                .ok()?
                .destination,
        )
    };
    (0..).map_while(destination).collect()
}
