//! Slurm's command-line tools.

use std::collections::HashMap;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};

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

/// How to find a job array again.
#[derive(Clone)]
pub(super) struct Handle {
    /// Unique, and known before the job is submitted.
    pub name: String,
    /// Where `--clusters` sent it. Slurm's other tools look only at the local cluster unless told.
    pub cluster: Option<String>,
}

/// What `sbatch` says of a job that it has submitted.
#[derive(Debug, PartialEq)]
pub(super) struct Receipt {
    pub number: String,
    pub cluster: Option<String>,
}

/// Why `sbatch` failed. Its exit status does not tell, so its words must.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Refusal {
    /// A limit on queued jobs, of a QOS or an association. Each task of an array counts as a job.
    SubmitLimit,
    /// More tasks than one array may have, on a cluster other than the one that we asked.
    ArraySize,
    /// The controller is down or overloaded.
    Unavailable,
    Other,
}

impl Refusal {
    pub fn of(error: &anyhow::Error) -> Refusal {
        // From Slurm's slurm_errno.c, and its reasons such as QOSMaxSubmitJobPerUserLimit. The
        // words "job submit limit" prove nothing: every limit of a QOS is reported with them.
        const WORDS: [(&str, Refusal); 9] = [
            ("SubmitJob", Refusal::SubmitLimit),
            ("Invalid job array specification", Refusal::ArraySize),
            ("Unable to contact slurm controller", Refusal::Unavailable),
            ("Socket timed out", Refusal::Unavailable),
            ("Zero Bytes were transmitted", Refusal::Unavailable),
            ("in standby mode", Refusal::Unavailable),
            ("Rate limit exceeded", Refusal::Unavailable),
            ("temporarily unavailable", Refusal::Unavailable),
            ("MaxJobCount", Refusal::Unavailable),
        ];
        let message = error.to_string();
        let known = WORDS.iter().find(|(words, _)| message.contains(words));
        known.map_or(Refusal::Other, |&(_, refusal)| refusal)
    }
}

pub(super) fn is_live(state: &str) -> bool {
    !FINAL_STATES.contains(&state)
}

/// The most tasks that the local cluster allows in one job array.
pub(super) fn array_limit() -> Result<usize> {
    let mut scontrol = tool("scontrol");
    // The variable may list several clusters, which scontrol refuses.
    scontrol.env_remove("SLURM_CLUSTERS");
    let limit = array_limit_in(&run(scontrol.args(["show", "config"]))?)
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

/// Submits `script` with `arguments`.
pub(super) fn submit(options: &[String], script: &Path, arguments: &[&Path]) -> Result<Receipt> {
    let answer = run(tool("sbatch")
        .args(options)
        .arg("--parsable")
        .arg(script)
        .args(arguments))?;
    Ok(receipt_in(&answer))
}

/// Reads `NUMBER` or `NUMBER;CLUSTER`. A site's wrapper may print lines of its own around it.
fn receipt_in(answer: &str) -> Receipt {
    let mut fields = answer.lines().map(str::trim).map(|line| {
        (line.split_once(';')).map_or((line, None), |(number, cluster)| (number, Some(cluster)))
    });
    let (number, cluster) = fields
        .rfind(|(number, _)| number.parse::<u64>().is_ok())
        .unwrap_or_default();
    Receipt {
        number: number.to_owned(),
        cluster: cluster.map(str::to_owned),
    }
}

impl Handle {
    /// The array's tasks.
    pub fn states(&self) -> Result<States> {
        let listing = [
            "--all",
            "--array",
            "--noheader",
            "--states=all",
            "--format=%K %T",
        ];
        let answer = run(self.tool("squeue").args(listing))?;
        let entry = |line: &str| {
            let (index, state) = line.trim().split_once(' ')?;
            Some((index.parse().ok()?, state.to_owned()))
        };
        Ok(answer.lines().filter_map(entry).collect())
    }

    /// Cancels the array, if it is still there.
    pub fn cancel(&self) {
        let _ = run(&mut self.tool("scancel"));
    }

    fn tool(&self, name: &str) -> Command {
        let mut command = tool(name);
        command.arg(format!("--name={}", self.name));
        command.args(self.cluster.iter().map(|name| format!("--clusters={name}")));
        command
    }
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
    use super::{array_limit_in, receipt_in};

    #[test]
    fn a_receipt_is_found_among_a_site_s_own_lines() {
        let receipt = receipt_in("Charged to physics; 12 h left\n4711;far\nThank you\n");
        assert_eq!(receipt.number, "4711");
        assert_eq!(receipt.cluster.as_deref(), Some("far"));
        assert_eq!(receipt_in("4711\n").cluster, None);
    }

    #[test]
    fn the_lower_of_slurms_two_array_limits_counts() {
        let size = "MailProg = /bin/mail\nMaxArraySize            = 1001\n";
        assert_eq!(array_limit_in(size), Some(1001));
        let both =
            format!("{size}SchedulerParameters     = defer,max_array_tasks=50,bf_continue\n");
        assert_eq!(array_limit_in(&both), Some(50));
    }
}
