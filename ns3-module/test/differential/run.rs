//! One run of one network, in a process of its own.

use std::env;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::Command;

use crate::outcome::Outcome;

/// As the first argument, makes this program the C++ one of `main.cc`.
pub const AS_SIMULATION: &str = "--simulate";
/// The policy name of the run without nstr.
pub const STOCK: &str = "stock";
/// What follows the message of every failed assertion.
const EPILOGUE: [&str; 2] = [
    "NS_FATAL, terminating",
    "terminate called without an active exception",
];
/// Some hundred times what a run takes.
const CPU_LIMIT_S: u64 = 30;

pub struct Run {
    /// The network in words.
    pub network: String,
    pub result: Result<Outcome, Crash>,
}

pub enum Crash {
    /// With the run's last words.
    Abort(String),
    Hang,
}

/// Simulates, with `flags` for `main.cc`.
pub fn simulate(seed: u64, policy: &str, trace: Option<&Path>, flags: &[&str]) -> Run {
    let output = Command::new(env::current_exe().expect("this program's path"))
        .args([AS_SIMULATION, &format!("--seed={seed}")])
        .arg(format!("--policy={policy}"))
        .args(trace.map(|folder| format!("--trace={}", folder.display())))
        .args(flags)
        .output()
        .expect("the simulation starts");
    let printed = String::from_utf8_lossy(&output.stdout);
    let (network, report) = printed.split_at(printed.find('{').unwrap_or(printed.len()));
    let result = if output.status.success() {
        Ok(serde_json::from_str(report).expect("a report in JSON"))
    } else if output.status.signal() == Some(libc::SIGXCPU) {
        Err(Crash::Hang)
    } else {
        let errors = String::from_utf8_lossy(&output.stderr);
        let is_telling = |line: &&str| !EPILOGUE.contains(line);
        let last_words = errors.lines().rfind(is_telling).unwrap_or("").trim();
        Err(Crash::Abort(format!("{}: {last_words}", output.status)))
    };
    Run {
        network: network.to_owned(),
        result,
    }
}

/// Makes this process end with SIGXCPU if it hangs, and leave no core file.
pub fn limit_this_process() {
    let limit = |resource, rlim_cur, rlim_max| {
        // SAFETY: the limit outlives the call. If that fails, a stricter one is in force.
        unsafe { libc::setrlimit(resource, &libc::rlimit { rlim_cur, rlim_max }) }
    };
    limit(libc::RLIMIT_CPU, CPU_LIMIT_S, CPU_LIMIT_S + 1);
    limit(libc::RLIMIT_CORE, 0, 0);
}

/// The CPU time of all child processes that have ended, in seconds.
pub fn children_cpu_s() -> f64 {
    // SAFETY: any bytes are a valid `rusage`, and it outlives the call.
    let usage = unsafe {
        let mut usage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage);
        usage
    };
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    seconds(usage.ru_utime) + seconds(usage.ru_stime)
}
