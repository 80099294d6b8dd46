//! The folder that keeps runs: `0001-wait-mld2-sld2-ns3-FINGERPRINT/seed-1/`, and so on.

use std::collections::HashMap;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use nstr_core::network::{NetworkSpec, StationKind};
use nstr_core::trace::Engine;
use tempfile::TempDir;

use super::identity::{PolicyVersions, build_id, fingerprint};
use super::interrupt::OnInterrupt;
use super::task::Task;
use crate::analysis::{RunFigures, analyze_run};
use crate::error::{bad_input, tell, warn};

/// Our own bookkeeping. `nstr analyze` passes over folders whose names start with a dot.
const PRIVATE: &str = ".nstr";
const WORK_PREFIX: &str = "work-";

/// A folder of runs, which no other command changes while this value lives.
pub(super) struct Store {
    root: PathBuf,
    /// Holds the runs in flight; without `--out`, all of them.
    work: TempDir,
    is_kept: bool,
    /// Each point's folder, by its fingerprint.
    points: HashMap<String, PathBuf>,
    last_number: u32,
    _cleanup: OnInterrupt,
    _lock: Option<File>,
}

impl Store {
    /// Opens or makes the folder `out`, or else a temporary one.
    pub fn open(out: Option<&Path>) -> Result<Store> {
        let Some(out) = out else {
            let work = TempDir::with_prefix("nstr-").context("cannot create a temporary folder")?;
            return Ok(Store::new(std::path::absolute(work.path())?, work, None));
        };
        if out.exists() && !out.is_dir() {
            return Err(bad_input(format!(
                "--out {} is a file, not a folder",
                out.display()
            )));
        }
        Store::open_kept(out).with_context(|| format!("cannot keep runs in {}", out.display()))
    }

    fn new(root: PathBuf, work: TempDir, lock: Option<File>) -> Store {
        let in_flight = work.path().to_owned();
        Store {
            is_kept: lock.is_some(),
            root,
            work,
            points: HashMap::new(),
            last_number: 0,
            // Runs may still be adding files, so one attempt can fail.
            _cleanup: OnInterrupt::new(move || {
                let _ = (0..20).any(|_| fs::remove_dir_all(&in_flight).is_ok());
            }),
            _lock: lock,
        }
    }

    fn open_kept(out: &Path) -> Result<Store> {
        fs::create_dir_all(out.join(PRIVATE))?;
        let root = out.canonicalize()?;
        let private = root.join(PRIVATE);
        let lock = File::options()
            .append(true)
            .create(true)
            .open(private.join("lock"))?;
        if acquire(&lock, out) {
            // Nobody else is at work here, so these were left by a command that was killed.
            for (name, path) in entries(&private)? {
                if name.starts_with(WORK_PREFIX) {
                    let _ = fs::remove_dir_all(path);
                }
            }
        }
        let work = TempDir::with_prefix_in(WORK_PREFIX, private)?;
        let mut store = Store::new(root, work, Some(lock));
        for (name, path) in entries(&store.root)? {
            let number = name
                .split_once('-')
                .and_then(|(number, _)| number.parse::<u32>().ok());
            if let Some((number, (_, print))) = number.zip(name.rsplit_once('-'))
                && print.len() == 16
            {
                store.last_number = store.last_number.max(number);
                store.points.insert(print.to_owned(), path);
            }
        }
        Ok(store)
    }

    /// Whether runs are kept once their figures are known.
    pub fn is_kept(&self) -> bool {
        self.is_kept
    }

    /// Where runs in flight are written.
    pub fn work_folder(&self) -> &Path {
        self.work.path()
    }

    /// A place for bookkeeping that outlives the command.
    pub fn private_folder(&self, name: &str) -> Result<PathBuf> {
        let folder = self.root.join(PRIVATE).join(name);
        fs::create_dir_all(&folder)
            .with_context(|| format!("cannot create {}", folder.display()))?;
        Ok(folder)
    }

