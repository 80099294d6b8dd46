//! The command line: input, sweeps, and the ways of running them.

#[path = "../support/mod.rs"]
mod support;

mod cluster;
mod files;
mod helpers;
mod interface;
mod networks;
mod refusals;
mod resuming;
mod slurm;
mod slurm_troubles;
mod sweeps;
mod warm_up;
