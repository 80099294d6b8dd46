//! Runs random user networks stock and under each conforming policy, and fails if NSTR aborts,
//! stalls or loses an association where stock does not. `docs/validation.md` has the method.

#[path = "../runner/library.rs"]
mod library;
mod outcome;
mod repeats;
mod run;
mod summary;
mod trial;
mod verdict;

use std::ops::RangeInclusive;
use std::process::ExitCode;
use std::sync::Mutex;
use std::{env, iter, thread};

use clap::Parser;

use run::{AS_SIMULATION, STOCK, children_cpu_s, simulate};
use trial::{JudgedRun, Trial};
use verdict::{Kind, judge};

const LIBRARY: &str = "nstr-differential";
const TEST_NAME: &str = "differential";

/// The first few, and those that show rare faults at little cost.
const USUAL_SEEDS: &str = "1..15,880,980,1396,1724,1856,1866,1895";

#[derive(Parser)]
#[command(about = "Compares NSTR with stock ns-3 in random networks")]
struct Options {
    /// The networks: a list of seeds and ranges FIRST..LAST
    #[arg(long, default_value = USUAL_SEEDS, value_delimiter = ',', value_parser = parse_seeds)]
    seeds: Vec<RangeInclusive<u64>>,
    /// The policies to compare with stock
    #[arg(long, value_delimiter = ',', default_values_t = conforming_policies())]
    policies: Vec<String>,
    /// Also trace the runs and count the audit's violations, which do not fail the test
    #[arg(long)]
    audit: bool,
    /// Also show excused stalls, stock's own failures, and stations that hear little
    #[arg(long)]
    verbose: bool,
    /// Runs at a time
    #[arg(long, default_value_t = thread::available_parallelism().map_or(1, usize::from))]
    jobs: usize,
    #[command(flatten)]
    cargo: CargoTestArguments,
}

/// What `cargo test` hands to every test program.
#[derive(clap::Args)]
struct CargoTestArguments {
    #[arg(hide = true)]
    filters: Vec<String>,
    #[arg(long, hide = true)]
    skip: Vec<String>,
    #[arg(long, hide = true)]
    list: bool,
    #[arg(long, short = 'q', hide = true, action = clap::ArgAction::Count)]
    #[arg(aliases = ["ignored", "include-ignored", "nocapture", "no-capture", "show-output", "exact"])]
    quiet: u8,
    #[arg(long, hide = true, aliases = ["color", "format"])]
    test_threads: Vec<String>,
}

impl CargoTestArguments {
    fn select_this_test(&self) -> bool {
        let names_it = |words: &[String]| words.iter().any(|word| TEST_NAME.contains(word));
        (self.filters.is_empty() || names_it(&self.filters)) && !names_it(&self.skip)
    }
}

fn parse_seeds(text: &str) -> Result<RangeInclusive<u64>, String> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    match (first.parse(), last.parse()) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        _ => Err("write a number, or a range such as 1..2000".to_owned()),
    }
}

fn conforming_policies() -> Vec<String> {
    let policies = nstr_core::policy::built_ins().into_iter();
    let conforming = policies.filter(|policy| policy.keeps_to_standard);
    conforming.map(|policy| policy.name).collect()
}

fn main() -> ExitCode {
    let arguments = Vec::from_iter(env::args().skip(1));
    if arguments.first().is_some_and(|it| it == AS_SIMULATION) {
        run::limit_this_process();
        library::become_program(LIBRARY, &arguments);
    }
    let options = Options::parse();
    if !options.cargo.select_this_test() {
        return ExitCode::SUCCESS;
    }
    if options.cargo.list {
        println!("{TEST_NAME}: test");
        return ExitCode::SUCCESS;
    }

    library::compile(LIBRARY);
    check_that_faults_are_caught();
    println!("\nrunning networks {:?}", options.seeds);
    let cpu_before_s = children_cpu_s();
    let trials = run_trials(&options);
    summary::print(&trials, &options);
    let cost_s = (children_cpu_s() - cpu_before_s) / trials.len() as f64;
    println!("A network took {cost_s:.2} CPU-seconds.\n");

    let mut runs = trials.iter().flat_map(|trial| &trial.runs);
    ExitCode::from(u8::from(runs.any(JudgedRun::has_failed)))
}

/// Prints each failure as soon as it is found.
fn run_trials(options: &Options) -> Vec<Trial> {
    let seeds = Mutex::new(options.seeds.iter().cloned().flatten());
    let trials = Mutex::new(Vec::new());
    thread::scope(|scope| {
        for _ in 0..options.jobs.max(1) {
            scope.spawn(|| {
                for seed in iter::from_fn(|| seeds.lock().unwrap().next()) {
                    let trial = Trial::run(seed, options);
                    trial.describe(options).inspect(|text| println!("{text}"));
                    trials.lock().unwrap().push(trial);
                }
            });
        }
    });
    trials.into_inner().unwrap()
}

/// A test that could see nothing would pass too. Seed 0 is one station with one flow.
fn check_that_faults_are_caught() {
    let stock = simulate(0, STOCK, None, &[]).result.ok();
    assert!(stock.is_some(), "the simplest network does not run stock");
    let kinds = |policy, flags| {
        let run = simulate(0, policy, None, flags);
        let findings = judge(policy, &run.result, stock.as_ref());
        Vec::from_iter(findings.iter().map(|found| found.kind))
    };
    let left = kinds("wait", &["--leave"]);
    assert_eq!(left, [Kind::LostAssociation, Kind::Stall]);
    assert_eq!(kinds("no-such-policy", &[]), [Kind::Abort]);
    for (failures, in_stock, is_excused) in [
        (1, 0, false),
        (0, 0, false),
        (40, 30, false),
        (12, 2, false),
        (5, 3, true),
        (0, 1, true),
    ] {
        assert_eq!(repeats::is_as_in_stock(failures, in_stock), is_excused);
    }
}
