//! One run, from its description to its finished folder.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use nstr_core::network::{Network, NetworkRequest};
use nstr_core::trace::{Engine, RunInfo, RunWriter, TraceSink, Window, radios};
use nstr_core::{fast, policy};
use serde::{Deserialize, Serialize};

use super::identity::{PolicyVersions, build_id, policy_versions};
use crate::analysis::{RunFigures, analyze_live};
use crate::keys::reproduce_command;

/// The hidden subcommand that reads a task from standard input and does it.
pub(crate) const TASK_COMMAND: &str = "run-task";

/// One run to be made.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Task {
    pub engine: Engine,
    /// Its folder is where the run is written while in flight.
    pub request: NetworkRequest,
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
            && self
                .request
                .network
                .policies()
                .all(|spec| policy::is_built_in(&spec.name))
    }

    /// The user's command for this run alone.
    pub fn command(&self) -> String {
        reproduce_command(&self.request.network, self.request.seed, self.engine)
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
            policy_versions(&self.request.network)? == self.policies,
            "a policy has changed since this sweep began"
        );
        if let Some(planned) = &self.build {
            ensure!(
                planned == build_id()?,
                "nstr has been rebuilt since this sweep began"
            );
        }
        Ok(())
    }

    /// Makes a run of the fast engine in this process, and writes nothing.
    pub fn execute_live(&self) -> Result<RunFigures> {
        let (network, info) = self.fast_run()?;
        analyze_live(&info, |sink| self.simulate_fast(&network, sink))
    }

    fn run_fast(&self) -> Result<()> {
        let (network, info) = self.fast_run()?;
        let mut writer = RunWriter::create(&self.request.folder)?;
        writer.expect_streams(&info.streams);
        self.simulate_fast(&network, &mut writer)?;
        Ok(writer.finish(&info)?)
    }

    /// All about a run of the fast engine is known before it starts.
    fn fast_run(&self) -> Result<(Network, RunInfo)> {
        let spec = &self.request.network;
        let network = fast::check_network(spec)?;
        let start_ns = network.warm_up_ns();
        let end_ns = start_ns + network.duration_ns();
        let window = Window { start_ns, end_ns };
        let mut info = RunInfo::for_network(Engine::Fast, spec, self.request.seed, window);
        info.versions.policies = self.policies.clone();
        Ok((network, info))
    }

    fn simulate_fast(&self, network: &Network, sink: &mut dyn TraceSink) -> Result<()> {
        radios::describe_ideal(network, sink);
        fast::simulate_network(network, self.request.seed, sink)?;
        Ok(())
    }
}

/// The body of the hidden subcommand.
pub(crate) fn execute_from_input() -> Result<()> {
    let task: Task = serde_json::from_reader(std::io::stdin().lock())
        .context("standard input holds no task of this version of nstr")?;
    task.execute()
}

#[cfg(feature = "ns3")]
fn run_ns3(request: &NetworkRequest) -> Result<()> {
    let path = request.folder.join("request.json");
    fs::write(&path, serde_json::to_vec(request)?)
        .with_context(|| format!("cannot write {}", path.display()))?;
    nstr_ns3::run(&path)?;
    Ok(fs::remove_file(path)?)
}

#[cfg(not(feature = "ns3"))]
fn run_ns3(_request: &NetworkRequest) -> Result<()> {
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
