//! Interrupted, failed and concurrent commands lose nothing and change no result.

use std::fs;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::Command;

use crate::helpers::{
    Running, awkward_folder, eventually, finished_runs, kept, outputs, quick, send,
};
use crate::support::{fails, nstr, succeeds};

const RUNS: usize = 40;

fn sweep() -> Command {
    quick("--sld 1..4 --policy wait,async --runs 5 --duration 1s --format csv")
}

fn short(arguments: &str, out: &Path) -> Command {
    kept(quick(&format!("--runs 3 --format csv {arguments}")), out)
}

/// An ns-3 run that would take far longer than any test.
fn endless() -> Command {
    nstr("simulate --duration 1h --runs 1")
}

fn first_child(parent: &Running) -> u32 {
    eventually("a child process", || {
        let threads = fs::read_dir(format!("/proc/{}/task", parent.0.id())).unwrap();
        threads.flatten().find_map(|thread| {
            let children = fs::read_to_string(thread.path().join("children")).ok()?;
            children.split(' ').next()?.parse().ok()
        })
    })
}

fn await_death(process: u32) {
    eventually("the child's end", || {
        match fs::read_to_string(format!("/proc/{process}/stat")) {
            Ok(status) if !status.contains(") Z ") => None,
            _ => Some(()),
        }
    });
}

#[test]
fn jobs_and_interruptions_do_not_change_the_rows() {
    let expected = succeeds(sweep().args(["--jobs", "1"]));
    assert_eq!(succeeds(sweep().args(["--jobs", "2"])), expected);
    for signal in [libc::SIGKILL, libc::SIGINT] {
        let out = awkward_folder();
        let running = Running::start(kept(sweep(), out.path()).args(["--jobs", "1"]));
        eventually("some runs", || {
            (finished_runs(out.path()).len() >= 3).then_some(())
        });
        running.signal(signal);
        assert_eq!(running.finish().0.signal(), Some(signal));
        let done = finished_runs(out.path()).len();
        assert!(done < RUNS);
        let (rows, errors) = outputs(&mut kept(sweep(), out.path()), 0);
        assert!(
            errors.contains(&format!("{done} of {RUNS} runs are done already")),
            "{errors}"
        );
        assert_eq!(rows, expected);
    }
}

#[test]
fn a_full_disk_fails_runs_and_the_same_command_resumes() {
    let out = awkward_folder();
    let long_and_short = || short("--duration 10ms,1s", out.path());
    let limit_file_size = || {
        let limit = libc::rlimit {
            rlim_cur: 30_000,
            rlim_max: 30_000,
        };
        // SAFETY: `limit` outlives the call. With the signal ignored, a write past it fails as on a full disk.
        unsafe {
            libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
            libc::setrlimit(libc::RLIMIT_FSIZE, &limit);
        }
        Ok(())
    };
    let mut cramped = long_and_short();
    // SAFETY: the closure only makes system calls.
    let errors = fails(unsafe { cramped.pre_exec(limit_file_size) }, 1);
    assert_eq!(
        errors.matches("to repeat it: nstr simulate").count(),
        3,
        "{errors}"
    );
    assert_eq!(finished_runs(out.path()).len(), 3);
    assert_eq!(
        succeeds(&mut long_and_short()),
        succeeds(&mut quick("--runs 3 --format csv --duration 10ms,1s"))
    );
}

#[test]
fn a_damaged_run_is_set_aside_and_made_again() {
    let out = awkward_folder();
    let expected = succeeds(&mut short("", out.path()));
    let runs = finished_runs(out.path());
    let trace = fs::read(runs[0].join("ppdus.csv")).unwrap();
    fs::write(runs[0].join("ppdus.csv"), &trace[..trace.len() / 2]).unwrap();
    fs::remove_file(runs[1].join("run.json")).unwrap();
    fs::write(runs[1].join("notes.txt"), "mine").unwrap();

    let (rows, errors) = outputs(&mut short("", out.path()), 0);
    assert_eq!(rows, expected);
    assert!(errors.contains("1 of 3 runs are done already"), "{errors}");
    assert_eq!(fs::read(runs[0].join("ppdus.csv")).unwrap(), trace);
    let shelf = fs::read_dir(out.path().join(".nstr/replaced")).unwrap();
    assert_eq!(
        shelf
            .flatten()
            .filter(|run| run.path().join("notes.txt").exists())
            .count(),
        1
    );
}

