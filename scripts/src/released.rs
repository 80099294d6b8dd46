//! The public items of release 0.1.0 that now live elsewhere, or that take a cell where the rest
//! takes any network. They are for other crates only.
//!
//! `analysis`, `input` and `runs` are still folders, so each takes its part from here with one line.

use nstr_core::network::NetworkSpec;
use nstr_core::scenario::Scenario;

fn networks<'a>(cells: impl IntoIterator<Item = &'a Scenario>) -> Vec<NetworkSpec> {
    cells.into_iter().cloned().map(NetworkSpec::from).collect()
}

pub(crate) mod analysis {
    pub use crate::commands::analyze::{AnalyzeArgs, run};
    pub use crate::render::analysis::breakdown_tables;
    pub use crate::results::Breakdown;
}

pub(crate) mod input {
    use nstr_core::scenario::Scenario;
    pub use nstr_core::trace::Engine;
    use serde_json::Value;

    use super::networks;
    use crate::keys;
    #[doc(hidden)]
    pub use crate::keys::reproduce_command as network_command;
    pub use crate::keys::{parse_seconds, this_command};

    /// The shell command that makes this one run again.
    pub fn reproduce_command(scenario: &Scenario, seed: u64, engine: Engine) -> String {
        keys::reproduce_command(&scenario.clone().into(), seed, engine)
    }

    /// A scenario file that gives `scenarios`, which must be distinct, or says that it cannot.
    pub fn scenario_text(scenarios: &[&Scenario]) -> String {
        keys::scenario_text(&Vec::from_iter(&networks(scenarios.iter().copied())))
    }

    /// Every key of `scenario` with its value. Links that agree on a key share it.
    pub fn settings(scenario: &Scenario) -> Vec<(String, Value)> {
        keys::settings(&scenario.clone().into())
    }

    /// For each of `scenarios`, its value of every key that is not the same in all of them.
    pub fn varying_columns(scenarios: &[&Scenario]) -> Vec<Vec<(String, Value)>> {
        keys::varying_columns(&Vec::from_iter(&networks(scenarios.iter().copied())))
    }
}

pub(crate) mod runs {
    use std::path::Path;
    use std::time::Duration;

    use anyhow::Result;
    use nstr_core::scenario::Scenario;
    use nstr_core::trace::Engine;

    use crate::runs::{RunOptions, SweepResults, run_network_in_child, run_networks};

    /// Makes one run as `folder`, which must be new or empty, and stops it after `cpu_limit`.
    pub fn run_in_child(
        scenario: &Scenario,
        seed: u64,
        engine: Engine,
        folder: &Path,
        cpu_limit: Duration,
    ) -> Result<()> {
        run_network_in_child(&scenario.clone().into(), seed, engine, folder, cpu_limit)
    }

    /// Simulates each of `scenarios` with the same seeds. A failed run does not stop the others.
    pub fn run_sweep(scenarios: &[Scenario], options: &RunOptions) -> Result<SweepResults> {
        run_networks(&super::networks(scenarios), options)
    }
}

/// Lists, scaffolds, builds and checks policies.
pub mod policy_tools {
    pub use crate::commands::policy::{CheckArgs, PolicyCommand, run};
    pub use crate::toolchain::{parameters, resolve};
}

/// Tables, figures and reports.
pub mod report {
    pub use crate::commands::output::print;
    pub use crate::commands::reproduce::{ReproduceArgs, reproduce};
    pub use crate::commands::timeline::{TimelineArgs, timeline};
    pub use crate::render::{
        Cell, Column, Format, Table, check_destination, render, save_report, tables,
    };
    pub use crate::results::{Estimate, FlowClass, Point, Row, Source, other_policy_keys};
    use nstr_core::network::NetworkSpec;
    use nstr_core::scenario::Scenario;

    /// `scenario` with its NSTR stations made STR, so that no policy has anything to decide.
    ///
    /// When a sweep holds this for each of its scenarios, its tables show them against it.
    pub fn str_baseline(scenario: &Scenario) -> Scenario {
        NetworkSpec::from(scenario.clone()).str_baseline().cell
    }
}
