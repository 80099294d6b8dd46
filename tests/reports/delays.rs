//! Delay, loss and load in the usual rows.

use std::fs;
use std::path::Path;

use serde_json::Value;
use tempfile::TempDir;

use crate::samples::{warnings, words_after};
use crate::support::{nstr, number, rows, succeeds};

const LOADED: &str = "simulate --engine fast --duration 0.3 --traffic poisson --load 20";
const OVERLOADED: &str = "simulate --engine fast --mld 0 --sld 1 --mcs 0 --width 20 --load 30 \
    --direction ul --duration 4 --runs 2";

/// The delay of every packet that an NSTR station sent in the runs below `out`, shortest first.
fn uplink_delays_ms(out: &Path) -> Vec<f64> {
    let mut delays_ms = Vec::new();
    for run in nstr::analysis::find_runs(out).unwrap() {
        let bins = fs::read_to_string(run.join("delays.csv")).unwrap();
        for bin in bins.lines().filter(|line| line.starts_with("mld")) {
            let fields: Vec<&str> = bin.split(',').collect();
            let delay_ms = fields[4].parse::<f64>().unwrap() / 1e6;
            delays_ms.extend(vec![delay_ms; fields[5].parse().unwrap()]);
        }
    }
    delays_ms.sort_by(f64::total_cmp);
    delays_ms
}

#[test]
fn delays_are_of_all_runs_packets_together() {
    let out = TempDir::new().unwrap();
    let row = rows(nstr(LOADED).arg("--out").arg(out.path())).remove(0);
    let delays_ms = uplink_delays_ms(out.path());
    let p99_ms = delays_ms[(delays_ms.len() * 99).div_ceil(100) - 1];
    let mean_ms = delays_ms.iter().sum::<f64>() / delays_ms.len() as f64;
    assert_eq!(number(&row, "mld_ul_delay_p99_ms"), p99_ms);
    assert!((number(&row, "mld_ul_delay_mean_ms") / mean_ms - 1.0).abs() < 1e-9);
    assert!(number(&row, "mld_ul_delay_p99_ms_ci95") > 0.0);
    assert_eq!(
        rows(nstr("analyze").arg(out.path())),
        std::slice::from_ref(&row)
    );

    let classes = rows(nstr("analyze --per-class").arg(out.path()));
    let class = classes.iter().find(|it| it["class"] == "mld").unwrap();
    assert_eq!(number(class, "delay_pooled_p99_ms"), p99_ms);
    assert_ne!(number(class, "delay_p99_ms"), p99_ms);
    for column in ["access_delay_ms", "access_delay_ms_ci95"] {
        assert_eq!(
            number(&row, &format!("mld_{column}")),
            number(class, column)
        );
    }
}

#[test]
fn offered_and_delivered_load_share_a_unit() {
    let command = "simulate --engine fast --duration 0.5 --load 20 --policy adaptive";
    let row = rows(&mut nstr(command)).remove(0);
    for flow in ["mld_ul", "mld_dl", "sld_ul", "sld_dl"] {
        for load in ["offered", "throughput"] {
            let mbps = number(&row, &format!("{flow}_{load}_mbps"));
            assert!((mbps - 20.0).abs() < 0.2, "{flow} {load}: {mbps}");
        }
        assert_eq!(number(&row, &format!("{flow}_loss")), 0.0);
    }
    let per_link_mbps = number(&row, "mld_dl_mbps");
    assert!((2.0 * per_link_mbps - number(&row, "mld_dl_throughput_mbps")).abs() < 1e-9);

    let table = succeeds(&mut nstr(command));
    let figures: Vec<f64> = (words_after(&table, "NSTR downlink").split(' '))
        .filter_map(|word| word.parse().ok())
        .collect();
    let [mean_ms, _, p99_ms, _, loss, _, offered, delivered, _] = figures[..] else {
        panic!("{table}");
    };
    let expected = ["mld_dl_delay_mean_ms", "mld_dl_delay_p99_ms"].map(|it| number(&row, it));
    assert!((mean_ms - expected[0]).abs() < 0.06 && (p99_ms - expected[1]).abs() < 0.06);
    assert_eq!(
        [loss, offered.round(), delivered.round()],
        [0.0, 20.0, 20.0]
    );
}

#[test]
fn loss_is_a_share_for_programs_and_in_percent_for_people() {
    let row = rows(&mut nstr(OVERLOADED)).remove(0);
    let loss = number(&row, "sld_ul_loss");
    let delivered = number(&row, "sld_ul_throughput_mbps") / number(&row, "sld_ul_offered_mbps");
    assert!(loss > 0.5 && (loss + delivered - 1.0).abs() < 0.02, "{row}");
    let table = succeeds(&mut nstr(&format!("{OVERLOADED} --columns sld_ul_loss")));
    assert!(
        table.contains(&format!("{}.", (100.0 * loss).floor())),
        "{table}"
    );
}

#[test]
fn a_p99_says_when_it_should_not_be_quoted() {
    let sparse = "simulate --engine fast --mld 0 --direction ul --load 0.5 --duration 0.5";
    let ample = "simulate --engine fast --mld 0 --direction ul --traffic poisson --load 20 --duration 1 --runs 8";
    for (command, caveat, mark, words) in [
        (sparse, "too-few", '†', "too few packets"),
        (OVERLOADED, "undelivered", '‡', "undelivered packets"),
    ] {
        let row = rows(&mut nstr(command)).remove(0);
        assert!(
            row["sld_ul_delay_p99_ms_caveat"]
                .to_string()
                .contains(caveat),
            "{row}"
        );
        let table = succeeds(&mut nstr(command));
        assert!(
            words_after(&table, "Legacy uplink").contains(mark),
            "{table}"
        );
        let said = warnings(nstr(command).args(["--format", "csv"])).join("\n");
        assert!(
            said.contains(words) && said.contains("sld_ul_delay_p99_ms"),
            "{said}"
        );
    }
    assert_eq!(
        rows(&mut nstr(ample))[0]["sld_ul_delay_p99_ms_caveat"],
        Value::Null
    );
    assert!(!succeeds(&mut nstr(ample)).contains(['†', '‡']));
}

#[test]
fn a_saturated_point_shows_no_delay_beside_loaded_ones() {
    let table = succeeds(&mut nstr(
        "simulate --engine fast --mld 0 --direction ul --duration 0.1 --load 5,saturated",
    ));
    assert!(
        words_after(&table, "saturated").starts_with("saturated – – "),
        "{table}"
    );
}

#[test]
fn precision_covers_the_delays_under_load() {
    let command = "simulate --engine fast --mld 0 --direction ul --traffic poisson --load 60 \
        --duration 0.3 --precision 10% --max-runs 200";
    let row = rows(&mut nstr(command)).remove(0);
    let spread =
        |row: &Value, column: &str| number(row, &format!("{column}_ci95")) / number(row, column);
    let first = rows(&mut nstr(&format!("{command} --max-runs 4"))).remove(0);
    assert!(spread(&first, "sld_ul_mbps") < 0.1 && spread(&first, "sld_ul_delay_p99_ms") > 0.1);
    assert!((5.0..200.0).contains(&number(&row, "runs")), "{row}");
    for column in ["sld_ul_delay_mean_ms", "sld_ul_delay_p99_ms"] {
        assert!(spread(&row, column) <= 0.1, "{row}");
    }
}
