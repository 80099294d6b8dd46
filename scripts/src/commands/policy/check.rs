//! `nstr policy check`: runs a policy through seeded random scenarios.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

use anyhow::{Result, bail};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, value_parser};
use indicatif::ProgressBar;
use nstr_core::policy::parse_spec;
use nstr_core::trace::Engine;

use crate::commands::output::print;
use crate::error::bad_input;
use crate::keys::parse_seconds;
use crate::render::{self, Format};
use crate::runs::ns3_version;
use crate::runs::trial::{Kind, Problem, Trial};
use crate::toolchain::resolve_and_load;

/// A run that fails may use up its whole time limit, and the next will say nothing new.
const MOST_FAILED_RUNS: usize = 3;

/// The arguments of `nstr policy check`.
#[derive(Debug, Args)]
pub struct CheckArgs {
    /// A built-in name, a crate, a library or a Python file
    policy: String,
    /// A parameter of the policy; repeatable
    #[arg(long = "param", value_name = "NAME=VALUE")]
    params: Vec<String>,
    /// Simulator; ns3 adds path loss, rate control, TCP, BlockAckReq and both PHYs
    #[arg(long, default_value = "fast", ignore_case = true, value_parser = engine_parser())]
    engine: Engine,
    /// How many scenarios [default: 100, or 20 in ns3]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..=100_000))]
    scenarios: Option<u64>,
    /// The first scenario's seed; the others count up from it
    #[arg(long, default_value_t = 1, value_parser = value_parser!(u64).range(..=u64::MAX / 2))]
    seed: u64,
    /// Pass a policy whose only problem is that it breaks the NSTR rules
    #[arg(long)]
    allow_violations: bool,
    /// CPU time after which a run counts as hung [default: 10s, or 300s in ns3]
    #[arg(long, value_name = "TIME", value_parser = parse_time_limit)]
    time_limit: Option<Duration>,
    /// Runs at a time [default: one per core]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Output format; all but the table list every problem
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
}

fn engine_parser() -> impl TypedValueParser<Value = Engine> {
    PossibleValuesParser::new([Engine::Fast.name(), Engine::Ns3.name()]).map(|name| {
        if name.eq_ignore_ascii_case(Engine::Ns3.name()) {
            Engine::Ns3
        } else {
            Engine::Fast
        }
    })
}

fn parse_time_limit(text: &str) -> Result<Duration, String> {
    match parse_seconds(text)? {
        seconds @ 1.0..=86_400.0 => Ok(Duration::from_secs_f64(seconds)),
        _ => Err("it must be from 1 to 86400 s".to_owned()),
    }
}

pub(super) fn run(args: &CheckArgs) -> Result<()> {
    let (scenarios, limit_s) = match args.engine {
        Engine::Ns3 if ns3_version().is_none() => {
            return Err(bad_input(
                "this nstr was built without ns-3; use --engine fast",
            ));
        }
        Engine::Ns3 => (20, 300),
        _ => (100, 10),
    };
    let spec = parse_spec(&args.policy, &args.params.join(",")).map_err(bad_input)?;
    let (policy, loaded) = resolve_and_load(&spec)?;
    let cpu_limit = args.time_limit.unwrap_or(Duration::from_secs(limit_s));
    let trial = Trial {
        policy,
        engine: args.engine,
        cpu_limit,
    };
    let outcomes = try_seeds(&trial, args, args.scenarios.unwrap_or(scenarios))?;

    print(&render::check::summary(&trial, &outcomes, args.format))?;
    let problems = || outcomes.iter().flatten();
    let name = trial.policy.display_name();
    if problems().any(|problem| problem.kind != Kind::Violation) {
        bail!("`{name}` failed the check");
    }
    match (problems().count(), loaded.info().keeps_to_standard) {
        (0, _) => Ok(()),
        _ if args.allow_violations => Ok(()),
        (_, true) => bail!("`{name}` breaks the NSTR rules, although it claims to keep to them"),
        (_, false) => {
            bail!("`{name}` breaks the NSTR rules, as it says; --allow-violations accepts that")
        }
    }
}

/// The problems of each scenario in turn, up to the one with the last failed run allowed.
fn try_seeds(trial: &Trial, args: &CheckArgs, count: u64) -> Result<Vec<Vec<Problem>>> {
    let has_failed =
        |problems: &[Problem]| problems.iter().any(|problem| problem.kind == Kind::Failure);
    let (next, failed) = (AtomicU64::new(0), AtomicUsize::new(0));
    let bar = ProgressBar::new(count);
    let work = || {
        let mut outcomes = Vec::new();
        while failed.load(Ordering::Relaxed) < MOST_FAILED_RUNS {
            let index = next.fetch_add(1, Ordering::Relaxed);
            if index >= count {
                break;
            }
            let problems = trial.run(args.seed + index)?;
            failed.fetch_add(has_failed(&problems).into(), Ordering::Relaxed);
            outcomes.push((index, problems));
            bar.inc(1);
        }
        Ok(outcomes)
    };
    let jobs = args
        .jobs
        .or(thread::available_parallelism().ok())
        .map_or(1, usize::from);
    let shares: Result<Vec<_>> = thread::scope(|scope| {
        let workers: Vec<_> = (0..count).take(jobs).map(|_| scope.spawn(work)).collect();
        workers
            .into_iter()
            .map(|worker| worker.join().expect("a trial does not panic"))
            .collect()
    });
    bar.finish_and_clear();

    let mut outcomes = shares?.concat();
    outcomes.sort_by_key(|(index, _)| *index);
    // Other threads may have gone further, but the report must not depend on their number.
    let mut failures = outcomes.iter().filter(|(_, problems)| has_failed(problems));
    if let Some((last, _)) = failures.nth(MOST_FAILED_RUNS - 1) {
        outcomes.truncate(*last as usize + 1);
    }
    Ok(outcomes.into_iter().map(|(_, problems)| problems).collect())
}
