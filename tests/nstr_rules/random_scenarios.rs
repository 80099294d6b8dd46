//! `wait` in seeded random scenarios: no violation, no crash and no stalled queue.

use std::ops::Range;
use std::sync::Mutex;
use std::thread;

use nstr::analysis::RunFigures;
use nstr::input::reproduce_command;
use nstr_core::scenario::{Coverage, PolicySpec, random_scenario};
use nstr_core::trace::Engine;

use crate::runs::try_run;

/// Runs each seed's scenario, and prints the command of every run that fails or in which `fault`
/// finds one.
pub fn check(
    policy: &str,
    seeds: Range<u64>,
    fault: impl Fn(&RunFigures) -> Option<String> + Sync,
) -> Vec<RunFigures> {
    let run_one = |seed| {
        let mut scenario = random_scenario(seed, Coverage::Ns3);
        scenario.policy = PolicySpec::named(policy);
        let command = reproduce_command(&scenario, seed, Engine::Ns3);
        try_run(command.strip_prefix("nstr ").unwrap())
            .and_then(|run| fault(&run.figures).map_or(Ok(run.figures), Err))
            .inspect_err(|found| println!("{command}\n  {found}"))
            .ok()
    };
    let waiting = Mutex::new(seeds);
    let next_seed = || waiting.lock().unwrap().next();
    let runs: Vec<Option<RunFigures>> = thread::scope(|scope| {
        let work = || Vec::from_iter(std::iter::from_fn(next_seed).map(run_one));
        let cores = thread::available_parallelism().unwrap().get();
        let workers = Vec::from_iter((0..cores).map(|_| scope.spawn(work)));
        let results = workers.into_iter().map(|worker| worker.join().unwrap());
        results.flatten().collect()
    });
    let faulty = runs.iter().filter(|run| run.is_none()).count();
    assert_eq!(faulty, 0, "faulty runs among {}", runs.len());
    runs.into_iter().flatten().collect()
}

pub fn stall(run: &RunFigures) -> Option<String> {
    run.stalls.first().map(ToString::to_string)
}

fn check_wait(seeds: Range<u64>) {
    let runs = check("wait", seeds, |run| {
        let violation = run.audit.findings.iter().find(|it| it.excuse.is_none());
        assert_eq!(violation.is_some(), run.audit.violations > 0);
        violation.map(ToString::to_string).or_else(|| stall(run))
    });
    let total = |count: fn(&RunFigures) -> u64| runs.iter().map(count).sum::<u64>();
    let counts = [
        ("uplink pairs", total(|run| run.audit.uplink.pairs)),
        ("downlink pairs", total(|run| run.audit.downlink.pairs)),
        (
            "attempts under the medium sync timer",
            total(|run| run.audit.attempts_under_timer),
        ),
    ];
    println!("{} runs: {counts:?}", runs.len());
    for (what, count) in counts {
        assert!(count > 0, "the audit saw no {what}");
    }
}

#[test]
fn wait_keeps_the_rules_in_a_few() {
    check_wait(1..9);
}

#[test]
#[ignore = "long validation"]
fn wait_keeps_the_rules_in_200() {
    check_wait(1..201);
}