#[test]
fn a_changed_scenario_or_program_reuses_nothing() {
    let folder = awkward_folder();
    let out = folder.path().join("out");
    succeeds(&mut short("", &out));
    let (_, errors) = outputs(&mut short("", &out), 0);
    assert!(errors.contains("nothing to simulate"), "{errors}");
    succeeds(&mut short("--sync-attempts 2", &out));
    assert_eq!(finished_runs(&out).len(), 6);

    // Another process writes the copy: a file that one of our threads holds open cannot be run.
    let (same, rebuilt) = (short("", &out), folder.path().join("rebuilt"));
    let alter = r#"cp "$0" "$1" && echo >> "$1""#;
    succeeds(
        Command::new("sh")
            .args(["-c", alter])
            .arg(same.get_program())
            .arg(&rebuilt),
    );
    succeeds(Command::new(&rebuilt).args(same.get_args()));
    assert_eq!(finished_runs(&out).len(), 9);
}

#[test]
fn a_run_is_made_again_for_files_that_it_lacks() {
    let out = awkward_folder();
    let simulates = |flags: &str| {
        let mut command = kept(
            quick(&format!("--engine ns3 --mld 0 --duration 5ms {flags}")),
            out.path(),
        );
        outputs(&mut command, 0).1.contains("simulating")
    };
    assert_eq!(
        ["", "--pcap --ascii", "--pcap --ascii", ""].map(simulates),
        [true, true, false, false]
    );
    let [run] = &finished_runs(out.path())[..] else {
        panic!("not one run")
    };
    assert!(run.join("ap-0.pcap").exists() && run.join("ascii").exists());
}

#[test]
fn two_commands_share_a_folder() {
    let out = awkward_folder();
    let both = [(); 2].map(|()| Running::start(&mut kept(sweep(), out.path())));
    let [first, second] = both.map(Running::finish);
    assert!(
        first.0.success() && second.0.success(),
        "{}{}",
        first.2,
        second.2
    );
    assert_eq!(first.1, second.1);
    assert_eq!(finished_runs(out.path()).len(), RUNS);
    assert_eq!(
        (first.2 + &second.2).matches("nothing to simulate").count(),
        1
    );
}

#[test]
fn files_that_are_not_ours_are_left_alone() {
    let out = awkward_folder();
    let report = out.path().join("report.html");
    fs::write(&report, "mine").unwrap();
    assert!(fails(&mut short("", out.path()), 2).contains("report.html"));
    assert!(fails(&mut short("", &report), 2).contains("report.html"));
    assert_eq!(fs::read_to_string(report).unwrap(), "mine");
    assert!(finished_runs(out.path()).is_empty());
}

#[test]
fn no_child_or_temporary_file_outlives_the_command() {
    for signal in [libc::SIGKILL, libc::SIGTERM] {
        let temporary = awkward_folder();
        let running = Running::start(endless().env("TMPDIR", temporary.path()));
        let child = first_child(&running);
        let has_a_run_in_flight = || {
            let work = fs::read_dir(&temporary).unwrap().next()?.unwrap().path();
            work.join("0-1/request.json").exists().then_some(())
        };
        eventually("a run in flight", has_a_run_in_flight);
        running.signal(signal);
        await_death(child);
        running.finish();
        if signal == libc::SIGTERM {
            assert_eq!(fs::read_dir(&temporary).unwrap().count(), 0);
        }
    }
}

#[test]
fn a_crashed_run_is_reported_with_its_command_and_the_others_go_on() {
    let running =
        Running::start(endless().args(["--duration", "1h,20ms", "--jobs", "1", "--format", "csv"]));
    send(first_child(&running), libc::SIGKILL);
    let (status, rows, errors) = running.finish();
    assert_eq!(status.code(), Some(1));
    assert!(errors.contains("SIGKILL"), "{errors}");
    assert!(
        errors.contains("nstr simulate --duration 3600 --engine ns3 --seed 1 --runs 1"),
        "{errors}"
    );
    assert_eq!(rows.lines().count(), 2, "{rows}");
}
