//! Runs of the fast engine that are long enough to judge a model by.

use std::path::Path;

use nstr::report::Estimate;
use nstr_core::airtime::{DataRate, Format, MAX_PPDU_NS};
use nstr_core::fast::{self, Totals};
use nstr_core::scenario::Scenario;
use nstr_core::trace::{Device, Frame, Ppdu, TraceSink};

use crate::grids::describe;

/// Six throughputs in Mbit/s, and then four access delays in ms.
pub const FIGURES: [&str; 10] = [
    "legacy UL",
    "legacy DL",
    "NSTR UL",
    "NSTR DL",
    "STR UL",
    "STR DL",
    "legacy delay",
    "NSTR delay",
    "STR delay",
    "AP delay",
];

/// How many of [`FIGURES`] are throughputs.
pub const FLOWS: usize = 6;

/// A value for each of [`FIGURES`] that the scenario has.
pub type Figures<T> = [Option<T>; FIGURES.len()];

/// The relative error that the refined model aims to stay within, on a flow of this size.
pub fn target(scenario: &Scenario, mbps: f64) -> f64 {
    match &*scenario.policy.name {
        "wait" if mbps > 5.0 => 0.03,
        "wait" => 0.10,
        _ => 0.05,
    }
}

pub fn estimates(runs: &[Figures<f64>]) -> Figures<Estimate> {
    std::array::from_fn(|figure| {
        let samples: Vec<f64> = runs.iter().filter_map(|run| run[figure]).collect();
        Estimate::of(&samples).filter(|estimate| estimate.mean > 0.0)
    })
}

/// How many times longer `runs` would have to be for every throughput's 95% interval to be within
/// half of its target.
fn shortfall(scenario: &Scenario, runs: &[Figures<f64>]) -> f64 {
    let flows = estimates(runs).into_iter().take(FLOWS).flatten();
    let widths = flows.map(|Estimate { mean, ci95, .. }| {
        ci95.unwrap_or(f64::INFINITY) / (mean * target(scenario, mean) / 2.0)
    });
    widths.fold(0.0, f64::max).powi(2)
}

/// Eight or more runs, until they are precise enough or have `most_spells` between them. Short
/// trial runs choose their length.
pub fn runs(scenario: &Scenario, most_spells: f64) -> Vec<Figures<f64>> {
    const TRIAL_SPELLS: f64 = 8e3;
    // A starved station takes about 25,000 spells to spread over its backoff stages.
    const LEAST_SPELLS: f64 = 1e5;
    let trials = Vec::from_iter((101..=108).map(|seed| run(scenario, TRIAL_SPELLS, seed)));
    let wanted = 1.3 * TRIAL_SPELLS * shortfall(scenario, &trials);
    let spells = wanted.clamp(LEAST_SPELLS, most_spells / 8.0);
    let mut runs = Vec::from_iter((1..=8).map(|seed| run(scenario, spells, seed)));
    while shortfall(scenario, &runs) > 1.0 && (runs.len() + 1) as f64 * spells <= most_spells {
        runs.push(run(scenario, spells, runs.len() as u64 + 1));
    }
    runs
}

/// The same, from a file in `folder` if they have been made before.
pub fn kept_runs(scenario: &Scenario, most_spells: f64, folder: &Path) -> Vec<Figures<f64>> {
    let file = folder.join(format!("{}.json", describe(scenario)));
    if let Ok(text) = std::fs::read(&file) {
        return serde_json::from_slice(&text).expect("kept runs");
    }
    let runs = runs(scenario, most_spells);
    std::fs::create_dir_all(folder).expect("a folder for the runs");
    std::fs::write(file, serde_json::to_vec(&runs).expect("JSON")).expect("a writable folder");
    runs
}

#[derive(Default)]
struct Counts {
    totals: Totals,
    /// For legacy, NSTR and STR stations and the AP: their access delays in all, and how many.
    delays_ms: [(f64, f64); 4],
}

impl TraceSink for Counts {
    fn ppdu(&mut self, ppdu: &Ppdu) {
        self.totals.ppdu(ppdu);
        if ppdu.frame == Frame::Data {
            let (sum_ms, count) = &mut self.delays_ms[match ppdu.sender {
                Device::Sld(_) => 0,
                Device::Mld(_) => 1,
                Device::Str(_) => 2,
                _ => 3,
            }];
            *sum_ms += ppdu.access_delay_ns as f64 / 1e6;
            *count += 1.0;
        }
    }
}

/// One run that measures about so many busy `spells` of link 0, after a quarter as many.
pub fn run(scenario: &Scenario, spells: f64, seed: u64) -> Figures<f64> {
    const GAPS_NS: u64 = 130_000;
    let rate = DataRate::new(Format::Eht, &scenario.links[0]).expect("a valid rate");
    let ppdu_ns = rate.ampdu_ns(scenario.ampdu, scenario.payload_bytes);
    let duration_s = spells * (ppdu_ns.min(MAX_PPDU_NS) + GAPS_NS) as f64 / 1e9;
    let scenario = Scenario {
        duration_s,
        warm_up_s: Some(duration_s / 4.0),
        ..scenario.clone()
    };
    let mut counts = Counts::default();
    fast::simulate(&scenario, seed, &mut counts).expect("a scenario that the fast engine takes");
    let flows = counts.totals.throughput(&scenario);
    let [sld, mld, str_mld, ap] =
        (counts.delays_ms).map(|(sum_ms, count)| (count > 0.0).then(|| sum_ms / count));
    [
        flows.sld_ul_mbps,
        flows.sld_dl_mbps,
        flows.mld_ul_mbps,
        flows.mld_dl_mbps,
        flows.str_ul_mbps,
        flows.str_dl_mbps,
        sld,
        mld,
        str_mld,
        ap,
    ]
}
