//! What a report leaves in the output folder, and what it leaves alone.

use std::fs;

use nstr::report::{Source, save_report};
use tempfile::TempDir;

use crate::samples::{parse, read, row, saved, scenario, texts};
use crate::support::{self, fails, nstr, succeeds};

const SWEEP: &str = "compare --engine fast --duration 0.1 --runs 2 --sld 1,2 --out 'the out'";

#[test]
fn the_report_stands_alone_and_its_command_remakes_it() {
    let folder = TempDir::new().unwrap();
    succeeds(nstr(SWEEP).current_dir(&folder));
    let html = read(folder.path(), "the out/report.html");
    let document = parse(&html);
    let refers_out =
        |node: roxmltree::Node| node.has_attribute("src") || node.has_attribute("href");
    assert!(!document.descendants().any(refers_out) && !html.contains("url("));
    for figure in [
        "throughput",
        "report-airtime",
        "report-nstr-time",
        "report-map",
    ] {
        assert!(html.contains(&read(folder.path(), &format!("the out/{figure}.svg"))));
    }
    let cells = texts(&document, "td");
    for cell in ["Legacy uplink", "policy wait", env!("CARGO_PKG_VERSION")] {
        assert!(cells.iter().any(|text| text == cell), "{cell} in {cells:?}");
    }
    let [command, settings] = &texts(&document, "pre")[..] else {
        panic!("a command and a scenario");
    };
    assert!(settings.contains("sld = [1, 2]\n") && settings.contains("mcs = 8\n"));

    let elsewhere = TempDir::new().unwrap();
    succeeds(nstr(command.strip_prefix("nstr ").unwrap()).current_dir(&elsewhere));
    assert_eq!(read(elsewhere.path(), "the out/report.html"), html);
}

#[test]
fn a_foreign_file_is_refused_before_anything_runs() {
    for command in [SWEEP, "reproduce --engine fast --out 'the out'"] {
        let folder = TempDir::new().unwrap();
        let out = folder.path().join("the out");
        fs::create_dir(&out).unwrap();
        fs::write(out.join("report.html"), "mine").unwrap();
        let message = fails(nstr(command).current_dir(&folder), 2);
        assert!(
            message.contains("report.html was not written by nstr"),
            "{message}"
        );
        assert_eq!(read(&out, "report.html"), "mine");
        assert_eq!(fs::read_dir(&out).unwrap().count(), 1);
    }
}

#[test]
fn our_own_files_are_replaced_until_somebody_edits_one() {
    let rows = |mean| [row(&scenario("wait", 2), Source::Fast, &[(mean, None)])];
    let folder = saved(&rows(111.0));
    let folder = folder.path();
    save_report(folder, &rows(222.0), Vec::new(), &[]).unwrap();
    assert!(read(folder, "rows.csv").contains("222.0"));

    let edited = read(folder, "tables.tex") + "% my caption\n";
    fs::write(folder.join("tables.tex"), &edited).unwrap();
    let error = save_report(folder, &rows(333.0), Vec::new(), &[]).unwrap_err();
    assert!(error.to_string().contains("tables.tex"), "{error}");
    assert_eq!(read(folder, "tables.tex"), edited);
    assert!(read(folder, "rows.csv").contains("222.0"));
}

#[test]
fn the_reports_scenario_is_a_file_that_gives_the_same_rows() {
    for sweep in [
        "--mld 1,2 --sld 0,3",
        "--mld 2..4 --sld 2..4 --together mld,sld --mcs 4,8",
        "--policy wait,adaptive --baseline",
        "--load 5,saturated",
    ] {
        let folder = tempfile::tempdir().unwrap();
        let command = format!("simulate --engine fast --duration 0.05 {sweep} --out");
        succeeds(nstr(&command).arg(folder.path()));
        let report = read(folder.path(), "report.html");
        let block = report.split("<h2>Scenario</h2>\n<pre>").nth(1).unwrap();
        let file = folder.path().join("again.toml");
        fs::write(
            &file,
            block
                .split("</pre>")
                .next()
                .unwrap()
                .replace("&quot;", "\""),
        )
        .unwrap();
        let first: Vec<serde_json::Value> =
            serde_json::from_str(&read(folder.path(), "rows.json")).unwrap();
        assert_eq!(
            support::rows(nstr("simulate --engine fast").arg(file)),
            first,
            "{sweep}"
        );
    }
}

#[test]
fn the_tables_per_device_reach_the_files() {
    let folder = tempfile::tempdir().unwrap();
    let command =
        "simulate --engine fast --duration 0.2 --policy wait,pifs --per-device --per-link";
    succeeds(nstr(command).arg("--out").arg(folder.path()));
    for file in ["report.html", "tables.md", "tables.tex"] {
        assert!(read(folder.path(), file).contains("sld3"), "{file}");
    }
    let (_, log) = crate::samples::compile_latex(folder.path());
    assert!(!log.contains("Overfull"), "{log}");
}
