//! The error of both models against the fast engine. Run it with
//! `cargo test --release -p nstr --test models -- --ignored --nocapture`.
//!
//! Simulated runs are kept in the folder that `NSTR_REFERENCE_RUNS` names, if it is set, so that
//! work on a model need not repeat them. Empty it when the engine changes.

use std::path::PathBuf;

use nstr::report::Estimate;
use nstr_core::predict::{Model, PredictOptions, predict};
use nstr_core::scenario::Scenario;
use sha2::{Digest, Sha256};

use crate::accuracy::{FLOWS, PerFlow, allowed_error_mbps, estimates, fast_run, predicted};
use crate::grids;

type Runs = Vec<PerFlow<f64>>;

/// Runs of 30,000 busy spells, until every 95% interval is within 70% of the target or there are 16.
fn fast_runs(scenario: &Scenario) -> Runs {
    let mut runs = Runs::new();
    let is_precise = |estimate: &Estimate| {
        estimate
            .ci95
            .is_some_and(|half| half <= 0.7 * allowed_error_mbps(estimate.mean))
    };
    while runs.len() < 3 || runs.len() < 16 && !estimates(&runs).iter().flatten().all(is_precise) {
        runs.push(fast_run(scenario, 30_000, runs.len() as u64 + 1));
    }
    runs
}

fn kept_fast_runs(scenario: &Scenario) -> Runs {
    let Some(folder) = std::env::var_os("NSTR_REFERENCE_RUNS").map(PathBuf::from) else {
        return fast_runs(scenario);
    };
    let digest = Sha256::digest(serde_json::to_vec(scenario).expect("JSON"));
    let file = folder.join(format!("fast-{digest:x}.json"));
    if let Ok(text) = std::fs::read(&file) {
        let (_, runs): (Scenario, Runs) = serde_json::from_slice(&text).expect("kept runs");
        return runs;
    }
    let runs = fast_runs(scenario);
    std::fs::create_dir_all(folder).expect("a folder for the runs");
    std::fs::write(file, serde_json::to_vec(&(scenario, &runs)).expect("JSON"))
        .expect("a writable folder");
    runs
}

/// How one model does on one grid.
#[derive(Default)]
struct Score {
    covered: usize,
    on_target: usize,
    /// Off target, but only by figures that lie inside the simulation's 95% interval.
    inside_interval: usize,
    warned_misses: usize,
    unwarned_misses: usize,
    warnings: usize,
    /// For each flow, every absolute error in Mbit/s.
    errors_mbps: [Vec<f64>; 6],
}

impl Score {
    fn add(&mut self, model: Model, scenario: &Scenario, simulated: &PerFlow<Estimate>) {
        let prediction = match predict(model, scenario, &PredictOptions::default()) {
            Ok(prediction) => prediction,
            Err(error) if model == Model::Refined => panic!("{error}: {scenario:?}"),
            Err(_) => return,
        };
        let (mut off_target, mut misses) = (false, Vec::new());
        for (flow, pair) in predicted(&prediction)
            .into_iter()
            .zip(simulated)
            .enumerate()
        {
            let (Some(mbps), Some(Estimate { mean, ci95, .. })) = pair else {
                continue;
            };
            let (error, half) = ((mbps - mean).abs(), ci95.unwrap_or(0.0));
            self.errors_mbps[flow].push(error);
            off_target |= error > allowed_error_mbps(*mean);
            if error > allowed_error_mbps(*mean).max(half) {
                misses.push(format!(
                    "{} {mbps:.2} for {mean:.2} ± {half:.2}",
                    FLOWS[flow]
                ));
            }
        }
        let warned = !prediction.warnings.is_empty();
        self.covered += 1;
        self.warnings += usize::from(warned);
        *match (off_target, misses.is_empty(), warned) {
            (false, ..) => &mut self.on_target,
            (true, true, _) => &mut self.inside_interval,
            (true, false, true) => &mut self.warned_misses,
            (true, false, false) => &mut self.unwarned_misses,
        } += 1;
        if model == Model::Refined && !misses.is_empty() {
            let kind = if warned { "warned miss" } else { "MISS" };
            eprintln!("{kind} at {}: {}", describe(scenario), misses.join(", "));
        }
    }

    fn print(&self, grid: &str, model: Model) {
        let errors = self.errors_mbps[..4].iter().map(|errors| {
            let mean = errors.iter().sum::<f64>() / errors.len() as f64;
            format!(
                "{mean:.2} / {:.1}",
                errors.iter().copied().fold(0.0, f64::max)
            )
        });
        println!(
            "| {grid} | {model} | {} | {} | {} | {} | {} | {} | {} |",
            self.covered,
            self.on_target,
            self.inside_interval,
            self.warned_misses,
            self.unwarned_misses,
            self.warnings,
            errors.collect::<Vec<_>>().join(" | ")
        );
    }
}

fn describe(scenario: &Scenario) -> String {
    let Scenario {
        mld,
        str_mld,
        direction,
        ampdu,
        payload_bytes,
        links: [first, second],
        ..
    } = scenario;
    format!(
        "mld {mld}, str {str_mld}, sld {}+{}, MCS {}+{}, {} MHz, {} ns, {ampdu} × {payload_bytes} B, {direction:?}",
        first.sld, second.sld, first.mcs, second.mcs, first.width_mhz, first.gi_ns
    )
}

/// Prints a table of both models' scores, and fails if the refined one misses without a warning.
fn judge(grids: &[(&str, Vec<Scenario>)]) {
    println!(
        "| Grid | Model | Points | On target | Inside the interval | Missed, warned | Missed, not warned | Warnings | {} |",
        FLOWS[..4].join(" | ")
    );
    let mut unwarned_misses = 0;
    for (name, scenarios) in grids {
        let simulated: Vec<_> = scenarios
            .iter()
            .map(|scenario| estimates(&kept_fast_runs(scenario)))
            .collect();
        for &model in Model::ALL {
            let mut score = Score::default();
            for (scenario, simulated) in scenarios.iter().zip(&simulated) {
                score.add(model, scenario, simulated);
            }
            score.print(name, model);
            unwarned_misses += usize::from(model == Model::Refined) * score.unwarned_misses;
        }
    }
    assert_eq!(
        unwarned_misses, 0,
        "the refined model is off where it gives no warning"
    );
}

#[test]
#[ignore = "long validation"]
fn the_refined_model_meets_the_fast_engine_or_warns() {
    let grids = [
        ("Counts, A-MPDU 128", grids::station_counts(128)),
        ("Rates and A-MPDUs", grids::rates()),
        ("Random, like links", grids::random_like_links(1, 60)),
        ("Random, beyond", grids::random_beyond(2, 50)),
        // These were first run after the model and its warnings were settled.
        ("Held out: counts, A-MPDU 64", grids::station_counts(64)),
        (
            "Held out: random, like links",
            grids::random_like_links(3, 40),
        ),
        ("Held out: random, beyond", grids::random_beyond(4, 25)),
    ];
    judge(&grids);
}
