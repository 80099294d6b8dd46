//! How often the intervals of four simulated runs hold what hundreds of runs give.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::support::{nstr, rows};

const SWEEP: &str = "simulate --engine fast --duration 1 --policy wait,adaptive --baseline \
    --traffic poisson,poisson,saturated --load 8,20,saturated --together traffic,load --per-group";
const TRIALS: u32 = 100;
const RUNS: u32 = 4;

const COLUMNS: [&str; 7] = [
    "throughput_mbps",
    "throughput_mbps_diff",
    "throughput_mbps_ratio",
    "delay_mean_ms",
    "delay_mean_ms_diff",
    "delay_p99_ms",
    "delay_p99_ms_diff",
];

/// Under `wait` these NSTR stations are shut out for long spells, which most short runs never see.
fn is_starved(row: &Value) -> bool {
    row["policy"] == "wait" && row["load"] != 8 && row["group"] == "mld" && row["direction"] == "ul"
}

#[derive(Default)]
struct Tally {
    held: u32,
    /// Each interval's half-width, over the one that treats the two policies as independent.
    narrowing: Vec<f64>,
    count: u32,
}

fn narrowing(sweep: &[Value], row: &Value, column: &str) -> Option<f64> {
    let interval = format!("{}_ci95", column.strip_suffix("_diff")?);
    let is_legacy = |row: &Value| row["group"] == "sld";
    let baseline = sweep.iter().find(|other| {
        other["baseline"] == true
            && is_legacy(other) == is_legacy(row)
            && ["load", "direction"]
                .iter()
                .all(|key| other[key] == row[key])
    })?;
    let independent = row[&interval]
        .as_f64()?
        .hypot(baseline[&interval].as_f64()?);
    Some(row[format!("{column}_ci95")].as_f64()? / independent)
}

#[test]
#[ignore = "7200 runs, which take minutes"]
fn intervals_hold_the_long_run_figure() {
    let truths = rows(&mut nstr(&format!("{SWEEP} --runs {}", TRIALS * RUNS)));
    let mut tallies = BTreeMap::<_, Tally>::new();
    for seed in (0..TRIALS).map(|trial| 1 + trial * RUNS) {
        let sweep = rows(&mut nstr(&format!("{SWEEP} --runs {RUNS} --seed {seed}")));
        for (row, truth) in sweep.iter().zip(&truths) {
            let is_saturated = row["load"] == "saturated";
            for column in COLUMNS
                .into_iter()
                .filter(|it| !is_saturated || it.contains("mbps"))
            {
                let figures = [&row[column], &row[format!("{column}_ci95")], &truth[column]];
                if let [Some(value), Some(ci95), Some(truth)] = figures.map(Value::as_f64) {
                    let tally = tallies
                        .entry((is_starved(row), is_saturated, column))
                        .or_default();
                    tally.count += 1;
                    tally.held += u32::from((value - truth).abs() <= ci95);
                    tally.narrowing.extend(narrowing(&sweep, row, column));
                }
            }
        }
    }
    let mut too_narrow = Vec::new();
    for ((is_starved, is_saturated, column), mut tally) in tallies {
        let coverage = f64::from(tally.held) / f64::from(tally.count);
        tally.narrowing.sort_by(f64::total_cmp);
        println!(
            "starved {is_starved:5} saturated {is_saturated:5} {column:21} {:5.1}% of {:4}; paired over \
             independent width {:.2?}",
            100.0 * coverage,
            tally.count,
            tally.narrowing.get(tally.narrowing.len() / 2),
        );
        too_narrow.extend((!is_starved && coverage < 0.9).then_some(column));
    }
    assert_eq!(too_narrow, [""; 0]);
}
