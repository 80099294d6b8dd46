//! Shows how far the runs are and how long they will take: a bar on a terminal, else a few lines.

use std::collections::HashMap;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};
use nstr_core::network::NetworkSpec;
use nstr_core::trace::format::PPDUS;

use super::task::Task;
use crate::error::tell;

const BAR_STEPS: u64 = 1000;
const BAR_PERIOD: Duration = Duration::from_millis(200);
const LINE_PERIOD: Duration = Duration::from_secs(15);

/// Set by the Python package, which reads lines of `progress: SHARE MESSAGE` and draws its own bar.
const READER_VARIABLE: &str = "NSTR_PROGRESS_READER";

/// The progress of one set of runs.
pub(super) struct Progress {
    bar: ProgressBar,
    has_reader: bool,
    began: Instant,
    total_runs: usize,
    total_effort: f64,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    ended_runs: usize,
    ended_effort: f64,
    /// The network of each run in flight, by its folder.
    in_flight: HashMap<PathBuf, NetworkSpec>,
}

impl Progress {
    /// Shows the progress of `tasks` while `work` does them.
    pub fn during<R>(tasks: &[Task], work: impl FnOnce(&Progress) -> R) -> R {
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {elapsed}  {msg}");
        let progress = &Progress {
            bar: ProgressBar::new(BAR_STEPS).with_style(style.expect("a valid template")),
            has_reader: std::env::var_os(READER_VARIABLE).is_some(),
            began: Instant::now(),
            total_runs: tasks.len(),
            total_effort: tasks.iter().map(whole_effort).sum(),
            state: Mutex::default(),
        };
        let period = if progress.bar.is_hidden() && !progress.has_reader {
            LINE_PERIOD
        } else {
            BAR_PERIOD
        };
        std::thread::scope(|scope| {
            let (_working, done) = mpsc::channel::<()>();
            scope.spawn(move || {
                while done.recv_timeout(period) == Err(RecvTimeoutError::Timeout) {
                    progress.show();
                }
                progress.bar.finish_and_clear();
            });
            work(progress)
        })
    }

    pub fn started(&self, task: &Task) {
        let request = &task.request;
        self.state()
            .in_flight
            .insert(request.folder.clone(), request.network.clone());
    }

    /// `task` has finished or failed.
    pub fn ended(&self, task: &Task) {
        let mut state = self.state();
        state.in_flight.remove(&task.request.folder);
        state.ended_runs += 1;
        state.ended_effort += whole_effort(task);
    }

    /// Writes `line` to standard error without tearing the bar.
    pub fn say(&self, line: impl std::fmt::Display) {
        self.bar.suspend(|| tell(line));
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn show(&self) {
        let state = self.state();
        let partial = state.in_flight.iter().map(|(folder, network)| {
            // A run writes nothing during its warm-up, so that counts only once it is over.
            measured_s(folder).map_or(0.0, |seconds| effort(network, seconds))
        });
        let share = ((state.ended_effort + partial.sum::<f64>()) / self.total_effort).min(1.0);
        let mut message = format!("{} of {} runs", state.ended_runs, self.total_runs);
        let is_running = !state.in_flight.is_empty();
        drop(state);
        let left_s = self.began.elapsed().as_secs_f64() * (1.0 - share) / share;
        match Duration::try_from_secs_f64(left_s) {
            Ok(left) => message += &format!(", about {} left", HumanDuration(left)),
            Err(_) if is_running => message += ", warming up",
            Err(_) => {}
        }
        if self.has_reader {
            if writeln!(std::io::stderr(), "progress: {share} {message}").is_err() {
                // Its interpreter has been killed, and nobody else would stop the runs.
                let _ = signal_hook::low_level::raise(signal_hook::consts::SIGTERM);
            }
        } else if self.bar.is_hidden() {
            tell(message);
        } else {
            self.bar.set_message(message);
            self.bar.set_position((share * BAR_STEPS as f64) as u64);
        }
    }
}

fn whole_effort(task: &Task) -> f64 {
    effort(&task.request.network, f64::INFINITY)
}

/// A run's cost up to `measured_s`, relative to the others: every radio handles every frame on its
/// link.
fn effort(spec: &NetworkSpec, measured_s: f64) -> f64 {
    let Ok(network) = spec.lower_unchecked() else {
        return 0.0;
    };
    let radios: usize = network
        .devices()
        .iter()
        .map(|device| device.links.len())
        .sum();
    let warm_up_s = network.warm_up_ns() as f64 / 1e9;
    (warm_up_s + measured_s.clamp(0.0, network.duration_s)) * radios as f64
}

/// How much of its window a run in flight has written, from its first and last PPDU so far.
fn measured_s(folder: &Path) -> Option<f64> {
    const PEEK_BYTES: usize = 512;
    let mut file = File::open(folder.join(PPDUS.file)).ok()?;
    let mut start_ns_after = |position: SeekFrom| {
        let mut bytes = [0; PEEK_BYTES];
        file.seek(position)
            .and_then(|_| file.read_exact(&mut bytes))
            .ok()?;
        // The first line is the header, or is cut.
        let line = str::from_utf8(&bytes).ok()?.lines().nth(1)?;
        line.split_once(',')?.0.parse::<f64>().ok()
    };
    let first_ns = start_ns_after(SeekFrom::Start(0))?;
    Some((start_ns_after(SeekFrom::End(-(PEEK_BYTES as i64)))? - first_ns) / 1e9)
}
