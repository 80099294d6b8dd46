//! Makes runs as Slurm job arrays, on a file system that the nodes share.

mod array;
mod client;

use std::collections::{HashSet, VecDeque};
use std::ops::Range;
use std::time::{Duration, Instant};

use anyhow::Result;

use self::array::{JobArray, destination_of};
use super::interrupt::{OnInterrupt, stop_if_interrupted};
use super::progress::Progress;
use super::store::{Store, entries};
use super::task::Task;
use crate::error::tell;

const FOLDER: &str = "slurm";

/// A network file system may show a node's files this much later.
const FILE_DELAY: Duration = Duration::from_secs(60);

/// Waits for those of `tasks` that a killed command has left on the cluster.
pub(super) fn await_earlier_jobs(tasks: &[Task], store: &Store) -> Result<()> {
    let wanted: HashSet<_> = tasks.iter().map(|task| &task.destination).collect();
    for (name, folder) in entries(&store.private_folder(FOLDER)?)? {
        let began = Instant::now();
        let mut adopted = None;
        loop {
            let mut live = client::states(&name)?;
            live.retain(|_, state| client::is_live(state));
            if live.is_empty() {
                let _ = std::fs::remove_dir_all(&folder);
            }
            let is_wanted = |&index: &usize| {
                destination_of(&folder, index).is_some_and(|run| wanted.contains(&run))
            };
            if !live.keys().any(is_wanted) {
                break;
            }
            adopted.get_or_insert_with(|| {
                tell(format!(
                    "waiting for Slurm job {name}, which an earlier command submitted"
                ));
                let name = name.clone();
                OnInterrupt::new(move || client::cancel(&name))
            });
            pause(began);
        }
    }
    Ok(())
}

/// Does `tasks`, at most `jobs` at a time, and returns what `conclude` makes of each outcome.
pub(super) fn execute<R>(
    tasks: &[Task],
    store: &Store,
    sbatch_options: &[String],
    jobs: Option<usize>,
    progress: &Progress,
    conclude: impl Fn(&Task, Result<()>) -> R,
) -> Result<Vec<R>> {
    if tasks.is_empty() {
        return Ok(Vec::new());
    }
    let folder = store.private_folder(FOLDER)?;
    let size = client::array_limit()?;
    let chunk = |start: usize| start..tasks.len().min(start + size);
    let mut waiting: VecDeque<Range<usize>> = (0..tasks.len()).step_by(size).map(chunk).collect();
    // Slurm throttles each array by itself, so a limit on jobs allows one array at a time.
    let mut most_arrays = if jobs.is_some() { 1 } else { usize::MAX };
    let mut arrays: Vec<JobArray> = Vec::new();
    let mut results: Vec<Option<R>> = tasks.iter().map(|_| None).collect();
    let began = Instant::now();
    while !waiting.is_empty() || !arrays.is_empty() {
        while let Some(range) = waiting.front().filter(|_| arrays.len() < most_arrays) {
            match JobArray::submit(tasks, range.clone(), &folder, sbatch_options, jobs) {
                Ok(array) => {
                    progress.say(format!(
                        "submitted Slurm job {} with {} runs",
                        array.job,
                        range.len()
                    ));
                    arrays.push(array);
                    waiting.pop_front();
                }
                Err(error) if arrays.is_empty() => return Err(error),
                // The cluster limits how much one user may queue; go on when there is room.
                Err(_) => most_arrays = arrays.len(),
            }
        }
        pause(began);
        for array in &arrays {
            let states = client::states(&array.name)?;
            for (index, at) in array.tasks.clone().enumerate() {
                let state = states.get(&index).map(String::as_str);
                if results[at].is_none() && !state.is_some_and(client::is_live) {
                    let outcome = match has_left_its_run(&tasks[at], state) {
                        true => Ok(()),
                        false => Err(array.failure(index, state)),
                    };
                    results[at] = Some(conclude(&tasks[at], outcome));
                }
            }
        }
        arrays.retain(|array| results[array.tasks.clone()].iter().any(Option::is_none));
    }
    Ok(results.into_iter().flatten().collect())
}

fn has_left_its_run(task: &Task, state: Option<&str>) -> bool {
    let began = Instant::now();
    while state == Some("COMPLETED") && !task.destination.exists() && began.elapsed() < FILE_DELAY {
        pause(began);
    }
    task.destination.exists()
}

/// Sleeps for longer the longer we have waited, to spare the cluster's controller.
fn pause(began: Instant) {
    let pause = (began.elapsed() / 20).clamp(Duration::from_millis(250), Duration::from_secs(30));
    std::thread::sleep(pause);
    stop_if_interrupted();
}
