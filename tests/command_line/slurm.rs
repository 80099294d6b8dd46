//! `--runner slurm`, on a real cluster.

use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::Command;

use crate::cluster::{ARRAY_LIMIT, Cluster};
use crate::helpers::{Running, awkward_folder, eventually, finished_runs, kept, outputs, quick};
use crate::support::{fails, repository, succeeds};

fn local(arguments: &str) -> Command {
    quick(&format!("--format csv {arguments}"))
}

fn on_slurm(cluster: &Cluster, arguments: &str, out: &Path) -> Command {
    cluster.on(kept(local(&format!("--runner slurm {arguments}")), out))
}

/// The number of the job, once `count` of its tasks wait in the queue.
fn queued_job(cluster: &Cluster, count: usize) -> String {
    eventually("queued tasks", || {
        let queue = cluster.ask("squeue -h -r -o %F");
        (queue.lines().count() == count).then(|| queue.lines().next().unwrap().to_owned())
    })
}

#[test]
fn slurm_gives_the_same_rows_within_its_array_limit() {
    let (cluster, out) = (Cluster::start(), awkward_folder());
    let sweep = "--sld 1,2 --runs 2 --engine ns3,fast --mld 1";
    let options = "--partition other --time 7 --sbatch \"--comment='a; b'\"";
    let (rows, errors) = outputs(
        &mut on_slurm(&cluster, &format!("{sweep} {options}"), out.path()),
        0,
    );
    assert_eq!(rows, succeeds(&mut local(sweep)));
    assert_eq!(
        errors.matches(&format!("with {ARRAY_LIMIT} runs")).count(),
        2,
        "{errors}"
    );
    let jobs = cluster.ask("squeue -h -r -t all -o %T|%P|%l|%k");
    assert_eq!(jobs, "COMPLETED|other|7:00|a; b\n".repeat(8));

    let in_python = |mut command: Command| {
        succeeds(
            command
                .arg("--policy")
                .arg(repository().join("tests/python/policies/wait.py")),
        )
    };
    assert_eq!(
        in_python(on_slurm(&cluster, "", out.path())),
        in_python(local(""))
    );

    let refusal = fails(
        &mut on_slurm(&cluster, "--partition nowhere", out.path()),
        1,
    );
    assert!(refusal.contains("invalid partition"), "{refusal}");
}

#[test]
fn a_cancelled_task_is_reported_and_the_same_command_resumes() {
    let (cluster, out) = (Cluster::start(), awkward_folder());
    let running = Running::start(&mut on_slurm(
        &cluster,
        "--runs 3 --jobs 2 --sbatch=--hold",
        out.path(),
    ));
    let job = queued_job(&cluster, 3);
    assert!(cluster.ask("squeue -h -o %i").contains("[0-2%2]"));
    cluster.ask(&format!("scancel {job}_1"));
    cluster.ask(&format!("scontrol release {job}_0,{job}_2"));
    let (status, _, errors) = running.finish();
    assert_eq!(status.code(), Some(1), "{errors}");
    assert!(
        errors.contains(&format!("{job}_1 was cancelled")),
        "{errors}"
    );
    assert!(errors.contains("--seed 2 --runs 1"), "{errors}");

    let (rows, errors) = outputs(&mut on_slurm(&cluster, "--runs 3", out.path()), 0);
    assert!(errors.contains("2 of 3 runs are done already"), "{errors}");
    assert_eq!(rows, succeeds(&mut local("--runs 3")));
}

#[test]
fn ctrl_c_cancels_the_job_and_a_killed_command_s_job_is_taken_over() {
    let (cluster, out) = (Cluster::start(), awkward_folder());
    let held = || {
        Running::start(&mut on_slurm(
            &cluster,
            "--runs 2 --sbatch=--hold",
            out.path(),
        ))
    };
    let interrupted = held();
    queued_job(&cluster, 2);
    interrupted.signal(libc::SIGINT);
    assert_eq!(interrupted.finish().0.signal(), Some(libc::SIGINT));
    assert_eq!(cluster.ask("squeue -h"), "");

    let killed = held();
    let job = queued_job(&cluster, 2);
    drop(killed);
    let resumed = held();
    cluster.ask(&format!("scontrol release {job}"));
    let (status, rows, errors) = resumed.finish();
    assert!(
        status.success() && !errors.contains("submitted Slurm job"),
        "{errors}"
    );
    assert_eq!(rows, succeeds(&mut local("--runs 2")));
}

#[test]
#[ignore = "long validation"]
fn a_task_that_times_out_is_reported() {
    // Slurm's shortest limit is a minute, and it checks only every half minute.
    let (cluster, out) = (Cluster::start(), awkward_folder());
    let sweep = "--engine ns3 --duration 10h,20ms --time 1";
    let errors = fails(&mut on_slurm(&cluster, sweep, out.path()), 1);
    assert!(
        errors.contains("reached its time limit; raise it with --time"),
        "{errors}"
    );
    assert_eq!(finished_runs(out.path()).len(), 1);
}
