//! How often the intervals of four simulated runs hold what hundreds of runs give.

use std::collections::BTreeMap;

use clap::{Args, Command, FromArgMatches};
use nstr::report::{Format, Point, Row, render, str_baseline};
use nstr::runs::{RunOptions, run_sweep};
use nstr_core::scenario::{Scenario, Traffic};
use rand::SeedableRng;
use rand_pcg::Pcg64;
use serde_json::Value;

use crate::samples::scenario;

const ALL_RUNS: usize = 200;
const RUNS: usize = 4;
const TRIALS: usize = 200;

const FLOWS: [&str; 4] = ["mld_ul", "mld_dl", "sld_ul", "sld_dl"];
const COLUMNS: [&str; 7] = [
    "throughput_mbps",
    "throughput_mbps_diff",
    "throughput_mbps_ratio",
    "delay_mean_ms",
    "delay_mean_ms_diff",
    "delay_p99_ms",
    "delay_p99_ms_diff",
];

#[derive(Default)]
struct Tally {
    count: u32,
    held: u32,
    /// Each interval's width, over that of one that treats the two policies as independent.
    narrowing: Vec<f64>,
}

fn narrowing(row: &Value, baseline: &Value, column: &str) -> Option<f64> {
    let own = format!("{}_ci95", column.strip_suffix("_diff")?);
    let independent = (row[&own].as_f64()?).hypot(baseline[own.replace("mld", "str")].as_f64()?);
    Some(row[format!("{column}_ci95")].as_f64()? / independent)
}

/// Adds the intervals of `wait`, `adaptive` and their baseline under `traffic` to `tallies`, by
/// whether the flow is starved and by column.
fn add_trials(traffic: Traffic, tallies: &mut BTreeMap<(bool, &str), Tally>) {
    let [wait, adaptive] = ["wait", "adaptive"].map(|policy| Scenario {
        traffic,
        duration_s: 2.0,
        ..scenario(policy, 2)
    });
    let scenarios = [wait.clone(), adaptive, str_baseline(&wait)];
    let flags = ["nstr", "--engine", "fast", "--runs", &ALL_RUNS.to_string()];
    let flags = RunOptions::augment_args(Command::new("nstr")).get_matches_from(flags);
    let sweep = run_sweep(&scenarios, &RunOptions::from_arg_matches(&flags).unwrap()).unwrap();
    let rows_of = |chosen: Vec<usize>| -> Vec<Value> {
        let rows = scenarios.iter().zip(&sweep.points).map(|(scenario, runs)| {
            let runs = Vec::from_iter(chosen.iter().map(|&run| runs[run].clone()));
            Row::simulated(Point::of(scenario), &runs)
        });
        serde_json::from_str(&render(&Vec::from_iter(rows), Format::Json)).unwrap()
    };
    let truths = rows_of((0..ALL_RUNS).collect());
    let mut random = Pcg64::seed_from_u64(1);
    for _ in 0..TRIALS {
        let rows = rows_of(rand::seq::index::sample(&mut random, ALL_RUNS, RUNS).into_vec());
        let figures = FLOWS
            .into_iter()
            .flat_map(|flow| COLUMNS.map(|it| (flow, it)));
        for (flow, figure) in figures {
            let column = format!("{flow}_{figure}");
            for (row, truth) in rows.iter().zip(&truths) {
                let cells = [
                    &row[&column],
                    &row[format!("{column}_ci95")],
                    &truth[&column],
                ];
                let [Some(value), Some(ci95), Some(true_value)] = cells.map(Value::as_f64) else {
                    continue;
                };
                if traffic == Traffic::Saturated && figure.starts_with("delay") {
                    continue;
                }
                // Under `wait`, a busy cell shuts NSTR stations out for seconds at a time.
                let is_starved = (&row["policy"], flow) == (&"wait".into(), "mld_ul")
                    && traffic != (Traffic::Poisson { load_mbps: 8.0 });
                let tally = tallies.entry((is_starved, figure)).or_default();
                tally.count += 1;
                let end = |side| row[format!("{column}_ci95_{side}")].as_f64();
                let interval =
                    end("low").unwrap_or(value - ci95)..=end("high").unwrap_or(value + ci95);
                tally.held += u32::from(interval.contains(&true_value));
                tally.narrowing.extend(narrowing(row, &rows[2], &column));
            }
        }
    }
}

#[test]
#[ignore = "1800 runs, which take minutes"]
fn intervals_hold_the_long_run_figure() {
    // Means of skewed delays fall somewhat short of 95% with so few runs; see docs/intervals.md.
    let mut too_narrow = Vec::new();
    let loads = [8.0, 20.0].map(|load_mbps| Traffic::Poisson { load_mbps });
    for traffic in loads.into_iter().chain([Traffic::Saturated]) {
        let mut tallies = BTreeMap::new();
        add_trials(traffic, &mut tallies);
        println!("{traffic:?}");
        for ((is_starved, figure), mut tally) in tallies {
            let coverage = 100.0 * f64::from(tally.held) / f64::from(tally.count);
            tally.narrowing.sort_by(f64::total_cmp);
            let median = tally.narrowing.get(tally.narrowing.len() / 2);
            println!(
                "  {figure:21} {coverage:5.1}% of {:4}{}{}",
                tally.count,
                if is_starved { ", starved" } else { "" },
                median.map_or(String::new(), |it| format!(
                    ", {it:.2} times as wide as unpaired"
                )),
            );
            too_narrow.extend((!is_starved && coverage < 90.0).then_some((traffic, figure)));
        }
    }
    assert_eq!(too_narrow, []);
}
