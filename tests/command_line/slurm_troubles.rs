//! `--runner slurm` under outages, limits and several clusters, with stand-ins for Slurm's tools.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

use crate::helpers::{Running, eventually, kept, outputs, quick};
use crate::support::{fails, repository, succeeds};

/// The folder that `stand-in-slurm` works in. That script explains the files.
struct StandIn(TempDir);

impl StandIn {
    fn with(files: &[(&str, u32)]) -> StandIn {
        let slurm = StandIn(TempDir::new().unwrap());
        let script = repository().join("tests/command_line/stand-in-slurm");
        for tool in ["sbatch", "scancel", "scontrol", "squeue"] {
            symlink(&script, slurm.path(tool)).unwrap();
        }
        files
            .iter()
            .for_each(|&(file, number)| slurm.set(file, number));
        slurm
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn set(&self, file: &str, number: u32) {
        fs::write(self.path(file), number.to_string()).unwrap();
    }

    fn sweep(&self, runs: usize, flags: &str) -> Command {
        let flags = format!("--format csv --runner slurm --runs {runs} {flags}");
        let mut command = kept(quick(&flags), &self.path("out"));
        let search = std::env::var("PATH").unwrap();
        command
            .env("PATH", format!("{}:{search}", self.0.path().display()))
            .env("STAND_IN", self.0.path());
        command
    }

    fn calls(&self, tool: &str) -> usize {
        let calls = fs::read_to_string(self.path("calls")).unwrap_or_default();
        calls.matches(tool).count()
    }

    fn await_polls(&self, count: usize) {
        let wanted = self.calls("squeue") + count;
        eventually("squeue", || (self.calls("squeue") >= wanted).then_some(()));
    }

    /// The state of every task that was ever submitted to `cluster`.
    fn states(&self, cluster: &str) -> Vec<String> {
        let jobs = fs::read_dir(self.path(cluster)).unwrap();
        let files = jobs.flat_map(|job| fs::read_dir(job.unwrap().path()).unwrap());
        (files.map(|file| file.unwrap().path()))
            .filter(|file| file.extension().is_some())
            .map(|file| fs::read_to_string(file).unwrap().trim().to_owned())
            .collect()
    }

    /// Checks that `rows` are those of `runs` local runs, and that `cluster` made each run once.
    fn assert_complete(&self, rows: &str, runs: usize, cluster: &str) {
        let local = succeeds(&mut quick(&format!("--format csv --runs {runs}")));
        assert_eq!(rows, local);
        assert_eq!(self.states(cluster), vec!["COMPLETED"; runs]);
    }
}

#[test]
fn a_sweep_outlasts_failures_of_squeue() {
    let slurm = StandIn::with(&[("squeue-fails", 10), ("local-array-size", 5)]);
    let (rows, errors) = outputs(&mut slurm.sweep(12, ""), 0);
    slurm.assert_complete(&rows, 12, "local");
    assert_eq!(errors.matches("squeue failed").count(), 1, "{errors}");
}

#[test]
fn finished_runs_end_a_sweep_although_squeue_never_answers() {
    let slurm = StandIn::with(&[("squeue-fails", 1_000_000)]);
    let (rows, _) = outputs(&mut slurm.sweep(2, ""), 0);
    slurm.assert_complete(&rows, 2, "local");
}

#[test]
fn a_later_array_waits_for_the_controller_but_the_first_does_not() {
    let slurm = StandIn::with(&[("sbatch-fails", 1), ("local-array-size", 2)]);
    let refusal = fails(&mut slurm.sweep(4, "--jobs 1"), 1);
    assert!(refusal.contains("Unable to contact"), "{refusal}");

    slurm.set("sbatch-works", 1);
    slurm.set("sbatch-fails", 3);
    let (rows, errors) = outputs(&mut slurm.sweep(4, "--jobs 1"), 0);
    slurm.assert_complete(&rows, 4, "local");
    assert!(errors.contains("keeps trying"), "{errors}");
}

#[test]
fn jobs_are_followed_to_another_cluster_however_it_was_chosen() {
    for (flags, variable) in [
        ("--sbatch=--clusters=near,far", None),
        ("", Some("SBATCH_CLUSTERS")),
        ("", Some("SLURM_CLUSTERS")),
    ] {
        let slurm = StandIn::with(&[("far-array-size", 2)]);
        let mut sweep = slurm.sweep(3, flags);
        let (rows, errors) = outputs(sweep.envs(variable.map(|name| (name, "near,far"))), 0);
        slurm.assert_complete(&rows, 3, "far");
        assert!(errors.contains("on cluster far with 2 runs"), "{errors}");
    }
}

#[test]
fn ctrl_c_cancels_a_job_on_another_cluster() {
    let slurm = StandIn::with(&[("hold", 1)]);
    let running = Running::start(&mut slurm.sweep(2, "--sbatch=--clusters=far"));
    slurm.await_polls(1);
    running.signal(libc::SIGINT);
    running.finish();
    assert_eq!(slurm.states("far"), ["CANCELLED"; 2]);
}

#[test]
fn a_killed_command_s_job_on_another_cluster_is_taken_over_during_an_outage() {
    let slurm = StandIn::with(&[("hold", 1)]);
    let start = || Running::start(&mut slurm.sweep(3, "--sbatch=--clusters=far"));
    let killed = start();
    slurm.await_polls(1);
    drop(killed);
    slurm.set("squeue-fails", 2);
    let resumed = start();
    slurm.await_polls(4);
    fs::remove_file(slurm.path("hold")).unwrap();
    let (status, rows, errors) = resumed.finish();
    assert!(status.success(), "{errors}");
    slurm.assert_complete(&rows, 3, "far");
    assert_eq!(slurm.calls("sbatch"), 1);
}

#[test]
fn a_submit_limit_is_met_by_smaller_arrays() {
    for limit in [1, 4] {
        let slurm = StandIn::with(&[("submit-limit", limit)]);
        let (rows, _) = outputs(&mut slurm.sweep(9, ""), 0);
        slurm.assert_complete(&rows, 9, "local");
    }
}

#[test]
fn a_limit_that_no_array_can_meet_is_an_error() {
    let slurm = StandIn::with(&[("submit-limit", 0)]);
    let refusal = fails(&mut slurm.sweep(4, "--time UNLIMITED"), 1);
    assert!(refusal.contains("QOSMaxWallDuration"), "{refusal}");
    assert_eq!(slurm.calls("sbatch"), 1);

    let refusal = fails(&mut slurm.sweep(4, ""), 1);
    assert!(
        refusal.contains("no room for even one run") && refusal.contains("QOSMaxSubmitJob"),
        "{refusal}"
    );
}
