//! How the runs of a sweep are made.

use std::path::PathBuf;

use nstr_core::trace::Engine;

/// How runs are made. Flatten it into a command's arguments to get its flags.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RunOptions {
    /// The simulator.
    pub engine: Engine,
    /// Replications of each point.
    pub runs: u32,
    /// The seed of each point's first replication.
    pub seed: u64,
    /// The folder that keeps the runs. Without one they are deleted once analysed.
    pub out: Option<PathBuf>,
    /// The widest 95% half-width wanted, as a share of the mean.
    pub(crate) precision: Option<f64>,
    pub(crate) max_runs: u32,
    pub(crate) jobs: Option<usize>,
    /// The user's options for `sbatch`, if Slurm makes the runs.
    pub(crate) slurm: Option<Vec<String>>,
    pub(crate) pcap: bool,
    pub(crate) ascii: bool,
}

pub(crate) fn count_cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

impl RunOptions {
    /// How many runs or analyses this machine does at a time.
    pub(super) fn local_jobs(&self) -> usize {
        let cores = count_cores();
        match self.jobs {
            Some(jobs) if self.slurm.is_none() => jobs,
            jobs => jobs.unwrap_or(cores).min(cores),
        }
    }
}
