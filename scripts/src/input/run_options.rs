//! Reads how the runs of a sweep are to be made.

use std::path::PathBuf;

use anyhow::Result;
use clap::error::ErrorKind;
use clap::{ArgMatches, Command};
use nstr_core::trace::Engine;

use super::flags::with_run_flags;
use super::settings::Settings;
use crate::runs::RunOptions;

const MAX_RUNS: u64 = 100_000;
const MAX_JOBS: u64 = 4096;

/// The keys that become the `sbatch` option of the same name.
const SLURM_KEYS: [&str; 5] = ["partition", "time", "account", "qos", "mem"];

impl RunOptions {
    /// The options for each engine that `settings` lists.
    pub(crate) fn for_each_engine(settings: &Settings) -> Result<Vec<RunOptions>> {
        let engines = settings.values("engine");
        let listed = |engine: &Engine| engines.iter().any(|name| name == engine.name());
        let engines = [Engine::Ns3, Engine::Fast].into_iter().filter(listed);
        engines
            .map(|engine| RunOptions::read(settings, engine))
            .collect()
    }

    fn read(settings: &Settings, engine: Engine) -> Result<RunOptions> {
        let count = |name: &str, most: u64| match settings.value(name).as_u64() {
            Some(count) if !(1..=most).contains(&count) => Err(settings.fault(
                name,
                format!("{name} is {count}, but must be from 1 to {most}"),
            )),
            count => Ok(count.map(|count| count as u32)),
        };
        let options = RunOptions {
            engine,
            runs: count("runs", MAX_RUNS)?.unwrap_or(1),
            seed: settings.value("seed").as_u64().unwrap_or_default(),
            out: settings.value("out").as_str().map(PathBuf::from),
            precision: settings.value("precision").as_f64(),
            max_runs: count("max_runs", MAX_RUNS)?.unwrap_or(1),
            jobs: count("jobs", MAX_JOBS)?.map(|jobs| jobs as usize),
            slurm: slurm_options(settings)?,
            pcap: settings.is_on("pcap"),
            ascii: settings.is_on("ascii"),
        };
        options.check(settings)?;
        Ok(options)
    }

    fn check(&self, settings: &Settings) -> Result<()> {
        let refuse =
            |key: &str, problem: &str| Err(settings.fault(key, format!("{key} {problem}")));
        if self.seed > u64::MAX - MAX_RUNS {
            return refuse(
                "seed",
                &format!("must be from 0 to {}", u64::MAX - MAX_RUNS),
            );
        }
        if self
            .precision
            .is_some_and(|share| share <= 0.0 || share >= 1.0)
        {
            return refuse(
                "precision",
                "must lie between 0% and 100%; write it as 2% or 0.02",
            );
        }
        if self.precision.is_some() && self.max_runs < self.runs && settings.is_set("runs") {
            return refuse(
                "max_runs",
                &format!("must be at least runs, which is {}", self.runs),
            );
        }
        for (key, wanted) in [("pcap", self.pcap), ("ascii", self.ascii)] {
            if wanted && self.engine != Engine::Ns3 {
                return refuse(key, "needs engine ns3; the fast engine has no packets");
            }
            if wanted && self.out.is_none() {
                return refuse(key, "needs a folder for its files: add --out DIR");
            }
        }
        if self.slurm.is_some() && self.out.is_none() {
            return refuse(
                "runner",
                "slurm needs --out DIR, on a file system that the nodes share",
            );
        }
        Ok(())
    }
}

fn slurm_options(settings: &Settings) -> Result<Option<Vec<String>>> {
    if settings.value("runner") != "slurm" {
        // A file may hold them for the day it goes to a cluster, but a flag is a mistake.
        return match SLURM_KEYS
            .iter()
            .chain(&["sbatch"])
            .find(|key| settings.is_flagged(key))
        {
            Some(&"time") => Err(settings.fault(
                "time",
                "this needs --runner slurm; did you mean --duration?",
            )),
            Some(key) => Err(settings.fault(key, "this needs --runner slurm")),
            None => Ok(None),
        };
    }
    let mut options = Vec::new();
    for key in SLURM_KEYS {
        options.extend(
            settings
                .value(key)
                .as_str()
                .map(|value| format!("--{key}={value}")),
        );
    }
    for text in settings.values("sbatch") {
        let words = shlex::split(text.as_str().unwrap_or_default());
        options.extend(words.ok_or_else(|| settings.fault("sbatch", "a quote is not closed"))?);
    }
    Ok(Some(options))
}

impl clap::FromArgMatches for RunOptions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let read = || {
            let settings = Settings::from_run_flags(matches)?;
            <[RunOptions; 1]>::try_from(RunOptions::for_each_engine(&settings)?)
                .map(|[options]| options)
                .map_err(|_| settings.fault("engine", "this command takes one engine"))
        };
        read().map_err(|error| clap::Error::raw(ErrorKind::InvalidValue, error))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = RunOptions::from_arg_matches(matches)?;
        Ok(())
    }
}

impl clap::Args for RunOptions {
    fn augment_args(command: Command) -> Command {
        with_run_flags(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        with_run_flags(command)
    }
}
