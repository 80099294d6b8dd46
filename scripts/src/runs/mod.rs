//! Makes the runs of a sweep, here or on a Slurm cluster, and keeps them so that it can resume.

mod child;
mod identity;
mod interrupt;
mod local;
mod notes;
mod options;
mod precision;
mod progress;
mod round;
mod slurm;
mod store;
mod sweep;
mod task;
pub(crate) mod trial;

pub use crate::released::runs::*;
pub(crate) use child::run_network_in_child;
pub use identity::ns3_version;
pub(crate) use local::in_parallel;
pub use options::RunOptions;
pub(crate) use options::count_cores;
pub(crate) use sweep::check_runnable;
pub use sweep::{SweepResults, run_networks};
pub(crate) use task::{TASK_COMMAND, execute_from_input};
