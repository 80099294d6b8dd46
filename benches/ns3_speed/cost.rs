//! Runs a command and measures what it and its children use.

use std::io::read_to_string;
use std::process::{Command, Stdio};

use nstr::analysis::{analyze_run, find_runs};

use crate::support::nstr;

pub struct Cost {
    pub cpu_s: f64,
    /// Of the largest process.
    pub peak_mb: f64,
}

pub struct Simulated {
    pub cost: Cost,
    /// All payload, averaged over the two links.
    pub link_mbps: f64,
    pub violations: u64,
}

/// The standard output and the cost of a command that must succeed.
#[expect(clippy::zombie_processes, reason = "wait4 waits for it")]
pub fn measure(command: &mut Command) -> (String, Cost) {
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let output = read_to_string(child.stdout.take().unwrap()).unwrap();
    let mut status = 0;
    // SAFETY: all zeros is a valid `rusage`, and both pointers outlive the call.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage);
        usage
    };
    assert_eq!(status, 0, "{command:?} failed");
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    let cost = Cost {
        cpu_s: seconds(usage.ru_utime) + seconds(usage.ru_stime),
        peak_mb: usage.ru_maxrss as f64 / 1024.0,
    };
    (output, cost)
}

/// One ns-3 run through the command.
pub fn simulate(flags: &str) -> Simulated {
    let out = tempfile::tempdir().unwrap();
    let mut command = nstr(&format!("simulate --runs 1 {flags} --out"));
    let (_, cost) = measure(command.arg(out.path()).stderr(Stdio::null()));
    let figures = analyze_run(&find_runs(out.path()).unwrap()[0]).unwrap();
    Simulated {
        cost,
        link_mbps: figures.total.throughput_mbps / 2.0,
        violations: figures.total.violations,
    }
}
