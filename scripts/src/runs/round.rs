//! Gets the figures of a set of runs: from earlier commands where it can, else by making them.

use std::sync::{Mutex, PoisonError};

use anyhow::Result;
use nstr_core::network::NetworkSpec;

use super::interrupt::stop_if_interrupted;
use super::local::{self, in_parallel};
use super::options::RunOptions;
use super::progress::Progress;
use super::slurm;
use super::store::Store;
use super::task::Task;
use crate::analysis::RunFigures;
use crate::error::tell;

/// The figures of each of `tasks`, or `None` for one that failed, which the user has been told.
pub(super) fn run_round(
    tasks: &[Task],
    store: &Store,
    options: &RunOptions,
) -> Result<Vec<Option<RunFigures>>> {
    let jobs = options.local_jobs();
    if options.slurm.is_some() {
        slurm::await_earlier_jobs(tasks, store)?;
    }
    let earlier = in_parallel(tasks, jobs, |task| store.earlier_run(task));
    let mut figures = earlier.into_iter().collect::<Result<Vec<_>>>()?;
    let missing = tasks
        .iter()
        .zip(&figures)
        .filter(|(_, figures)| figures.is_none());
    let missing: Vec<Task> = missing.map(|(task, _)| task.clone()).collect();
    announce(tasks.len(), missing.len(), options);

    let last_spelt_out = Mutex::new(None);
    let fresh = Progress::during(&missing, |progress| {
        let end = |task: &Task, figures: Result<RunFigures>| {
            stop_if_interrupted();
            progress.ended(task);
            let tell_of = |error| {
                let mut last = last_spelt_out
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner);
                progress.say(failure(task, &error, &mut last));
            };
            figures.map_err(tell_of).ok()
        };
        let conclude = |task: &Task, outcome: Result<()>| {
            end(task, outcome.and_then(|()| store.fresh_run(task)))
        };
        match &options.slurm {
            Some(sbatch) => {
                slurm::execute(&missing, store, sbatch, options.jobs, progress, conclude)
            }
            None => Ok(in_parallel(&missing, jobs, |task| {
                match task.is_harmless() && !store.is_kept() {
                    true => end(task, task.execute_live()),
                    false => conclude(task, local::execute(task, progress)),
                }
            })),
        }
    })?;
    let gaps = figures.iter_mut().filter(|figures| figures.is_none());
    gaps.zip(fresh).for_each(|(gap, fresh)| *gap = fresh);
    Ok(figures)
}

fn announce(wanted: usize, missing: usize, options: &RunOptions) {
    let done = match wanted - missing {
        0 => String::new(),
        done => format!("{done} of {wanted} runs are done already; "),
    };
    let how = match options.slurm {
        Some(_) => "through Slurm".to_owned(),
        None => format!("{} at a time", options.local_jobs().min(missing)),
    };
    let engine = options.engine.name();
    tell(match missing {
        0 => format!("{done}nothing to simulate"),
        1 => format!("{done}simulating 1 run ({engine})"),
        _ => format!("{done}simulating {missing} runs ({engine}), {how}"),
    });
}

/// A network's command can fill a screen, so it is not repeated for the next seed.
fn failure(task: &Task, error: &anyhow::Error, last: &mut Option<NetworkSpec>) -> String {
    let (network, seed) = (&task.request.network, task.request.seed);
    let is_again = last.replace(network.clone()).as_ref() == Some(network);
    let command = match is_again && !network.stations.is_empty() {
        true => format!("the command above, with --seed {seed}"),
        false => task.command(),
    };
    let cause = format!("{error:#}").replace('\n', "\n  ");
    format!("error: a run failed: {cause}\n  to repeat it: {command}")
}
