//! `nstr reproduce`.

use serde_json::Value;
use tempfile::TempDir;

use crate::samples::{compile_latex, read};
use crate::support::{nstr, number, rows, succeeds};

fn from<'r>(rows: &'r [Value], source: &str) -> Vec<&'r Value> {
    let found: Vec<&Value> = rows.iter().filter(|row| row["source"] == source).collect();
    assert_eq!(found.len(), 16, "{source}");
    found
}

/// The error of legacy uplink at each point, in percent of the paper's simulation.
fn errors_pct(rows: &[Value], engine: &str) -> Vec<f64> {
    let pairs = from(rows, engine)
        .into_iter()
        .zip(from(rows, "published-simulation"));
    let error = |(ours, published): (&Value, &Value)| {
        assert!(
            ["series", "mld", "sld"]
                .iter()
                .all(|key| ours[key] == published[key])
        );
        100.0 * (number(ours, "sld_ul_mbps") / number(published, "sld_ul_mbps") - 1.0)
    };
    pairs.map(error).collect()
}

fn mean_size(errors: &[f64]) -> f64 {
    errors.iter().map(|error| error.abs()).sum::<f64>() / errors.len() as f64
}

#[test]
fn the_preview_sets_every_source_side_by_side_at_the_sixteen_points() {
    let folder = TempDir::new().unwrap();
    let out = folder.path();
    let printed = succeeds(nstr("reproduce --engine fast --runs 2 --duration 1 --out").arg(out));
    assert!(
        printed.lines().all(|line| line.chars().count() <= 100),
        "{printed}"
    );
    let rows: Vec<Value> = serde_json::from_str(&read(out, "rows.json")).unwrap();

    for source in ["paper-model", "refined-model", "paper-model-preset", "fast"] {
        for row in from(&rows, source) {
            let flows = ["sld_ul_mbps", "sld_dl_mbps", "mld_ul_mbps", "mld_dl_mbps"];
            assert!(flows.iter().all(|flow| number(row, flow) >= 0.0));
        }
    }
    // The paper gives the errors of its first experiment, cut off after one decimal.
    let analysis = from(&rows, "published-analysis");
    for (row, printed) in analysis.iter().zip([7.4, 5.2, 11.0, 7.0, 8.4, 7.1]) {
        assert!(
            (number(row, "sld_ul_error_pct") + printed).abs() < 0.2,
            "{row}"
        );
    }
    for (ours, published) in from(&rows, "paper-model-preset").iter().zip(analysis) {
        assert!((number(ours, "sld_ul_mbps") - number(published, "sld_ul_mbps")).abs() < 0.1);
    }

    let errors = errors_pct(&rows, "fast");
    for (row, error) in from(&rows, "fast").iter().zip(&errors) {
        assert!((number(row, "sld_ul_error_pct") - error).abs() < 1e-9);
    }
    let report = read(out, "report.html");
    let claim = format!(
        "differs from the paper's by {:.1}% on average",
        mean_size(&errors)
    );
    assert!(report.contains(&claim), "{claim}");
    assert!(report.contains("the fast engine, not ns-3"));
    for figure in ["equal", "five-mlds", "seven-mlds"] {
        assert!(report.contains(&read(out, &format!("throughput-{figure}.svg"))));
    }
    let (text, log) = compile_latex(out);
    assert!(text.contains("171.2") && !log.contains("Overfull"), "{log}");
}

#[test]
#[ignore = "long validation"]
fn ns3_matches_the_papers_simulated_legacy_uplink() {
    let rows = rows(&mut nstr("reproduce"));
    let errors = errors_pct(&rows, "ns3");
    assert!(mean_size(&errors) < 5.0, "{errors:?}");
    for (row, error) in from(&rows, "ns3").iter().zip(errors) {
        assert_eq!(row["violations"], 0, "{row}");
        if row["series"] == "equal" {
            assert!(error.abs() < 8.0, "{error}% at {row}");
            // The first point is too noisy for so few runs, and has a test of its own.
            assert!(row["mld"] == 2 || number(row, "mld_ul_mbps") < 1.0, "{row}");
        }
    }
}

#[test]
#[ignore = "long validation"]
fn ns3_starves_the_nstr_uplink_at_the_papers_first_point() {
    let row = rows(&mut nstr("simulate --mld 2 --sld 2 --runs 40")).remove(0);
    assert!(number(&row, "mld_ul_mbps") < 1.0, "{row}");
}
