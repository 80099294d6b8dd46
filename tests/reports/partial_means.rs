//! A mean that leaves out the runs in which nothing was delivered says so.

use std::fs;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

use crate::samples::warnings;
use crate::support::{nstr, number, rows, succeeds};

/// At the light load a flow has about one packet in a run, and so none in some.
const SWEEP: &str = "simulate --engine fast --mld 1 --sld 0 --direction ul --traffic poisson \
    --load 0.1,20 --duration 100ms";
const RUNS: usize = 12;

fn partial_mean_warnings(command: &mut Command) -> Vec<String> {
    let mut warnings = warnings(command);
    warnings.retain(|warning| warning.contains("leave out"));
    warnings
}

fn light_station(rows: Vec<Value>) -> Value {
    let is_it = |row: &Value| row["load"] == 0.1 && row["device"] == "mld0";
    rows.into_iter().find(is_it).unwrap()
}

#[test]
fn the_point_and_the_number_of_runs_behind_its_delay_are_named() {
    let delays_ms: Vec<f64> = (1..=RUNS)
        .map(|seed| {
            rows(&mut nstr(&format!(
                "{SWEEP} --per-device --runs 1 --seed {seed}"
            )))
        })
        .filter_map(|rows| light_station(rows)["delay_mean_ms"].as_f64())
        .collect();
    let count = delays_ms.len();
    assert!((1..RUNS).contains(&count), "{delays_ms:?}");

    let out = TempDir::new().unwrap();
    let sweep = || {
        let mut command = nstr(&format!("{SWEEP} --per-device --runs {RUNS} --out"));
        command.arg(out.path());
        command
    };
    let row = light_station(rows(&mut sweep()));
    assert_eq!(row["runs"], RUNS);
    assert_eq!(row["delay_runs"], count);
    let mean_ms = delays_ms.iter().sum::<f64>() / count as f64;
    assert!((number(&row, "delay_mean_ms") - mean_ms).abs() < 1e-12);

    let analyze = |flags: &str| {
        let mut command = nstr(&format!("analyze {flags}"));
        command.arg(out.path());
        command
    };
    for (mut command, line) in [
        (sweep(), "device mld0"),
        (analyze("--per-class --format csv"), "class mld"),
        (analyze("--per-flow --format json"), "sender mld0"),
        (analyze("--total --format latex"), "the total"),
    ] {
        let warnings = partial_mean_warnings(&mut command);
        assert_eq!(warnings.len(), 1, "{warnings:?}");
        let basis = format!("from {count} of {RUNS} runs");
        for words in ["load=0.1 (fast)", "delay_mean_ms", &basis, line] {
            assert!(warnings[0].contains(words), "no `{words}` in {warnings:?}");
        }
    }
    assert!(partial_mean_warnings(&mut sweep())[0].contains("collision_rate"));
    let report = fs::read_to_string(out.path().join("report.html")).unwrap();
    assert!(report.contains("means leave out") && report.contains("Runs with"));
}

#[test]
fn means_over_every_run_get_neither_warning_nor_column() {
    let mut command = nstr(&format!("{SWEEP} --load 20 --per-device --runs 3"));
    assert_eq!(partial_mean_warnings(&mut command), [""; 0]);
    let tables = succeeds(&mut command);
    assert!(tables.contains("Mean delay") && !tables.contains("Runs with"));
}
