//! The fast engine against ns-3, and the cost of a policy call from C++. All in CPU time.

mod bridge;
#[path = "../cpu_time.rs"]
mod cpu_time;
#[path = "../../tests/support/mod.rs"]
mod support;

use nstr_core::fast;
use nstr_core::scenario::{PolicySpec, Scenario};

use cpu_time::cpu_s;
use support::{nstr, succeeds};

/// Each figure is the median of this many, taken in turn so that a busy spell affects all alike.
const REPEATS: u64 = 3;

/// ns-3 runs for both durations. The difference leaves its set-up and warm-up out of its cost.
const NS3_DURATIONS_S: [f64; 2] = [0.1, 3.1];
const FAST_DURATION_S: f64 = 500.0;

fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

/// CPU seconds per simulated second.
fn ns3_cost(policy: &str, stations: u32, seed: u64) -> f64 {
    let [short_s, long_s] = NS3_DURATIONS_S.map(|duration_s| {
        let mut command = nstr(&format!(
            "simulate --policy {policy} --mld {stations} --sld {stations} --duration {duration_s} \
             --warm-up 0.3 --runs 1 --seed {seed}"
        ));
        let out = tempfile::tempdir().expect("a temporary folder");
        cpu_s(|| drop(succeeds(command.arg("--out").arg(out.path()))))
    });
    (long_s - short_s) / (NS3_DURATIONS_S[1] - NS3_DURATIONS_S[0])
}

fn fast_cost(policy: &str, stations: u32, seed: u64) -> f64 {
    let mut scenario = Scenario {
        mld: stations,
        policy: PolicySpec::named(policy),
        duration_s: FAST_DURATION_S,
        warm_up_s: Some(0.3),
        ..Scenario::default()
    };
    scenario
        .links
        .iter_mut()
        .for_each(|link| link.sld = stations);
    let run = || {
        std::hint::black_box(fast::throughput(&scenario, seed).expect("a supported scenario"));
    };
    cpu_s(run) / FAST_DURATION_S
}

fn main() {
    println!("CPU time per simulated second\n");
    println!("| Policy | NSTR + legacy per link | ns-3 (ms) | Fast (ms) | Ratio |");
    println!("|---|---|---|---|---|");
    for (policy, stations) in [("wait", 2), ("pifs", 2), ("wait", 7)] {
        let costs = |seed| {
            (
                ns3_cost(policy, stations, seed),
                fast_cost(policy, stations, seed),
            )
        };
        let (ns3, fast): (Vec<f64>, Vec<f64>) = (1..=REPEATS).map(costs).unzip();
        let (ns3_ms, fast_ms) = (1e3 * median(ns3), 1e3 * median(fast));
        let ratio = ns3_ms / fast_ms;
        println!(
            "| {policy} | {stations} + {stations} | {ns3_ms:.0} | {fast_ms:.2} | {ratio:.0} |"
        );
    }
    println!("\nCPU time per policy call from C++\n");
    bridge::report();
}
