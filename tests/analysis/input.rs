//! A trace gives the same figures however it was saved, or an error with its file and line.

use std::fs;
use std::path::{Path, PathBuf};

use nstr::analysis::{RunFigures, analyze_run};
use nstr::error::exit_status;
use tempfile::TempDir;

use crate::support::repository;

pub const TABLES: [&str; 4] = ["ppdus.csv", "events.csv", "flows.csv", "delays.csv"];

/// A run in format version 1. It must never be written again: every release has to open it as it is.
pub fn fixture() -> PathBuf {
    repository().join("tests/analysis/fixtures/run-v1")
}

/// A copy of the fixture with each of `files` put through `change`.
pub fn changed<B: AsRef<[u8]>>(files: &[&str], change: impl Fn(&str) -> B) -> TempDir {
    let folder = TempDir::new().unwrap();
    for name in TABLES.into_iter().chain(["run.json"]) {
        let text = fs::read_to_string(fixture().join(name)).unwrap();
        let copy = folder.path().join(name);
        match files.contains(&name) {
            true => fs::write(copy, change(&text)).unwrap(),
            false => fs::write(copy, text).unwrap(),
        }
    }
    folder
}

pub fn each_line(text: &str, change: impl Fn(Vec<&str>) -> String) -> String {
    let lines = text
        .lines()
        .map(|line| change(line.split(',').collect()) + "\n");
    lines.collect()
}

pub fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn figures(folder: &TempDir) -> RunFigures {
    analyze_run(folder.path()).unwrap()
}

#[track_caller]
fn assert_refused(path: &Path, parts: &[&str]) {
    let error = analyze_run(path).expect_err("a refusal");
    assert_eq!(exit_status(&error), 2);
    for part in parts {
        assert!(error.to_string().contains(part), "{error}");
    }
}

/// The fixture with one cell of line 4 of `ppdus.csv` replaced.
fn with_cell(column: usize, cell: &str) -> TempDir {
    changed(&["ppdus.csv"], |text| {
        let mut lines: Vec<Vec<&str>> =
            text.lines().map(|line| line.split(',').collect()).collect();
        lines[3][column] = cell;
        let lines = lines.iter().map(|cells| cells.join(",") + "\n");
        lines.collect::<String>()
    })
}

#[test]
fn a_version_1_run_gives_the_figures_that_it_always_gave() {
    let run = analyze_run(&fixture()).unwrap();
    let mbps = run.throughput;
    assert_eq!(
        [mbps.sld_ul_mbps, mbps.mld_ul_mbps, mbps.str_dl_mbps],
        [20.4, 10.2, 7.8].map(Some)
    );
    assert_eq!((run.audit.violations, run.total.redraws), (1, 9));
    assert_eq!(run.total.delay.unwrap().median_ms, 1.400589);
    assert_eq!((run.info.seed, run.info.scenario.unwrap().mld), (2, 2));
    assert!(run.warnings.is_empty());
}

#[test]
fn any_encoding_and_line_ending_gives_the_same_figures() {
    let clean = analyze_run(&fixture()).unwrap();
    let all = [&TABLES[..], &["run.json"]].concat();
    let savings: [fn(&str) -> Vec<u8>; 8] = [
        |text| format!("\u{feff}{text}").into(),
        |text| utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
        |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        |text| utf16(text, u16::to_le_bytes),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\n{}", text.replace('\n', "\n \n\n")).into(),
        |text| text.trim_end().into(),
    ];
    for (index, save) in savings.into_iter().enumerate() {
        assert_eq!(figures(&changed(&all, save)), clean, "form {index}");
    }
}

#[test]
fn a_spreadsheets_copy_gives_the_same_figures() {
    let clean = analyze_run(&fixture()).unwrap();
    let savings: [fn(&str) -> String; 9] = [
        |text| text.to_uppercase(),
        |text| text.replace(',', ";"),
        |text| text.replace(',', "\t"),
        |text| format!("sep=;\n{};;;\n", text.replace(',', "; ")),
        |text| each_line(text, |cells| format!("\"{}\"", cells.join("\",\""))),
        |text| each_line(text, |cells| format!("\"a, b\",{},,", cells.join(","))),
        |text| each_line(text, |cells| [&cells[3..], &cells[..3]].concat().join(",")),
        |text| text.replace(",1,", ",1.0,").replace("00,", "00.00,"),
        |text| format!("My run,,\n\n{}", text.replacen("_ns", " ns", 1)),
    ];
    for (index, save) in savings.into_iter().enumerate() {
        assert_eq!(figures(&changed(&TABLES, save)), clean, "form {index}");
    }
}

