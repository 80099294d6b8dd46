//! `nstr analyze` on the folders that sweeps leave.

use std::fs;
use std::path::Path;
use std::process::Command;

use nstr_core::scenario::AccessCategory;
use nstr_core::trace::{Flow, TraceSink};
use serde_json::json;
use tempfile::TempDir;

use crate::input::fixture;
use crate::script::*;
use crate::support::{fails, nstr, number, rows, succeeds};

pub fn analyze(path: &Path, flags: &str) -> Command {
    let mut command = nstr(&format!("analyze {flags}"));
    command.arg(path);
    command
}

#[test]
fn a_folder_gives_the_rows_that_its_sweep_printed() {
    let out = TempDir::with_prefix("nstr röws ").unwrap();
    let sweep = "simulate --engine fast --policy wait,pifs --sld 1,0 --mcs 7,4 --duration 50ms \
                 --seed 9 --runs 3 --out";
    let printed = rows(nstr(sweep).arg(out.path()));
    assert_eq!(printed.len(), 8);
    assert_eq!(rows(&mut analyze(out.path(), "")), printed);

    let findings = rows(&mut analyze(out.path(), "--findings"));
    let violations: f64 = printed.iter().map(|row| number(row, "violations")).sum();
    let avoidable = findings.iter().filter(|found| found["avoidable"] == true);
    assert!(violations > 0.0);
    assert_eq!(avoidable.count() as f64, violations);

    let devices = rows(&mut analyze(out.path(), "--per-device"));
    let first_point = devices.iter().take(5);
    let nstr_mbps: f64 = (first_point
        .filter(|row| row["device"].as_str().unwrap().starts_with("mld")))
    .map(|row| number(row, "throughput_mbps"))
    .sum();
    assert!((nstr_mbps / 4.0 - number(&printed[0], "mld_ul_mbps")).abs() < 1e-9);
}

#[test]
fn a_run_may_be_named_by_its_folder_or_either_file() {
    let of_folder = rows(&mut analyze(&fixture(), ""));
    for name in ["ppdus.csv", "run.json"] {
        assert_eq!(rows(&mut analyze(&fixture().join(name), "")), of_folder);
    }
    let mut from_inside = nstr("analyze ppdus.csv");
    assert_eq!(rows(from_inside.current_dir(fixture())), of_folder);
}

#[test]
fn ppdus_by_themselves_claim_no_engine_and_no_events() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("ppdus.csv");
    fs::copy(fixture().join("ppdus.csv"), &path).unwrap();
    assert_eq!(rows(&mut analyze(&path, ""))[0]["source"], "trace");
    let link = &rows(&mut analyze(&path, "--per-link"))[0];
    assert!(link["redraws"].is_null() && number(link, "sld_ul_mbps") > 0.0);
}

#[test]
fn ppdus_by_themselves_give_a_station_the_two_links_that_it_uses() {
    let script = [data(MLD, AP, 0, 2000, 3000), data(MLD, AP, 1, 2000, 3100)];
    let (run, folder) = (Script::new(&script).write(), TempDir::new().unwrap());
    let text = fs::read_to_string(run.path().join("ppdus.csv")).unwrap();
    let path = folder.path().join("ppdus.csv");
    fs::write(&path, text.replace(",0,mld0,", ",2,mld0,")).unwrap();
    let links = rows(&mut analyze(&path, "--per-link"));
    let links = Vec::from_iter(links.iter().map(|row| &row["link"]));
    assert_eq!(json!(links), json!([1, 2]));
    let found = &rows(&mut analyze(&path, "--findings"))[0];
    assert_eq!(found["rule"], "end_alignment");
}

#[test]
fn a_flow_that_got_nothing_through_is_still_listed() {
    let flows = rows(&mut analyze(Script::new(&[]).write().path(), "--per-flow"));
    assert_eq!(flows.len(), 10);
    assert!(flows.iter().all(|flow| flow["delivered"] == 0));
}

#[test]
fn a_finding_is_shown_with_its_time_link_device_and_rule() {
    let folder = Script::new(&[data(MLD, AP, 0, 2000, 3000), data(MLD, AP, 1, 2000, 3100)]).write();
    let found = &rows(&mut analyze(folder.path(), "--findings"))[0];
    let shown = ["time_ns", "link", "device", "rule"].map(|key| &found[key]);
    assert_eq!(json!(shown), json!([2_000_000, 1, "mld0", "end_alignment"]));
    assert!(succeeds(&mut analyze(folder.path(), "")).contains("end_alignment"));
    let audit = &rows(&mut analyze(folder.path(), "--audit"))[0];
    assert_eq!(number(audit, "ul_max_end_offset_ns"), 100_000.0);
}

#[test]
fn runs_without_a_scenario_are_not_averaged_and_unfinished_ones_are_named() {
    let out = TempDir::new().unwrap();
    let script = Script::new(&[data(MLD, AP, 0, 2000, 3000)]);
    for (seed, name) in (1..).zip(["a", "b", "killed", ".in flight"]) {
        let mut info = script.info();
        (info.scenario, info.seed) = (None, seed);
        fs::rename(
            script.write_with(&info, |_| {}).keep(),
            out.path().join(name),
        )
        .unwrap();
    }
    fs::remove_file(out.path().join("killed/run.json")).unwrap();
    let printed = rows(&mut analyze(out.path(), ""));
    let keys = printed
        .iter()
        .map(|row| [&row["folder"], &row["mld"], &row["sld"]]);
    assert_eq!(
        json!(keys.collect::<Vec<_>>()),
        json!([["a", 2, 1], ["b", 2, 1]])
    );
    let warnings = fails(&mut analyze(out.path(), ""), 0);
    assert!(warnings.contains("killed is left out"), "{warnings}");
}

#[test]
fn a_path_without_a_trace_is_bad_input() {
    let folder = TempDir::new().unwrap();
    assert!(fails(&mut analyze(folder.path(), ""), 2).contains("no finished run"));
    assert!(fails(&mut analyze(&folder.path().join("gone"), ""), 2).contains("cannot read"));
    assert!(fails(&mut analyze(&fixture(), "--from 1s"), 2).contains("its own measured window"));
}

#[test]
fn what_a_simulation_said_and_what_it_could_not_tell_are_warnings() {
    let script = Script::new(&[]);
    let mut info = script.info();
    info.warnings.push("mld0: link 1 is jammed".to_owned());
    let to_itself = Flow {
        sender: AP,
        receiver: AP,
        category: AccessCategory::Be,
    };
    let folder = script.write_with(&info, |writer| writer.dropped(to_itself, 7));
    let printed = fails(&mut analyze(folder.path(), ""), 0);
    for text in ["warning: mld0: link 1 is jammed", "ap dropped 7 packets"] {
        assert!(printed.contains(text), "{printed}");
    }
}
