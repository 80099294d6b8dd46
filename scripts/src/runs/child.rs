//! Makes one run in a process of its own, which cannot outlive this one.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use nstr_core::network::{NetworkRequest, NetworkSpec};
use nstr_core::trace::Engine;

use super::identity::{own_program, policy_versions};
use super::task::{TASK_COMMAND, Task};

/// How many of a failed run's last lines explain it. A traceback through a library is long.
const LAST_LINES: usize = 100;

/// Makes one run as `folder`, which must be new or empty, and stops it after `cpu_limit`.
pub(crate) fn run_network_in_child(
    network: &NetworkSpec,
    seed: u64,
    engine: Engine,
    folder: &Path,
    cpu_limit: Duration,
) -> Result<()> {
    let work = tempfile::TempDir::with_prefix_in(".work-", folder.parent().unwrap_or(folder))?;
    let request = NetworkRequest {
        network: network.clone(),
        seed,
        folder: work.path().join("run"),
        pcap: false,
        ascii: false,
    };
    let task = Task {
        engine,
        request,
        destination: folder.to_owned(),
        policies: policy_versions(network)?,
        build: None,
    };
    execute(&task, Some(cpu_limit), |_| ())
}

/// Does `task`. What the child prints goes to `show`, but for the last lines of one that fails.
pub(super) fn execute(task: &Task, cpu_limit: Option<Duration>, show: impl Fn(&str)) -> Result<()> {
    let description = serde_json::to_vec(task)?;
    let (output, writer) = std::io::pipe()?;
    let mut command = Command::new(own_program());
    command
        .arg(TASK_COMMAND)
        .stdin(Stdio::piped())
        .stdout(writer.try_clone()?)
        .stderr(writer);
    end_with_parent(&mut command);
    if let Some(limit) = cpu_limit {
        limit_cpu_time(&mut command, limit);
    }
    let mut child = command
        .spawn()
        .context("cannot start a process for the run")?;
    // The command holds the pipe's other end, which must close for the output to end.
    drop(command);
    if let Some(mut input) = child.stdin.take() {
        // A child that has died already will say why.
        let _ = input.write_all(&description);
    }
    let mut last_lines = VecDeque::new();
    for line in BufReader::new(output).split(b'\n').map_while(Result::ok) {
        last_lines.push_back(String::from_utf8_lossy(&line).into_owned());
        if last_lines.len() > LAST_LINES {
            last_lines.pop_front().inspect(|line| show(line));
        }
    }
    let status = child.wait()?;
    if status.success() {
        last_lines.iter().for_each(|line| show(line));
        return Ok(());
    }
    let words = last_words(&Vec::from(last_lines).join("\n"));
    if let Some(limit) = cpu_limit.filter(|_| status.signal() == Some(libc::SIGXCPU)) {
        bail!("it did not finish in {} s of CPU time", limit.as_secs());
    }
    Err(match status.code() {
        Some(_) if !words.is_empty() => anyhow!("{words}"),
        _ => anyhow!(
            "{}",
            format!("its process ended with {status}\n{words}").trim_end()
        ),
    })
}

/// The end of a run's `output`, which tells why it failed.
pub(super) fn last_words(output: &str) -> String {
    let lines: Vec<&str> = output.trim().lines().collect();
    let last = lines[lines.len().saturating_sub(LAST_LINES)..].iter();
    let plain = last.map(|line| line.strip_prefix("error: ").unwrap_or(line));
    plain.collect::<Vec<_>>().join("\n")
}

fn limit_cpu_time(command: &mut Command, limit: Duration) {
    // At the soft limit comes SIGXCPU, which tells this end from any other. It must dump no core.
    let soft_s = limit.as_secs().max(1);
    let limits = [
        (libc::RLIMIT_CPU, soft_s, soft_s + 1),
        (libc::RLIMIT_CORE, 0, 0),
    ];
    let apply = move || {
        for (resource, rlim_cur, rlim_max) in limits {
            // SAFETY: the limit outlives the call. If it fails, a stricter one is in force already.
            unsafe { libc::setrlimit(resource, &libc::rlimit { rlim_cur, rlim_max }) };
        }
        Ok(())
    };
    // SAFETY: between fork and exec the closure only makes system calls.
    unsafe { command.pre_exec(apply) };
}

/// Has the kernel kill the child when the thread that waits for it ends, even by `kill -9`.
#[cfg(target_os = "linux")]
fn end_with_parent(command: &mut Command) {
    let parent = std::process::id();
    let tie = move || {
        // SAFETY: this request takes no pointer and changes only the calling process.
        let failed =
            unsafe { libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong) } != 0;
        // The parent may have died before the request was made.
        if failed || std::os::unix::process::parent_id() != parent {
            return Err(std::io::Error::last_os_error());
        }
        Ok(())
    };
    // SAFETY: between fork and exec the closure makes two system calls and does not allocate.
    unsafe { command.pre_exec(tie) };
}

/// Other systems have no such request. There, Ctrl-C reaches the children by their process group.
#[cfg(not(target_os = "linux"))]
fn end_with_parent(_command: &mut Command) {}
