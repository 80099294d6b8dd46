//! Job arrays that a killed command has left on the cluster.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::Result;

use super::array::{destinations, handle_of};
use super::client::is_live;
use super::patience::{Reminder, pause};
use crate::error::tell;
use crate::runs::interrupt::OnInterrupt;
use crate::runs::store::entries;
use crate::runs::task::Task;

/// Waits for those of `tasks` that an array with its files below `parent` is still to do.
pub(super) fn await_arrays(tasks: &[Task], parent: &Path) -> Result<()> {
    let wanted = tasks.iter().map(|task| &task.destination).collect();
    for (_, folder) in entries(parent)? {
        await_array(&folder, &wanted);
    }
    Ok(())
}

fn await_array(folder: &Path, wanted: &HashSet<&PathBuf>) {
    let handle = handle_of(folder);
    let mut runs: Vec<_> = destinations(folder).into_iter().enumerate().collect();
    runs.retain(|(_, run)| wanted.contains(run));
    let (began, mut reminder, mut adopted) = (Instant::now(), Reminder::default(), None);
    loop {
        match handle.states() {
            Ok(mut live) => {
                live.retain(|_, state| is_live(state));
                if live.is_empty() {
                    let _ = std::fs::remove_dir_all(folder);
                }
                if !runs.iter().any(|(index, _)| live.contains_key(index)) {
                    return;
                }
            }
            Err(_) if runs.iter().all(|(_, run)| run.exists()) => return,
            Err(error) => reminder.of(&error).into_iter().for_each(tell),
        }
        adopted.get_or_insert_with(|| {
            tell(format!(
                "waiting for Slurm job {}, which an earlier command submitted",
                handle.name
            ));
            let handle = handle.clone();
            OnInterrupt::new(move || handle.cancel())
        });
        pause(began);
    }
}