    /// The folder for one network's runs. New ones are numbered, so that they sort as the rows do.
    pub fn point_folder(
        &mut self,
        network: &NetworkSpec,
        engine: Engine,
        policies: &PolicyVersions,
    ) -> Result<PathBuf> {
        let build = if self.is_kept { build_id()? } else { "" };
        let print = fingerprint(network, engine, policies, build)?;
        if let Some(folder) = self.points.get(&print) {
            return Ok(folder.clone());
        }
        self.last_number = self.last_number.saturating_add(1);
        let name = format!(
            "{:04}-{}-{}-{print}",
            self.last_number,
            summary(network),
            engine.name()
        );
        let folder = self.root.join(name);
        fs::create_dir_all(&folder)
            .with_context(|| format!("cannot create {}", folder.display()))?;
        self.points.insert(print, folder.clone());
        Ok(folder)
    }

    /// The figures of `task`, if an earlier command finished it. What is there but unfit is moved.
    pub fn earlier_run(&self, task: &Task) -> Result<Option<RunFigures>> {
        let folder = &task.destination;
        if folder.symlink_metadata().is_err() {
            return Ok(None);
        }
        let reason = match analyze_run(folder).and_then(|run| check_fit(task, &run).map(|()| run)) {
            Ok(run) => return Ok(Some(run)),
            Err(reason) => reason,
        };
        let shelf = TempDir::with_prefix_in("run-", self.private_folder("replaced")?)?.keep();
        fs::rename(folder, &shelf).with_context(|| format!("cannot move {}", folder.display()))?;
        warn(format!(
            "{} is run again, and what it held is now in {}: {reason:#}",
            folder.display(),
            shelf.display()
        ));
        Ok(None)
    }

    /// The figures of `task`, which has just been done.
    pub fn fresh_run(&self, task: &Task) -> Result<RunFigures> {
        let figures = analyze_run(&task.destination);
        if !self.is_kept {
            let _ = fs::remove_dir_all(&task.destination);
        }
        figures
    }
}

/// Waits for `lock`. False if the file system has no locks; runs then still appear whole.
fn acquire(lock: &File, out: &Path) -> bool {
    match lock.try_lock() {
        Ok(()) => true,
        Err(TryLockError::WouldBlock) => {
            tell(format!(
                "waiting for another nstr that is using {}",
                out.display()
            ));
            lock.lock().is_ok()
        }
        Err(TryLockError::Error(_)) => false,
    }
}

fn check_fit(task: &Task, run: &RunFigures) -> Result<()> {
    let request = &task.request;
    let is_this_run =
        run.info.seed == request.seed && run.info.spec().as_ref() == Some(&request.network);
    ensure!(is_this_run, "it is the run of another scenario or seed");
    let files = entries(&task.destination)?;
    let has = |ending: &str| files.iter().any(|(name, _)| name.ends_with(ending));
    ensure!(!request.pcap || has(".pcap"), "it has no packet captures");
    ensure!(!request.ascii || has("ascii"), "it has no ASCII trace");
    Ok(())
}

/// The name and path of everything in `folder`.
pub(super) fn entries(folder: &Path) -> std::io::Result<Vec<(String, PathBuf)>> {
    let named = |entry: fs::DirEntry| (entry.file_name().to_string_lossy().into(), entry.path());
    fs::read_dir(folder)?
        .map(|entry| entry.map(named))
        .collect()
}

/// A few words by which to recognise a network in a listing.
fn summary(network: &NetworkSpec) -> String {
    let policy = Path::new(network.main_policy().display_name())
        .file_stem()
        .unwrap_or_default();
    let safe = |c: char| if c.is_ascii_alphanumeric() { c } else { '_' };
    let policy: String = policy
        .to_string_lossy()
        .chars()
        .take(32)
        .map(safe)
        .collect();
    let strs = match network.count(StationKind::Str) {
        0 => String::new(),
        count => format!("-str{count}"),
    };
    let (nstr, legacy) = (
        network.count(StationKind::Nstr),
        network.legacy_per_link()[0],
    );
    format!("{policy}-mld{nstr}{strs}-sld{legacy}")
}