#[test]
fn a_bad_cell_is_reported_with_its_file_line_and_column() {
    for (column, cell, cause) in [
        (0, "1.01E+08", "start_ns `1.01E+08` has lost digits"),
        (0, "5", "sort the rows by start_ns"),
        (1, "5", "end_ns is not after start_ns"),
        (2, "2", "has no link 2"),
        (2, "256", "link `256` is too large"),
        (3, "mld9", "the run has no device mld9"),
        (4, "router", "receiver `router` is not a device"),
        (5, "dta", "frame `dta` is not one of data, block_ack"),
        (7, "", "delivered_bytes `` is not a whole number"),
        (7, "1,500", "15 cells, but the header has 14"),
        (7, "\"1500", "ppdus.csv:4: "),
        (10, "2", "neither 0 nor 1"),
        (13, &"1".repeat(70_000), "longer than the limit of 65536"),
    ] {
        assert_refused(with_cell(column, cell).path(), &["ppdus.csv:4: ", cause]);
    }
}

#[test]
fn lines_are_counted_as_an_editor_counts_them() {
    let folder = changed(
        &["events.csv"],
        |_| "time_ns,link,device,event\r\n\r\n\r\nx\r\n",
    );
    assert_refused(folder.path(), &["events.csv:4: "]);
}

#[test]
fn changed_payload_is_an_error_and_changed_times_a_warning() {
    assert_refused(with_cell(7, "1").path(), &["delivered_bytes adds up to"]);
    let warnings = figures(&with_cell(13, "1")).warnings;
    assert!(warnings[0].contains("edited or rounded"), "{warnings:?}");
}

#[test]
fn a_table_that_is_short_long_empty_or_foreign_is_refused() {
    for name in TABLES {
        let last_line = |text: &str| text.trim_end().rfind('\n').unwrap() + 1;
        let short = changed(&[name], |text| text[..last_line(text)].to_owned());
        assert_refused(short.path(), &[name, "truncated"]);
        let long = changed(&[name], |text| {
            format!("{text}{}", &text[last_line(text)..])
        });
        assert_refused(long.path(), &[name, "of the same run?"]);
        assert_refused(
            changed(&[name], |_| "").path(),
            &[name, ":1: the file is empty"],
        );
        let foreign = changed(&[name], |_| "name,age\nAda,36\n");
        assert_refused(foreign.path(), &[name, ":1: ", "the header lacks"]);
    }
}

#[test]
fn a_description_that_is_newer_cut_foreign_or_missing_is_refused() {
    let described = |change: fn(&str) -> String| changed(&["run.json"], change);
    let newer = described(|_| r#"{"format": "nstr-trace", "format_version": 2}"#.into());
    assert_refused(newer.path(), &["run.json: trace format version 2 is newer"]);
    let cut = described(|text| text[..200].into());
    assert_refused(cut.path(), &["run.json: ", "line "]);
    let mistyped = described(|text| text.replace("\"seed\": 2", "\"seed\": \"two\""));
    assert_refused(mistyped.path(), &["run.json: ", "at line 5 "]);
    let foreign = described(|_| r#"{"seed": 1}"#.into());
    assert_refused(foreign.path(), &["run.json: not written by nstr"]);
    fs::remove_file(foreign.path().join("run.json")).unwrap();
    assert_refused(foreign.path(), &["did not finish"]);
}

#[test]
fn a_table_of_ppdus_by_itself_is_read_with_a_warning() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("my trace.csv");
    let header = "start_ns,end_ns,link,sender,receiver,frame,mpdus,delivered_bytes\n";
    let text =
        format!("{header}50,1000050,0,mld0,ap,data,1,1000\n50,900000,1,mld0,ap,data,1,1000\n");
    fs::write(&path, &text).unwrap();
    let run = analyze_run(&path).unwrap();
    assert_eq!(
        (run.throughput.mld_ul_mbps, run.audit.violations),
        (Some(8.0), 1)
    );
    assert!(run.warnings[0].contains("no run.json"));
    fs::write(&path, &text[..text.len() - 2]).unwrap();
    assert_refused(&path, &["my trace.csv:3: ", "truncated"]);
    fs::write(&path, header).unwrap();
    assert_refused(&path, &["only a header"]);
}
