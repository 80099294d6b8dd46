//! Keys, captions and files of a report say what was run.

use std::fs;

use serde_json::json;
use tempfile::TempDir;

use crate::support::{fails, nstr, number, rows, succeeds};

const BRIEF: &str = "simulate --engine fast --duration 0.2 --warm-up 0.1 --runs 2";

#[test]
fn a_mobile_aps_second_link_has_no_legacy_stations_beside_a_baseline() {
    let flags = "simulate --mobile-ap --baseline --duration 0.01 --warm-up 0.01 --runs 1";
    let printed = rows(&mut nstr(flags));
    assert_eq!(printed.len(), 2);
    assert!(printed.iter().all(|row| row["links.1.sld"] == 0));
}

#[test]
fn a_caption_counts_the_third_links_stations() {
    let printed = succeeds(&mut nstr(&format!("{BRIEF} --sld 0 --set links.2.sld=5")));
    assert!(printed.contains("0, 0 and 5 legacy stations"), "{printed}");
}

#[test]
fn chosen_columns_tell_baselines_apart() {
    let flags = format!("{BRIEF} --mld 1,3 --baseline --columns policy,mld");
    let printed = succeeds(&mut nstr(&flags));
    let baselines = printed.lines().filter(|it| it.starts_with("STR baseline"));
    let counts = Vec::from_iter(baselines.filter_map(|it| it.split_whitespace().last()));
    assert_eq!(counts, ["1", "3"]);
}

#[test]
fn a_policys_metric_can_be_chosen_as_a_column() {
    let flags = format!("{BRIEF} --policy tokens --columns policy,metric_tokens");
    assert!(number(&rows(&mut nstr(&flags))[0], "metric_tokens") > 0.0);
    let misspelt = fails(&mut nstr(&format!("{flags}z")), 2);
    assert!(misspelt.contains("metric_tokensz"), "{misspelt}");
}

#[test]
fn a_new_report_takes_the_old_ones_figures_away_but_not_the_users() {
    let out = TempDir::new().unwrap();
    let simulate = |more| succeeds(nstr(&format!("{BRIEF} {more} --out")).arg(out.path()));
    simulate("--traffic poisson --load 1,2");
    let [old, copy] = ["report-delay-mean.svg", "mine.svg"].map(|it| out.path().join(it));
    fs::copy(&old, &copy).unwrap();
    simulate("--sld 1,2");
    assert!(!old.exists() && copy.exists());
}

#[test]
fn editions_of_one_point_leave_the_others_comparable() {
    let out = TempDir::new().unwrap();
    let (runs, policy) = (out.path().join("runs"), out.path().join("mine.py"));
    succeeds(nstr("policy new").arg(&policy));
    for edition in ["# first\n", "# second\n"] {
        fs::write(&policy, fs::read_to_string(&policy).unwrap() + edition).unwrap();
        let mut command = nstr(&format!("{BRIEF} --policy aware,{}", policy.display()));
        succeeds(command.arg("--out").arg(&runs));
    }
    let printed = rows(nstr("analyze --versus aware").arg(&runs));
    let versus = printed.iter().filter(|row| row["policy"] != "aware");
    let versus = Vec::from_iter(versus.map(|row| &row["versus"]));
    assert_eq!(json!(versus), json!(["aware", "aware"]));
}

#[test]
fn a_plotted_percentile_is_the_pooled_one_in_any_table() {
    let out = TempDir::new().unwrap();
    let flags = format!("{BRIEF} --traffic poisson --load 10,20 --policy aware --out");
    succeeds(nstr(&flags).arg(out.path()));
    let points = |column: &str| {
        let file = out.path().join(format!("{column}.tex"));
        let mut plot = nstr(&format!("plot --x load --y {column} --series link"));
        succeeds(plot.arg(out.path()).arg("--out").arg(&file));
        let text = fs::read_to_string(file).unwrap();
        let points = text.lines().map(str::trim).filter(|it| it.ends_with(r"\\"));
        Vec::from_iter(points.map(str::to_owned))
    };
    let pooled = points("delay_pooled_p99_ms");
    assert!(!pooled.is_empty());
    assert_eq!(points("delay_p99_ms"), pooled);
}
