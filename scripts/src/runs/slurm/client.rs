//! Slurm's command-line tools.

use std::collections::HashMap;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};

/// The states of a task that will not run again, from squeue(1).
const FINAL_STATES: [&str; 9] = [
    "BOOT_FAIL",
    "CANCELLED",
    "COMPLETED",
    "DEADLINE",
    "FAILED",
    "NODE_FAIL",
    "OUT_OF_MEMORY",
    "PREEMPTED",
    "TIMEOUT",
];

/// The state of each task of a job array that Slurm still remembers, by its index.
pub(super) type States = HashMap<usize, String>;

pub(super) fn is_live(state: &str) -> bool {
    !FINAL_STATES.contains(&state)
}

/// The most tasks that the cluster allows in one job array.
pub(super) fn array_limit() -> Result<usize> {
    let limit = array_limit_in(&run(tool("scontrol").args(["show", "config"]))?)
        .context("`scontrol show config` gives no MaxArraySize")?;
    ensure!(
        limit > 0,
        "this cluster allows no job arrays: its MaxArraySize is 0"
    );
    Ok(limit)
}

fn array_limit_in(configuration: &str) -> Option<usize> {
    let number_after = |name: &str| {
        let rest = configuration
            .split_once(name)?
            .1
            .trim_start_matches([' ', '=']);
        rest.split(|c: char| !c.is_ascii_digit())
            .next()?
            .parse::<usize>()
            .ok()
    };
    Some(number_after("MaxArraySize")?.min(number_after("max_array_tasks").unwrap_or(usize::MAX)))
}

/// Submits `script` with `arguments`, and returns the job's number.
pub(super) fn submit(options: &[String], script: &Path, arguments: &[&Path]) -> Result<String> {
    let answer = run(tool("sbatch")
        .args(options)
        .arg("--parsable")
        .arg(script)
        .args(arguments))?;
    Ok(answer
        .trim()
        .split(';')
        .next()
        .unwrap_or_default()
        .to_owned())
}

/// The tasks of the job array called `name`. A busy controller is asked several times.
pub(super) fn states(name: &str) -> Result<States> {
    let ask = || {
        let listing = [
            "--all",
            "--array",
            "--noheader",
            "--states=all",
            "--format=%K %T",
        ];
        run(tool("squeue").args(listing).arg(format!("--name={name}")))
    };
    let mut answer = ask();
    for pause_s in [1, 2, 4, 8, 15] {
        if answer
            .as_ref()
            .is_err_and(|error| !error.is::<std::io::Error>())
        {
            std::thread::sleep(Duration::from_secs(pause_s));
            answer = ask();
        }
    }
    let entry = |line: &str| {
        let (index, state) = line.trim().split_once(' ')?;
        Some((index.parse().ok()?, state.to_owned()))
    };
    Ok(answer?.lines().filter_map(entry).collect())
}

/// Cancels the job array called `name`, if it is still there.
pub(super) fn cancel(name: &str) {
    let _ = run(tool("scancel").arg(format!("--name={name}")));
}

fn tool(name: &str) -> Command {
    let mut command = Command::new(name);
    // A user's own filters would hide our jobs, which would then seem to have ended.
    for (variable, _) in std::env::vars_os() {
        let text = variable.to_string_lossy();
        if text.starts_with("SQUEUE_") || text.starts_with("SCANCEL_") {
            command.env_remove(&variable);
        }
    }
    // Ctrl-C must not cut a submission short, or we would not know whether there is a job.
    command.stdin(Stdio::null()).process_group(0);
    command
}

fn run(command: &mut Command) -> Result<String> {
    let name = command.get_program().to_string_lossy().into_owned();
    let output = (command.output()).with_context(|| {
        format!("cannot start `{name}`; --runner slurm needs Slurm's tools on the PATH")
    })?;
    if !output.status.success() {
        bail!(
            "{name} failed: {}",
            String::from_utf8_lossy(&output.stderr).trim()
        );
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

#[cfg(test)]
mod tests {
    use super::array_limit_in;

    #[test]
    fn the_lower_of_slurms_two_array_limits_counts() {
        let size = "MailProg = /bin/mail\nMaxArraySize            = 1001\n";
        assert_eq!(array_limit_in(size), Some(1001));
        let both =
            format!("{size}SchedulerParameters     = defer,max_array_tasks=50,bf_continue\n");
        assert_eq!(array_limit_in(&both), Some(50));
    }
}
