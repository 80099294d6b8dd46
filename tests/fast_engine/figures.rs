//! Every printed figure in the fast engine against ns-3's.

use std::ops::Range;
use std::path::Path;

use nstr_core::policy::built_ins;
use serde_json::Value;

use crate::support::{nstr, number, rows, succeeds};

/// Enough to tell how far one run's figures scatter.
const FAST_RUNS: u32 = 30;

/// Each view, and the columns that name its rows.
const VIEWS: [(&str, &[&str]); 3] = [
    ("--per-class", &["class"]),
    ("--per-link", &["link"]),
    ("--per-flow", &["sender", "receiver"]),
];

/// The rows of each view, for each run by itself.
fn runs(flags: &str, engine: &str, count: u32, out: &Path) -> Vec<[Vec<Value>; 3]> {
    let mut command = nstr(&format!(
        "simulate {flags} --engine {engine} --runs {count}"
    ));
    succeeds(command.arg("--out").arg(out.join(engine)));
    let folders = crate::runs::run_folders(&out.join(engine));
    let views = |folder| VIEWS.map(|(view, _)| rows(nstr(&format!("analyze {view}")).arg(folder)));
    folders.iter().map(views).collect()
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
    let margin = 0.05 * centre.abs() + 4.0 * error;
    centre - margin..(centre + margin).next_up()
}

/// The figures in which the engines differ, as lines to print.
fn differences(flags: &str, ns3_runs: u32) -> Vec<String> {
    let out = tempfile::tempdir().unwrap();
    let ns3 = runs(flags, "ns3", ns3_runs, out.path());
    let fast = runs(flags, "fast", FAST_RUNS, out.path());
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
                let (ns3, fast) = (values(&ns3), values(&fast));
                if column == "seed" || ns3.len() + fast.len() == 0 {
                    continue;
                }
                compared += 1;
                let is_known = !ns3.is_empty() && fast.len() > 1;
                if !(is_known && expected(&fast, ns3.len(), value.is_u64()).contains(&mean(&ns3))) {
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
