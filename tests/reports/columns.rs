//! Choosing and ordering columns.

use std::fs;

use tempfile::TempDir;

use crate::samples::{read, words_after};
use crate::support::{fails, nstr, number, repository, rows, succeeds};

const SWEEP: &str = "simulate --engine fast --duration 0.1 --runs 2 --load 20 --policy wait,async";

fn header(command: &str) -> String {
    let csv = succeeds(&mut nstr(&format!("{command} --format csv")));
    csv.lines().next().unwrap().to_owned()
}

#[test]
fn programs_get_just_the_named_columns_in_their_order() {
    for (view, columns) in [
        (
            "",
            "mld_dl_delay_p99_ms,policy,sld_ul_mbps_ci95,mcs,emlsr_ul_late_share",
        ),
        ("", "group,policy,delay_p99_ms_caveat"),
        ("--per-group", "policy,runs"),
        (
            "--per-device",
            "device,holds,delay_pooled_p99_ms_ci95,policy,mcs",
        ),
    ] {
        assert_eq!(
            header(&format!("{SWEEP} {view} --columns {columns}")),
            columns
        );
    }
    assert_eq!(
        header("predict --columns MLD-UL-mbps,source"),
        "mld_ul_mbps,source"
    );
    let all = rows(&mut nstr(SWEEP));
    let some = rows(&mut nstr(&format!(
        "{SWEEP} --columns mld_ul_loss_ci95,mcs,sld_dl_mbps"
    )));
    assert_eq!(
        (&some[1]["sld_dl_mbps"], &some[1]["mcs"]),
        (&all[1]["sld_dl_mbps"], &8.into())
    );
}

#[test]
fn a_flows_swept_key_goes_by_its_last_word() {
    let key = "stations.headset.flows.video.load";
    let sweep =
        format!("simulate --engine fast --duration 0.1 --runs 1 --set {key}=30,60 --columns load");
    let rows = rows(nstr(&sweep).arg(repository().join("scenarios/xr.toml")));
    assert_eq!([number(&rows[0], key), number(&rows[1], key)], [30.0, 60.0]);
}

#[test]
fn people_get_one_table_with_each_interval_beside_its_figure() {
    let row = rows(&mut nstr(SWEEP)).remove(1);
    let chosen =
        format!("{SWEEP} --columns policy,mld_dl_delay_mean_ms,mld_dl_delay_mean_ms_ci95,runs");
    let words = words_after(&succeeds(&mut nstr(&chosen)), "async");
    let words: Vec<&str> = words.split(' ').filter(|word| *word != "*").collect();
    let [mean, "±", ci95, "2"] = words[..] else {
        panic!("{words:?}");
    };
    for (shown, column) in [
        (mean, "mld_dl_delay_mean_ms"),
        (ci95, "mld_dl_delay_mean_ms_ci95"),
    ] {
        assert!((shown.parse::<f64>().unwrap() - number(&row, column)).abs() < 0.06);
    }
    for (format, mark, count) in [("markdown", "|", 4 * 4), ("latex", "toprule", 1)] {
        let text = succeeds(&mut nstr(&format!("{chosen} --format {format}")));
        assert_eq!(text.matches(mark).count(), count, "{text}");
    }
}

#[test]
fn people_get_the_baselines_figure_in_the_column_of_the_nstr_stations() {
    let command = format!("{SWEEP} --baseline --columns policy,mld_dl_delay_mean_ms");
    assert!(rows(&mut nstr(&command))[2]["mld_dl_delay_mean_ms"].is_null());
    let expected = number(
        &rows(&mut nstr(&format!("{SWEEP} --baseline")))[2],
        "str_dl_delay_mean_ms",
    );
    let words = words_after(&succeeds(&mut nstr(&command)), "STR baseline");
    let shown: f64 = words.split(' ').next().unwrap().parse().unwrap();
    assert!((shown - expected).abs() < 0.06, "{words}");
}

#[test]
fn a_file_can_name_them_and_the_kept_rows_stay_whole() {
    let folder = TempDir::new().unwrap();
    fs::write(
        folder.path().join("study.toml"),
        "columns = [\"runs\", \"policy\"]",
    )
    .unwrap();
    let run =
        |command: &str| succeeds(nstr(command).args(["--format", "csv"]).current_dir(&folder));
    let expected = "runs,policy\n2,wait\n2,async\n";
    assert_eq!(run(&format!("{SWEEP} study.toml --out out")), expected);
    assert_eq!(run("analyze out --columns runs,policy"), expected);
    assert_eq!(
        run("analyze out --audit --columns violations"),
        "violations\n0\n0\n"
    );
    assert_eq!(read(folder.path(), "out/rows.csv"), run(SWEEP));
}

#[test]
fn a_wrong_name_is_refused_before_anything_runs() {
    for (flags, advice) in [
        (
            "--columns mld_dl_p99_delay_ms",
            "did you mean `mld_dl_delay_p99_ms`",
        ),
        ("--columns flow,p99", "did you mean `delay_p99_ms`?"),
        ("--columns lateshare", "did you mean `late_share`"),
        ("--columns policy_ci95", "no column `policy_ci95`"),
        (
            "--columns group,mld_ul_loss",
            "`group` is of those by group",
        ),
        ("--columns runs,Runs", "named twice"),
        (
            "--per-link --columns airtime",
            "did you mean `airtime_share`",
        ),
        ("--per-link --per-group --format csv", "choose between"),
    ] {
        let message = fails(&mut nstr(&format!("{SWEEP} {flags}")), 2);
        assert!(
            message.contains(advice) && !message.contains("simulating"),
            "{message}"
        );
    }
}
