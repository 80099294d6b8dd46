//! Compares a prediction with replications of a simulation.

use nstr::report::Estimate;
use nstr_core::airtime::{DataRate, Format, MAX_PPDU_NS};
use nstr_core::fast;
use nstr_core::predict::{Prediction, StationClass};
use nstr_core::scenario::Scenario;

/// The throughput columns of a row.
pub const FLOWS: [&str; 6] = [
    "sld_ul_mbps",
    "sld_dl_mbps",
    "mld_ul_mbps",
    "mld_dl_mbps",
    "str_ul_mbps",
    "str_dl_mbps",
];

/// A figure for each of [`FLOWS`], where such a station exists.
pub type PerFlow<T> = [Option<T>; 6];

/// The refined model's target: 3% or 0.5 Mbit/s, whichever is wider.
pub fn allowed_error_mbps(simulated_mbps: f64) -> f64 {
    (0.03 * simulated_mbps).max(0.5)
}

pub fn predicted(prediction: &Prediction) -> PerFlow<f64> {
    let classes = [StationClass::Sld, StationClass::Mld, StationClass::Str];
    std::array::from_fn(|flow| match flow % 2 {
        0 => prediction.uplink_mbps(classes[flow / 2]),
        _ => prediction.downlink_mbps(classes[flow / 2]),
    })
}

pub fn estimates(runs: &[PerFlow<f64>]) -> PerFlow<Estimate> {
    std::array::from_fn(|flow| {
        let samples: Vec<f64> = runs.iter().filter_map(|run| run[flow]).collect();
        Estimate::of(&samples)
    })
}

/// One run of the fast engine that lasts about `rounds` busy spells of link 0.
pub fn fast_run(scenario: &Scenario, rounds: u32, seed: u64) -> PerFlow<f64> {
    const GAPS_NS: u64 = 130_000;
    let rate = DataRate::new(Format::Eht, &scenario.links[0]).expect("a valid rate");
    let ppdu_ns = rate
        .ampdu_ns(scenario.ampdu, scenario.payload_bytes)
        .min(MAX_PPDU_NS);
    let scenario = Scenario {
        duration_s: f64::from(rounds) * (ppdu_ns + GAPS_NS) as f64 / 1e9,
        ..scenario.clone()
    };
    let run = fast::throughput(&scenario, seed).expect("a scenario that the fast engine takes");
    [
        run.sld_ul_mbps,
        run.sld_dl_mbps,
        run.mld_ul_mbps,
        run.mld_dl_mbps,
        run.str_ul_mbps,
        run.str_dl_mbps,
    ]
}
