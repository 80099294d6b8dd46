//! Policies against the baseline and against each other.

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{fails, nstr, number, rows, succeeds};

const SWEEP: &str = "simulate --engine fast --duration 0.1 --traffic poisson --load 10";

fn column(rows: &[Value], name: &str) -> Value {
    rows.iter().map(|row| row[name].clone()).collect()
}

#[test]
fn the_baseline_is_marked_and_has_no_policys_name() {
    let out = TempDir::new().unwrap();
    let mut command = nstr(&format!(
        "{SWEEP} --mld 0,2 --policy wait,async --baseline --out"
    ));
    let printed = rows(command.arg(out.path()));
    assert_eq!(rows(nstr("analyze").arg(out.path())), printed);
    for view in ["", "--per-group", "--per-device", "--audit"] {
        let lines = rows(nstr(&format!("analyze {view}")).arg(out.path()));
        assert!(lines.iter().any(|line| line["baseline"] == true), "{view}");
        for line in lines {
            assert_eq!(line["baseline"], line["str_mld"] == 2, "{view}");
            assert_eq!(line["baseline"], line["policy"] == "STR baseline", "{view}");
        }
    }
}

#[test]
fn a_sweep_that_comes_across_str_stations_has_no_baseline() {
    let sweep = rows(&mut nstr(&format!(
        "{SWEEP} --runs 1 --mld 0,1 --str-mld 0,1"
    )));
    assert_eq!(
        column(&sweep, "baseline"),
        json!([false, false, false, false])
    );
    assert!(sweep.iter().all(|row| row["policy"] == "wait"));
}

#[test]
fn a_difference_has_the_interval_of_each_seeds_own() {
    let command = format!("{SWEEP} --policy async --baseline");
    let differences = [1, 2, 3].map(|seed| {
        let pair = rows(&mut nstr(&format!("{command} --runs 1 --seed {seed}")));
        number(&pair[0], "mld_ul_throughput_mbps") - number(&pair[1], "str_ul_throughput_mbps")
    });
    let mean = differences.iter().sum::<f64>() / 3.0;
    let variance = differences.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / 2.0;
    let paired = 4.302_652_73 * (variance / 3.0).sqrt();

    let pair = rows(&mut nstr(&format!("{command} --runs 3")));
    let [own, baseline] = [&pair[0], &pair[1]];
    assert_eq!(column(&pair, "versus"), json!(["STR baseline", null]));
    assert!((number(own, "mld_ul_throughput_mbps_diff") - mean).abs() < 1e-9);
    assert!((number(own, "mld_ul_throughput_mbps_diff_ci95") - paired).abs() < 1e-6);
    assert!(0.0 < paired && paired < 0.5 * number(own, "mld_ul_throughput_mbps_ci95"));
    assert_eq!(
        number(own, "mld_dl_delay_p99_ms_diff"),
        number(own, "mld_dl_delay_p99_ms") - number(baseline, "str_dl_delay_p99_ms")
    );
}

#[test]
fn policies_are_compared_with_the_first_or_a_chosen_one_at_the_same_setting() {
    let command = format!("{SWEEP} --load 10,30 --runs 2 --policy wait,async");
    for (flags, name, [own, other]) in [
        ("", "wait", [3, 2]),
        ("--versus async", "async", [2, 3]),
        ("--versus async --baseline", "async", [2, 3]),
    ] {
        let sweep = rows(&mut nstr(&format!("{command} {flags}")));
        assert_eq!(
            [&sweep[own]["versus"], &sweep[other]["versus"]],
            [&json!(name), &Value::Null]
        );
        assert_eq!(
            number(&sweep[own], "mld_ul_delay_mean_ms_diff"),
            number(&sweep[own], "mld_ul_delay_mean_ms")
                - number(&sweep[other], "mld_ul_delay_mean_ms")
        );
        let tables = succeeds(&mut nstr(&format!("{command} {flags}")));
        assert!(tables.contains(&format!("Difference from policy {name}, with runs paired")));
    }
}

#[test]
fn an_unknown_policy_to_compare_with_is_refused_before_anything_runs() {
    let message = fails(
        &mut nstr(&format!("{SWEEP} --policy wait,async --versus asinc")),
        2,
    );
    assert!(
        message.contains("did you mean `async`") && !message.contains("simulating"),
        "{message}"
    );
    let message = fails(&mut nstr(&format!("{SWEEP} --versus baseline")), 2);
    assert!(message.contains("add --baseline"), "{message}");
}
