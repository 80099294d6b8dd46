//! CPU time per point of both predictors, and how it compares with a run of the fast engine.

#[path = "../cpu_time.rs"]
mod cpu_time;

use std::hint::black_box;

use nstr_core::fast;
use nstr_core::predict::{Model, PredictOptions, predict};
use nstr_core::scenario::{LinkConfig, PolicySpec, Scenario};

use cpu_time::cpu_s;

/// Each point is timed this often, and its least time counts.
const REPEATS: usize = 3;

fn least_ms<T>(work: impl Fn() -> T) -> f64 {
    let timed = |_| 1e3 * cpu_s(|| drop(black_box(work())));
    (0..REPEATS).map(timed).fold(f64::INFINITY, f64::min)
}

/// 1 to 10 NSTR stations with 0 to 10 legacy stations per link, and `extra_sld` more on link 1.
fn grid(policy: &str, extra_sld: u32) -> Vec<Scenario> {
    let point = |mld, sld| {
        let mut links = Scenario::default()
            .links
            .map(|link| LinkConfig { sld, ..link });
        links[1].sld += extra_sld;
        Scenario {
            mld,
            links,
            policy: PolicySpec::named(policy),
            ..Scenario::default()
        }
    };
    (0..=10)
        .flat_map(|sld| (1..=10).map(move |mld| point(mld, sld)))
        .collect()
}

fn main() {
    let long_run = Scenario {
        duration_s: 100.0,
        warm_up_s: Some(0.0),
        ..Scenario::default()
    };
    let long_run_ms = least_ms(|| fast::throughput(&long_run, 1).expect("the defaults"));
    println!("100 simulated seconds of the fast engine at the defaults: {long_run_ms:.0} ms\n");
    println!("| Model | Policy | Links | Median (ms) | Slowest (ms) | Fast engine / median |");
    println!("|---|---|---|---|---|---|");
    let refined = ["wait", "async", "single-link"].map(|policy| (Model::Refined, policy));
    for (model, policy) in [(Model::Paper, "wait")].into_iter().chain(refined) {
        for (links, extra_sld) in [("like", 0), ("unlike", 1)] {
            let time = |scenario: &Scenario| {
                least_ms(|| {
                    predict(model, scenario, &PredictOptions::default()).expect("a prediction")
                })
            };
            let mut times_ms: Vec<f64> = grid(policy, extra_sld).iter().map(time).collect();
            times_ms.sort_by(f64::total_cmp);
            let (median, slowest) = (times_ms[times_ms.len() / 2], times_ms[times_ms.len() - 1]);
            println!(
                "| {model} | {policy} | {links} | {median:.2} | {slowest:.2} | {:.0} |",
                long_run_ms / median
            );
        }
    }
}
