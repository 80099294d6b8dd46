//! One random scenario, run twice and examined.

use std::fs;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result};
use nstr_core::network::random_network;
use nstr_core::scenario::{Coverage, PolicySpec, random_scenario};
use nstr_core::trace::Engine;
use nstr_core::trace::format::{EVENTS, PPDUS};
use tempfile::TempDir;

use super::child::run_network_in_child;
use crate::analysis::{RunFigures, analyze_run};
use crate::keys::reproduce_command;

/// What can be wrong with a policy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A panic, an impossible action, a crash or a hang.
    Failure,
    Violation,
    Stall,
    NonDeterminism,
}

/// What was wrong in one scenario.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub kind: Kind,
    pub seed: u64,
    pub detail: String,
    /// The command that makes the run again.
    pub command: String,
}

/// What every scenario of a check has in common.
pub(crate) struct Trial {
    pub policy: PolicySpec,
    pub engine: Engine,
    pub cpu_limit: Duration,
}

impl Trial {
    /// The problems in the scenario of `seed`, which is a cell if that is odd and else a wider network; at most one of each kind.
    pub fn run(&self, seed: u64) -> Result<Vec<Problem>> {
        let coverage = if self.engine == Engine::Ns3 {
            Coverage::Ns3
        } else {
            Coverage::Fast
        };
        let mut scenario = match seed % 2 {
            0 => random_network(seed, coverage),
            _ => random_scenario(seed, coverage).into(),
        };
        scenario.cell.policy = self.policy.clone();
        let folder =
            TempDir::with_prefix("nstr-check-").context("cannot make a temporary folder")?;
        let runs = ["first", "second"].map(|name| folder.path().join(name));
        // In processes of their own, a crash is contained and no state carries over.
        let ran = (runs.iter()).try_for_each(|run| {
            run_network_in_child(&scenario, seed, self.engine, run, self.cpu_limit)
        });
        let found = match ran {
            Err(error) => vec![(Kind::Failure, Some(format!("{error:#}")))],
            Ok(()) => {
                let figures = analyze_run(&runs[0])?;
                vec![
                    (Kind::Violation, violations(&figures)),
                    (Kind::Stall, figures.stalls.first().map(ToString::to_string)),
                    (Kind::NonDeterminism, difference(&runs[0], &runs[1])?),
                ]
            }
        };
        let problems = found.into_iter().filter_map(|(kind, detail)| {
            Some(Problem {
                kind,
                seed,
                detail: detail?,
                command: reproduce_command(&scenario, seed, self.engine),
            })
        });
        Ok(problems.collect())
    }
}

fn violations(figures: &RunFigures) -> Option<String> {
    let first = figures
        .audit
        .findings
        .iter()
        .find(|finding| finding.avoidable)?;
    Some(format!("{first} ({} in all)", figures.audit.violations))
}

fn difference(first: &Path, second: &Path) -> Result<Option<String>> {
    for file in [PPDUS.file, EVENTS.file] {
        let (one, other) = (
            fs::read_to_string(first.join(file))?,
            fs::read_to_string(second.join(file))?,
        );
        if one != other {
            let line = 1 + one
                .lines()
                .zip(other.lines())
                .take_while(|(one, other)| one == other)
                .count();
            return Ok(Some(format!(
                "two runs differ from line {line} of {file}; a policy must not read a clock, \
                 iterate over a HashMap or a set, or draw from anything but its Rng. Run this twice"
            )));
        }
    }
    Ok(None)
}
