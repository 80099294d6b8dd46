//! Lists and ranges, and the rows that they give.

use std::fs;

use serde_json::json;

use crate::helpers::{awkward_folder, column, finished_runs, kept, manifest, outputs, quick};
use crate::support::{nstr, number, rows, succeeds};

#[test]
fn lists_combine_and_each_varying_key_gets_a_column() {
    let rows = rows(&mut quick(
        "--sld 1..2 --width 40..80MHz --set links.1.mcs=5,7 --gi 1.6us",
    ));
    assert_eq!(column(&rows, "sld"), json!([1, 1, 1, 1, 2, 2, 2, 2]));
    assert_eq!(column(&rows[..4], "width"), json!([40, 40, 80, 80]));
    assert_eq!(column(&rows[..4], "links.1.mcs"), json!([5, 7, 5, 7]));
    assert!(rows[0].get("gi").is_none() && rows[0].get("links.0.mcs").is_none());
}

#[test]
fn keys_can_vary_together() {
    let rows = rows(&mut nstr(
        "predict --mld 2..4 --sld 5,3,1 --together mld,sld",
    ));
    assert_eq!(column(&rows, "mld"), json!([2, 3, 4]));
    assert_eq!(column(&rows, "sld"), json!([5, 3, 1]));
}

#[test]
fn gamma_is_swept_like_any_key() {
    let rows = rows(&mut nstr("predict --model paper --gamma 0.1..0.3:0.1"));
    assert_eq!(column(&rows, "gamma"), json!([0.1, 0.2, 0.3]));
    assert!(number(&rows[0], "sld_dl_mbps") > number(&rows[2], "sld_dl_mbps"));
}

#[test]
fn a_parameter_varies_only_the_policies_that_have_it() {
    let rows = rows(&mut quick(
        "--policy wait,single-link --param link=0..1 --baseline",
    ));
    assert_eq!(
        column(&rows[..3], "policy"),
        json!(["wait", "single-link", "single-link"])
    );
    assert_eq!(column(&rows, "params.link"), json!([null, 0, 1, null]));
    assert_eq!(column(&rows, "mld"), json!([2, 2, 2, 0]));
    assert_eq!(column(&rows, "str_mld"), json!([0, 0, 0, 2]));
}

#[test]
fn every_point_has_the_same_seeds_and_the_rows_it_has_alone() {
    let out = awkward_folder();
    let sweep = rows(&mut kept(quick("--sld 1,2 --runs 3 --seed 11"), out.path()));
    let seeds: Vec<_> = finished_runs(out.path())
        .iter()
        .map(|run| manifest(run)["seed"].clone())
        .collect();
    assert_eq!(seeds, [11, 12, 13, 11, 12, 13]);
    assert_eq!(rows(&mut quick("--sld 2 --runs 3 --seed 11"))[0], sweep[1]);
}

#[test]
fn analyze_rebuilds_the_rows_from_the_files() {
    let out = awkward_folder();
    let sweep =
        "--sld 10,2 --set links.1.mcs=7,5 --policy wait,primary --param link=1 --baseline --runs 2";
    let simulated = rows(&mut kept(quick(sweep), out.path()));
    assert_eq!(rows(nstr("analyze").arg(out.path())), simulated);
    for name in ["report.html", "rows.csv", "throughput.svg"] {
        assert!(fs::metadata(out.path().join(name)).unwrap().len() > 0);
    }
}

#[test]
fn precision_adds_runs_until_it_is_reached() {
    let legacy = "--mld 0 --direction ul --duration 200ms";
    let row = &rows(&mut quick(&format!(
        "{legacy} --precision 0.5% --max-runs 500"
    )))[0];
    assert!((5.0..500.0).contains(&number(row, "runs")), "{row}");
    assert!(number(row, "sld_ul_mbps_ci95") <= 0.005 * number(row, "sld_ul_mbps"));
    assert_eq!(
        rows(&mut quick(&format!(
            "{legacy} --precision 0.5% --max-runs 500 --jobs 1"
        )))[0],
        *row
    );
}

#[test]
fn precision_stops_at_its_cap_and_says_so() {
    let out = awkward_folder();
    let (_, errors) = outputs(
        &mut kept(quick("--precision 0.01% --max-runs 7"), out.path()),
        0,
    );
    assert!(errors.contains("cap of 7 runs"), "{errors}");
    assert_eq!(finished_runs(out.path()).len(), 7);
}

#[test]
fn results_are_given_per_link_and_per_device() {
    let links = rows(&mut quick(
        "--mld 0 --direction ul --set links.1.width=20 --per-link",
    ));
    assert_eq!(column(&links, "link"), json!([0, 1]));
    let devices = succeeds(&mut quick("--per-device"));
    assert!(
        ["ap", "mld1", "sld3"]
            .iter()
            .all(|name| devices.contains(name)),
        "{devices}"
    );
}

#[test]
fn a_prediction_is_given_per_link() {
    let unequal = "predict --mld 0 --set links.1.width=20";
    let links = rows(&mut nstr(&format!("{unequal} --per-link")));
    assert_eq!(column(&links, "link"), json!([0, 1]));
    let [wide, narrow] = [0, 1].map(|link| number(&links[link], "sld_ul_mbps"));
    assert!(wide > 3.0 * narrow);
    let mean = number(&rows(&mut nstr(unequal))[0], "sld_ul_mbps");
    assert!((mean - (wide + narrow) / 2.0).abs() < 1e-9);
}
