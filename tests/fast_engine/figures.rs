//! Every printed figure in the fast engine against ns-3's.

use std::cell::LazyCell;
use std::ops::Range;
use std::path::{Path, PathBuf};

use nstr_core::policy::built_ins;
use serde_json::Value;

use crate::pooled::{Comparison, Figure, Sample, rounds};
use crate::runs::{Line, run_folders, table, whole};
use crate::support::{nstr, number, rows, succeeds};

/// Enough to tell how far one run's figures scatter.
const FAST_RUNS: u64 = 30;

/// Each view, and the columns that name its rows.
const VIEWS: [(&str, &[&str]); 3] = [
    ("--per-class", &["class"]),
    ("--per-link", &["link"]),
    ("--per-flow", &["sender", "receiver"]),
];

const PERCENTILES: [(&str, f64); 3] = [
    ("delay_median_ms", 0.5),
    ("delay_p95_ms", 0.95),
    ("delay_p99_ms", 0.99),
];

const TOLERANCE: f64 = 0.05;

/// The folders of the runs with `seeds`.
fn simulate(flags: &str, engine: &str, seeds: Range<u64>, out: &Path) -> Vec<PathBuf> {
    let (first, count) = (seeds.start, seeds.count());
    let out = out.join(format!("{engine}-{first}"));
    let mut command = nstr(&format!(
        "simulate {flags} --engine {engine} --seed {first} --runs {count}"
    ));
    succeeds(command.arg("--out").arg(&out));
    run_folders(&out)
}

/// The rows of each view, for each run by itself.
fn views(folders: &[PathBuf]) -> Vec<[Vec<Value>; 3]> {
    let views = |folder| VIEWS.map(|(view, _)| rows(nstr(&format!("analyze {view}")).arg(folder)));
    folders.iter().map(views).collect()
}

/// For each run, the delays of the packets that `row` is about, which its `keys` name.
fn delays(folders: &[PathBuf], row: &Value, keys: &[&str]) -> Vec<Sample> {
    let is_meant = |line: &Line| {
        keys.iter().all(|&key| match (key, row[key].as_str()) {
            ("class", Some(class)) => line["sender"].starts_with(class),
            (_, Some(name)) => line[key] == name,
            (_, None) => whole(line, key) == number(row, key) as u64,
        })
    };
    let sample = |folder: &PathBuf| {
        let lines = table(&folder.join("delays.csv"))
            .into_iter()
            .filter(is_meant);
        let bins = lines.map(|line| (whole(&line, "delay_ns"), whole(&line, "packets")));
        Sample::new(0.0, bins.collect())
    };
    folders.iter().map(sample).collect()
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// Where the mean of `ns3_runs` runs of ns-3 belongs, if the engines agree: within 5% of the fast
/// engine's, beyond four standard errors. That many, since hundreds of figures are compared.
fn expected(fast: &[f64], ns3_runs: usize, is_count: bool) -> Range<f64> {
    let centre = mean(fast);
    let squares: f64 = fast.iter().map(|value| (value - centre).powi(2)).sum();
    // A rare event may not show in the fast runs at all.
    let variance = (squares / (fast.len() - 1) as f64).max(f64::from(u8::from(is_count)));
    let error = (variance / ns3_runs as f64 + variance / fast.len() as f64).sqrt();
    let margin = TOLERANCE * centre.abs() + 4.0 * error;
    centre - margin..(centre + margin).next_up()
}

/// The figures in which the engines differ, as lines to print.
fn differences(flags: &str, ns3_runs: u64) -> Vec<String> {
    let out = tempfile::tempdir().unwrap();
    let simulate = |engine, seeds| simulate(flags, engine, seeds, out.path());
    let fast_folders = simulate("fast", 1..FAST_RUNS + 1);
    let ns3_rounds = rounds(ns3_runs).map(|seeds| LazyCell::new(|| simulate("ns3", seeds)));
    let ns3_views = (ns3_rounds.each_ref()).map(|folders| LazyCell::new(|| views(folders)));
    let (ns3, fast) = (&*ns3_views[0], views(&fast_folders));
    let (mut found, mut compared) = (Vec::new(), 0);
    for (view, (name, keys)) in VIEWS.into_iter().enumerate() {
        assert_eq!(ns3[0][view].len(), fast[0][view].len(), "{flags} {name}");
        for (place, row) in ns3[0][view].iter().enumerate() {
            let label = Vec::from_iter(keys.iter().map(|&key| row[key].to_string())).join(" ");
            for (column, value) in row.as_object().unwrap() {
                let values = |runs: &[[Vec<Value>; 3]]| {
                    let cells = runs.iter().map(|run| &run[view][place][column]);
                    Vec::from_iter(cells.filter_map(Value::as_f64))
                };
                let (ns3, fast) = (values(ns3), values(&fast));
                if column == "seed" || ns3.len() + fast.len() == 0 {
                    continue;
                }
                compared += 1;
                // A heavy tail makes the mean of short runs' percentiles a poor figure.
                if let Some(&(_, share)) = PERCENTILES.iter().find(|it| it.0 == column) {
                    let (figure, fast) =
                        (Figure::Percentile(share), delays(&fast_folders, row, keys));
                    let misses = ns3_rounds.iter().map(|folders| {
                        let ns3 = delays(folders, row, keys);
                        let comparison = Comparison::new(figure, TOLERANCE, &ns3, &fast, &fast);
                        (!comparison.agrees()).then(|| comparison.to_string())
                    });
                    let misses: Option<Vec<String>> = misses.collect();
                    found.extend(misses.map(|all| format!("{label} {column}: {}", all.join("; "))));
                    continue;
                }
                // One long backoff can spoil a mean too. A real difference shows in every round.
                let agrees = |ns3: Vec<f64>| {
                    let is_known = !ns3.is_empty() && fast.len() > 1;
                    is_known && expected(&fast, ns3.len(), value.is_u64()).contains(&mean(&ns3))
                };
                if !ns3_views.iter().any(|round| agrees(values(round))) {
                    let (ns3, fast) = (mean(&ns3), mean(&fast));
                    found.push(format!("{label} {column}: ns-3 {ns3:.4}, fast {fast:.4}"));
                }
            }
        }
    }
    assert!(
        number(&ns3[0][1][0], "attempts") > 20.0,
        "{flags}: too quiet"
    );
    println!("{flags}: {compared} figures, {} apart", found.len());
    found.iter().for_each(|line| println!("  {line}"));
    found
}

#[test]
fn every_figure_agrees_under_load_and_in_saturation() {
    let found = [
        "--policy adaptive --str-mld 1 --sld 1 --traffic poisson --load 6 --duration 0.6",
        "--policy wait --sld 0 --ampdu 16 --direction ul --duration 0.3",
    ]
    .map(|flags| differences(&format!("--mld 1 --width 20 {flags}"), 2));
    assert_eq!(found.concat(), [""; 0]);
}

#[test]
#[ignore = "long validation"]
fn every_figure_agrees_under_every_built_in() {
    let mut found = Vec::new();
    for policy in built_ins() {
        for traffic in ["--traffic poisson --load 6", "--ampdu 8"] {
            let cell = "--mld 2 --str-mld 1 --sld 1 --width 20 --duration 1";
            found.extend(differences(
                &format!("{cell} {traffic} --policy {}", policy.name),
                4,
            ));
        }
    }
    assert_eq!(found, [""; 0]);
}
