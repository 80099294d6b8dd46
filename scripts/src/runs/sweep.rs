//! Runs every replication of every point.

use std::path::PathBuf;

use anyhow::{Result, bail};
use nstr_core::fast;
use nstr_core::network::{NetworkRequest, NetworkSpec};
use nstr_core::trace::Engine;

use super::identity::{PolicyVersions, ns3_version, policy_versions};
use super::interrupt::OnInterrupt;
use super::notes::{Outcome, notes};
use super::options::RunOptions;
use super::precision::{FEWEST_RUNS, Noisiest, next_count};
use super::round::run_round;
use super::store::Store;
use super::task::Task;
use crate::analysis::RunFigures;
use crate::error::{bad_input, tell, warn};

const MAX_RUNS_IN_SWEEP: usize = 200_000;

/// What a sweep gave.
#[derive(Debug)]
#[non_exhaustive]
pub struct SweepResults {
    /// For each network, the runs that finished, in the order of their seeds.
    pub points: Vec<Vec<RunFigures>>,
    /// How many runs failed. The user has been told of each.
    pub failures: usize,
    /// What a reader of the figures must know, such as a precision that was not reached.
    pub notes: Vec<String>,
}

impl SweepResults {
    /// An error if any run failed. Call it after showing what the other runs gave.
    pub fn check_complete(&self) -> Result<()> {
        match self.failures {
            0 => Ok(()),
            1 => bail!("1 run failed, and the results leave it out"),
            count => bail!("{count} runs failed, and the results leave them out"),
        }
    }
}

/// One distinct network and its replications so far.
struct Point<'a> {
    network: &'a NetworkSpec,
    policies: PolicyVersions,
    folder: PathBuf,
    attempted: u32,
    wanted: u32,
    runs: Vec<RunFigures>,
}

/// Simulates each of `networks` with the same seeds. A failed run does not stop the others.
#[doc(hidden)]
pub fn run_networks(networks: &[NetworkSpec], options: &RunOptions) -> Result<SweepResults> {
    check_runnable(networks, options)?;
    let mut store = Store::open(options.out.as_deref())?;
    let _farewell = farewell(options);
    let (mut points, positions) = distinct_points(networks, &mut store, options)?;
    let mut failures = 0;
    while points.iter().any(|point| point.attempted < point.wanted) {
        let tasks: Vec<Task> = (points.iter().enumerate())
            .flat_map(|(index, point)| point.tasks(index, &store, options))
            .collect();
        let mut outcomes = run_round(&tasks, &store, options)?.into_iter();
        failures += outcomes
            .as_slice()
            .iter()
            .filter(|run| run.is_none())
            .count();
        for point in &mut points {
            let count = (point.wanted - point.attempted) as usize;
            point.runs.extend(outcomes.by_ref().take(count).flatten());
            point.attempted = point.wanted;
            point.raise_for_precision(options);
        }
    }
    let outcomes = points.iter().map(|point| Outcome {
        network: point.network,
        attempted: point.attempted,
        runs: &point.runs,
    });
    let notes = notes(&outcomes.collect::<Vec<_>>(), options);
    notes.iter().for_each(warn);
    let points = positions
        .into_iter()
        .map(|at| points[at].runs.clone())
        .collect();
    Ok(SweepResults {
        points,
        failures,
        notes,
    })
}

/// Refuses a sweep that `run_networks` could not run, without starting anything.
pub(crate) fn check_runnable(networks: &[NetworkSpec], options: &RunOptions) -> Result<()> {
    let runs = networks.len() * options.runs as usize;
    if runs > MAX_RUNS_IN_SWEEP {
        return Err(bad_input(format!(
            "the sweep has {runs} runs, but the limit is {MAX_RUNS_IN_SWEEP}"
        )));
    }
    if options.engine == Engine::Ns3 && ns3_version().is_none() {
        return Err(bad_input(
            "this nstr was built without ns-3; use --engine fast",
        ));
    }
    for network in networks {
        network.lower().map_err(bad_input)?;
        match options.engine {
            Engine::Fast => drop(fast::check_network(network).map_err(bad_input)?),
            Engine::Ns3 => check_widths_in_ns3(network)?,
        }
    }
    Ok(())
}

fn check_widths_in_ns3(network: &NetworkSpec) -> Result<()> {
    let links = network.links().into_iter().zip(network.legacy_per_link());
    for (_, legacy) in links.filter(|(link, _)| link.width_mhz == 320) {
        let lack = match ns3_version() {
            Some("3.44") => "ns-3.44 has no such channel",
            _ if legacy > 0 => "the ns-3 scenario puts no legacy station on such a channel",
            _ => continue,
        };
        return Err(bad_input(format!(
            "width is 320 MHz, but {lack}; use --engine fast"
        )));
    }
    Ok(())
}

fn farewell(options: &RunOptions) -> OnInterrupt {
    let advice = match &options.out {
        Some(out) => format!(
            "finished runs are in {}, and the same command resumes",
            out.display()
        ),
        None => "with --out DIR, finished runs would be kept for resuming".to_owned(),
    };
    OnInterrupt::new(move || tell(format!("\ninterrupted; {advice}")))
}

/// The distinct points, and which of them each network is.
fn distinct_points<'a>(
    networks: &'a [NetworkSpec],
    store: &mut Store,
    options: &RunOptions,
) -> Result<(Vec<Point<'a>>, Vec<usize>)> {
    let wanted = match options.precision {
        Some(_) => options.runs.max(FEWEST_RUNS).min(options.max_runs),
        None => options.runs,
    };
    let mut points: Vec<Point> = Vec::new();
    let mut positions = Vec::new();
    for network in networks {
        let known = points.iter().position(|point| point.network == network);
        positions.push(known.unwrap_or(points.len()));
        if known.is_none() {
            let policies = policy_versions(network)?;
            let folder = store.point_folder(network, options.engine, &policies)?;
            points.push(Point {
                network,
                policies,
                folder,
                attempted: 0,
                wanted,
                runs: Vec::new(),
            });
        }
    }
    Ok((points, positions))
}

impl Point<'_> {
    /// The runs that it still wants. `index` keeps their folders apart from other points'.
    fn tasks(&self, index: usize, store: &Store, options: &RunOptions) -> Vec<Task> {
        let task = |seed: u64| Task {
            engine: options.engine,
            request: NetworkRequest {
                network: self.network.clone(),
                seed,
                folder: store.work_folder().join(format!("{index}-{seed}")),
                pcap: options.pcap,
                ascii: options.ascii,
            },
            destination: self.folder.join(format!("seed-{seed}")),
            policies: self.policies.clone(),
            build: None,
        };
        (self.attempted..self.wanted)
            .map(|run| task(options.seed + u64::from(run)))
            .collect()
    }

    fn raise_for_precision(&mut self, options: &RunOptions) {
        let has_failed = self.runs.len() < self.attempted as usize;
        if let Some(aim) = options.precision.filter(|_| !has_failed)
            && let Some(noisiest) = Noisiest::of(&self.runs)
        {
            self.wanted = next_count(self.attempted, noisiest.spread, aim, options.max_runs);
        }
    }
}
