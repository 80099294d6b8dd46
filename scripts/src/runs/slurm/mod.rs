//! Makes runs as Slurm job arrays, on a file system that the nodes share.

mod array;
mod backlog;
mod client;
mod earlier;
mod patience;

use std::time::{Duration, Instant};

use anyhow::Result;

use self::array::JobArray;
use self::backlog::{Backlog, Retry};
use self::client::States;
use self::patience::{Reminder, pause};
use super::progress::Progress;
use super::store::Store;
use super::task::Task;

const FOLDER: &str = "slurm";

/// A network file system may show a node's files this much later.
const FILE_DELAY: Duration = Duration::from_secs(60);

/// Waits for those of `tasks` that a killed command has left on the cluster.
pub(super) fn await_earlier_jobs(tasks: &[Task], store: &Store) -> Result<()> {
    earlier::await_arrays(tasks, &store.private_folder(FOLDER)?)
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
    let mut backlog = Backlog::new(tasks.len(), client::array_limit()?);
    // Slurm throttles each array by itself, so a limit on jobs allows one array at a time.
    let most_arrays = if jobs.is_some() { 1 } else { usize::MAX };
    let mut arrays: Vec<JobArray> = Vec::new();
    let mut results: Vec<Option<R>> = tasks.iter().map(|_| None).collect();
    let (began, mut reminder) = (Instant::now(), Reminder::default());
    let mut put_up_with = |error: &anyhow::Error| reminder.of(error).map(|line| progress.say(line));
    while !backlog.is_empty() || !arrays.is_empty() {
        while let Some(range) = backlog.next_array().filter(|_| arrays.len() < most_arrays) {
            match JobArray::submit(tasks, range, &folder, sbatch_options, jobs) {
                Ok(array) => {
                    progress.say(array.announcement());
                    arrays.push(array);
                    backlog.accepted();
                }
                Err(error) => match backlog.refused(error, !arrays.is_empty())? {
                    Retry::WhenOffered => {}
                    Retry::Later(error) => {
                        put_up_with(&error);
                        break;
                    }
                },
            }
        }
        pause(began);
        let mut is_answering = true;
        for array in &arrays {
            // Each call that fails may take a long time-out, so one is enough for this round.
            let answer = is_answering.then(|| array.handle.states());
            let states = answer.and_then(|states| states.map_err(|error| put_up_with(&error)).ok());
            is_answering = states.is_some();
            for (index, at) in array.tasks.clone().enumerate() {
                if results[at].is_none()
                    && let Some(outcome) = outcome(array, index, &tasks[at], states.as_ref())
                {
                    results[at] = Some(conclude(&tasks[at], outcome));
                    backlog.task_ended();
                }
            }
        }
        arrays.retain(|array| results[array.tasks.clone()].iter().any(Option::is_none));
    }
    Ok(results.into_iter().flatten().collect())
}

/// How `task`, at `index` in `array`, has ended. Without `states`, only its run can tell that it has.
fn outcome(
    array: &JobArray,
    index: usize,
    task: &Task,
    states: Option<&States>,
) -> Option<Result<()>> {
    let Some(states) = states else {
        return task.destination.exists().then_some(Ok(()));
    };
    match states.get(&index).map(String::as_str) {
        Some(state) if client::is_live(state) => None,
        state if has_left_its_run(task, state) => Some(Ok(())),
        state => Some(Err(array.failure(index, state))),
    }
}

fn has_left_its_run(task: &Task, state: Option<&str>) -> bool {
    let began = Instant::now();
    while state == Some("COMPLETED") && !task.destination.exists() && began.elapsed() < FILE_DELAY {
        pause(began);
    }
    task.destination.exists()
}
