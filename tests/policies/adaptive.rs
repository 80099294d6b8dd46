//! `adaptive` against the same scenario with its stations made STR.

use serde_json::Value;

use crate::support::{nstr, number, rows};

/// Each point's row under `adaptive`, and that of its STR baseline.
fn against_str(flags: &str) -> Vec<(Value, Value)> {
    let rows = rows(&mut nstr(&format!(
        "simulate --policy adaptive --baseline {flags}"
    )));
    let (nstr_rows, str_rows): (Vec<_>, Vec<_>) = rows.into_iter().partition(|row| row["mld"] != 0);
    let pair = |row: Value| {
        let is_twin = |twin: &&Value| twin["str_mld"] == row["mld"] && twin["sld"] == row["sld"];
        let baseline = str_rows.iter().find(is_twin).expect("a baseline").clone();
        assert_eq!(number(&row, "violations"), 0.0, "{row}");
        (row, baseline)
    };
    nstr_rows.into_iter().map(pair).collect()
}

fn uplink_share((row, baseline): &(Value, Value)) -> f64 {
    number(row, "mld_ul_mbps") / number(baseline, "str_ul_mbps")
}

fn assert_crowded_targets(flags: &str, points: usize) {
    let pairs = against_str(flags);
    assert_eq!(pairs.len(), points);
    for pair @ (row, baseline) in &pairs {
        let total_downlink = |row, multi_link, count| {
            number(row, multi_link) * number(row, count)
                + number(row, "sld_dl_mbps") * number(row, "sld")
        };
        let downlink = total_downlink(row, "mld_dl_mbps", "mld")
            / total_downlink(baseline, "str_dl_mbps", "str_mld");
        let legacy = number(row, "sld_ul_mbps") / number(baseline, "sld_ul_mbps");
        let uplink = uplink_share(pair);
        let shares = format!(
            "{} MLDs, {} legacy: MLD uplink {uplink:.3}, downlink {downlink:.3}, legacy uplink {legacy:.3}",
            row["mld"], row["sld"]
        );
        println!("{shares}");
        assert!(
            uplink >= 0.70 && downlink >= 0.70 && legacy >= 0.97,
            "{shares}"
        );
    }
}

fn assert_lone_target(flags: &str) {
    let share = uplink_share(&against_str(&format!("--mld 1 --sld 0 --direction ul {flags}"))[0]);
    println!("1 MLD alone: MLD uplink {share:.3}");
    assert!(share >= 0.90, "{share}");
}

#[test]
fn it_meets_its_targets_at_both_ends_of_the_grid() {
    assert_crowded_targets(
        "--engine fast --mld 2,7 --sld 2,7 --together mld,sld --duration 40 --runs 1",
        2,
    );
}

#[test]
fn a_lone_station_nearly_matches_str_in_both_engines() {
    assert_lone_target("--engine fast --runs 1");
    assert_lone_target("--engine ns3 --duration 0.5 --runs 1");
}

#[test]
#[ignore = "long validation"]
fn it_meets_its_targets_on_the_whole_grid() {
    assert_crowded_targets(
        "--engine fast --mld 2..7 --sld 2..7 --duration 50 --runs 4",
        36,
    );
}

#[test]
#[ignore = "long validation"]
fn it_meets_its_targets_in_ns3() {
    assert_crowded_targets(
        "--mld 2,2,4,7,7 --sld 2,7,4,2,7 --together mld,sld --duration 10 --warm-up 0.5 --runs 3",
        5,
    );
    assert_lone_target("--runs 2");
}
