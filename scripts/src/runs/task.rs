//! One run, from its description to its finished folder.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use nstr_core::scenario::RunRequest;
use nstr_core::trace::{Engine, RunInfo, RunWriter, radios};
use nstr_core::{fast, policy};
use serde::{Deserialize, Serialize};

use super::identity::{PolicyVersions, build_id, policies_of, policy_versions};
use crate::keys::reproduce_command;

/// The hidden subcommand that reads a task from standard input and does it.
pub(crate) const TASK_COMMAND: &str = "run-task";

/// One run to be made.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Task {
    pub engine: Engine,
    /// Its folder is where the run is written while in flight.
    pub request: RunRequest,
    /// Where that folder moves once it is complete.
    pub destination: PathBuf,
    /// The code that `destination` is named for. Other code must not fill it.
    pub policies: PolicyVersions,
    /// Likewise the build of nstr, where the task may start long after it was planned.
    pub build: Option<String>,
}

impl Task {
    /// Whether only our own Rust runs, so that no process of its own is needed to contain it.
    pub fn is_harmless(&self) -> bool {
        self.engine == Engine::Fast
            && policies_of(&self.request.scenario).all(|spec| policy::is_built_in(&spec.name))
    }

    /// The user's command for this run alone.
    pub fn command(&self) -> String {
        reproduce_command(&self.request.scenario, self.request.seed, self.engine)
    }

    /// Makes the run in this process. The destination appears whole, or not at all.
    pub fn execute(&self) -> Result<()> {
        self.check_code()?;
        let folder = &self.request.folder;
        // Slurm may start a task again after its node has failed.
        let _ = fs::remove_dir_all(folder);
        fs::create_dir(folder).with_context(|| format!("cannot create {}", folder.display()))?;
        match self.engine {
            Engine::Fast => self.run_fast()?,
            Engine::Ns3 => run_ns3(&self.request)?,
        }
        RunInfo::read(folder).context("the simulator left an incomplete run")?;
        publish(folder, &self.destination)
            .with_context(|| format!("cannot keep the run as {}", self.destination.display()))
    }

    fn check_code(&self) -> Result<()> {
        ensure!(
            policy_versions(&self.request.scenario)? == self.policies,
            "a policy library has changed since this sweep began"
        );
        if let Some(planned) = &self.build {
            ensure!(
                planned == build_id()?,
                "nstr has been rebuilt since this sweep began"
            );
        }
        Ok(())
    }

    fn run_fast(&self) -> Result<()> {
        let RunRequest {
            scenario,
            seed,
            folder,
            ..
        } = &self.request;
        let mut writer = RunWriter::create(folder)?;
        radios::describe_ideal(&scenario.try_into()?, &mut writer);
        let window = fast::simulate(scenario, *seed, &mut writer)?;
        let mut info = RunInfo::for_scenario(Engine::Fast, scenario, *seed, window);
        info.versions.policies = self.policies.clone();
        Ok(writer.finish(&info)?)
    }
}

/// The body of the hidden subcommand.
pub(crate) fn execute_from_input() -> Result<()> {
    let task: Task = serde_json::from_reader(std::io::stdin().lock())
        .context("standard input holds no task of this version of nstr")?;
    task.execute()
}

#[cfg(feature = "ns3")]
fn run_ns3(request: &RunRequest) -> Result<()> {
    let path = request.folder.join("request.json");
    fs::write(&path, serde_json::to_vec(request)?)
        .with_context(|| format!("cannot write {}", path.display()))?;
    nstr_ns3::run(&path)?;
    Ok(fs::remove_file(path)?)
}

#[cfg(not(feature = "ns3"))]
fn run_ns3(_request: &RunRequest) -> Result<()> {
    anyhow::bail!("this nstr was built without ns-3")
}

/// Moves `folder` into place, once its files would survive a power cut.
fn publish(folder: &Path, destination: &Path) -> std::io::Result<()> {
    flush(folder)?;
    match fs::rename(folder, destination) {
        // Another process has finished the same run first.
        Err(_) if RunInfo::read(destination).is_ok() => fs::remove_dir_all(folder),
        moved => moved,
    }
}

fn flush(path: &Path) -> std::io::Result<()> {
    if path.is_dir() {
        fs::read_dir(path)?.try_for_each(|entry| flush(&entry?.path()))
    } else {
        File::open(path)?.sync_all()
    }
}
