//! Makes runs on this machine's cores.

use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::Result;

use super::child;
use super::interrupt::stop_if_interrupted;
use super::progress::Progress;
use super::task::Task;

/// Does `task`, and leaves nothing of it behind if it fails.
pub(super) fn execute(task: &Task, progress: &Progress) -> Result<()> {
    progress.started(task);
    let outcome = if task.is_harmless() {
        task.execute()
    } else {
        child::execute(task, None, |line| progress.say(line))
    };
    if outcome.is_err() {
        // On a full disk, this gives the other runs their chance.
        let _ = std::fs::remove_dir_all(&task.request.folder);
    }
    outcome
}

/// `work` on each of `items`, `jobs` at a time, with the results in the items' order.
pub(crate) fn in_parallel<T: Sync, R: Send>(
    items: &[T],
    jobs: usize,
    work: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let worker = || {
        let mut results = Vec::new();
        loop {
            stop_if_interrupted();
            let index = next.fetch_add(1, Ordering::Relaxed);
            match items.get(index) {
                Some(item) => results.push((index, work(item))),
                None => return results,
            }
        }
    };
    let mut results: Vec<_> = std::thread::scope(|scope| {
        let workers: Vec<_> = (0..jobs.min(items.len()))
            .map(|_| scope.spawn(worker))
            .collect();
        let joined = workers.into_iter().map(|worker| worker.join());
        joined
            .flat_map(|done| done.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    });
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
