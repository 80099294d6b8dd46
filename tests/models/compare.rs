//! What `compare` sets beside a simulation.

use serde_json::Value;

use crate::support::{nstr, number, rows, succeeds};

const COMPARE: &str = "compare --engine fast --model refined";

fn line<'a>(table: &'a str, title: &str) -> &'a str {
    let found = table.lines().find(|line| line.starts_with(title));
    found.unwrap_or_else(|| panic!("no line for {title} in\n{table}"))
}

#[test]
fn noise_is_not_shown_as_an_error_and_the_length_that_would_do_is() {
    let command = format!("{COMPARE} --runs 8 --duration 2");
    let table = succeeds(&mut nstr(&command));
    assert!(line(&table, "Legacy uplink").ends_with('%'), "{table}");
    assert!(line(&table, "NSTR uplink").ends_with("noisy"), "{table}");

    let [model, simulation] = &rows(&mut nstr(&command))[..] else {
        panic!("a row from each source");
    };
    let (model, simulation) = match model["source"] == "fast" {
        true => (simulation, model),
        false => (model, simulation),
    };
    assert_eq!(model["sld_ul_needed_duration_s"], Value::Null);
    let needed_s = number(model, "mld_ul_needed_duration_s");
    let spread = number(simulation, "mld_ul_mbps_ci95") / number(simulation, "mld_ul_mbps");
    assert!(needed_s >= 2.0 * (spread / 0.05).powi(2), "{needed_s} s");
    let words = Vec::from_iter(table.split_whitespace()).join(" ");
    assert!(
        words.contains(&format!("NSTR uplink {needed_s} s")),
        "{table}"
    );
}

#[test]
fn one_run_supports_no_error() {
    let table = succeeds(&mut nstr(&format!("{COMPARE} --runs 1 --duration 0.2")));
    assert!(
        line(&table, "Legacy uplink").ends_with("one run"),
        "{table}"
    );
}

#[test]
fn the_access_delay_is_compared_under_each_policy() {
    for policy in ["wait", "async", "single-link"] {
        let command = format!(
            "{COMPARE} --policy {policy} --mld 3 --sld 0 --direction ul --runs 4 --duration 3"
        );
        let table = succeeds(&mut nstr(&command));
        assert!(line(&table, "NSTR station").ends_with('%'), "{table}");
        let rows = rows(&mut nstr(&command));
        let model = rows.iter().find(|row| row["source"] == "refined-model");
        let error = number(model.expect("a prediction"), "mld_access_delay_error_pct");
        assert!(error.abs() < 5.0, "{error}% under {policy}");
    }
}
