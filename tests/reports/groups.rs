//! The rows of each flow of each group.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::samples::{compile_latex_as, read};
use crate::support::{nstr, number, rows, succeeds};

const NETWORK: &str = r#"
engine = "fast"
duration = 0.5
runs = 2

[[stations]]
name = "headset"
count = 2
flows = [
    { name = "video", direction = "dl", traffic = "xr-video", load = 30 },
    { name = "pose", direction = "ul", load = 0.2, payload = 100, deadline = "10us" },
]

[[stations]]
name = "laptop"
kind = "legacy"
flows = [{ name = "backup", direction = "ul" }]
"#;

fn in_folder(folder: &TempDir, arguments: &str) -> Command {
    fs::write(folder.path().join("home.toml"), NETWORK).unwrap();
    let mut command = nstr(arguments);
    command.current_dir(folder);
    command
}

fn names(row: &Value) -> Value {
    json!([row["group"], row["flow"], row["direction"]])
}

#[test]
fn each_flow_has_its_load_delay_and_missed_deadlines() {
    let folder = TempDir::new().unwrap();
    let flows = rows(&mut in_folder(
        &folder,
        "simulate home.toml --per-group --out out",
    ));
    let [video, pose, backup] = &flows[..] else {
        panic!("{flows:?}");
    };
    assert_eq!(names(video), json!(["headset", "video", "dl"]));
    assert_eq!(names(backup), json!(["laptop", "backup", "ul"]));
    for (flow, mbps) in [(video, 30.0), (pose, 0.2)] {
        for column in ["offered_mbps", "throughput_mbps"] {
            assert!((number(flow, column) / mbps - 1.0).abs() < 0.1, "{flow}");
        }
    }
    assert!(number(video, "frame_delay_p99_ms") > number(video, "delay_mean_ms"));
    assert_eq!(video["frame_delay_p99_ms_caveat"], "too-few");
    assert_eq!(
        (&pose["late_share"], &pose["frame_delay_p99_ms"]),
        (&json!(1.0), &Value::Null)
    );
    assert_eq!(
        (&backup["offered_mbps"], &backup["late_share"]),
        (&Value::Null, &Value::Null)
    );
    assert_eq!(backup["violations"], 0);

    let kept = |name| serde_json::from_str::<Vec<Value>>(&read(folder.path(), name)).unwrap();
    assert_eq!(kept("out/groups.json"), flows);
    assert_eq!(
        rows(&mut in_folder(&folder, "analyze out --per-group")),
        flows
    );
    let classes = rows(&mut in_folder(&folder, "simulate home.toml"));
    assert_eq!(kept("out/rows.json"), classes);
    assert_eq!(classes[0]["mld_dl_delay_p99_ms"], video["delay_p99_ms"]);
    assert!((number(&classes[0], "sld_ul_mbps") - number(backup, "throughput_mbps")).abs() < 1e-9);
}

#[test]
fn people_get_the_groups_by_default_in_tables_that_fit_a_paper() {
    let folder = TempDir::new().unwrap();
    let sweep = "simulate home.toml --set stations.headset.policy=wait,pifs-compensated --baseline \
        --set stations.headset.flows.video.load=30,60 --out out";
    let tables = succeeds(&mut in_folder(&folder, sweep));
    assert!(
        tables.starts_with("Groups: headset (2 NSTR), laptop (1 legacy)."),
        "{tables}"
    );
    assert_eq!(tables.matches("\nheadset video downlink:\n").count(), 2);
    assert_eq!(tables.matches("\nSTR baseline ").count(), 2 * 3, "{tables}");
    assert!(succeeds(&mut in_folder(&folder, "analyze out")).starts_with(&tables));
    for class in ["IEEEtran", "article"] {
        let (text, log) = compile_latex_as(class, &folder.path().join("out"));
        assert!(
            !log.contains("Overfull") && !log.contains("too large"),
            "{log}"
        );
        assert!(text.contains("laptop backup uplink"), "{text}");
    }
}

#[test]
fn a_cells_groups_are_its_classes_and_the_models_have_them_too() {
    let command =
        "compare --engine fast --duration 0.2 --runs 1 --model refined --direction ul,both";
    let classes = rows(&mut nstr(command));
    let flows = rows(&mut nstr(&format!("{command} --per-group")));
    assert_eq!(flows.len(), 2 * (2 + 4));
    for flow in &flows {
        let is_its_row = |row: &&Value| {
            row["source"] == flow["source"] && row["direction"] == flow["scenario_direction"]
        };
        let [group, direction] = ["group", "direction"].map(|key| flow[key].as_str().unwrap());
        let row = classes.iter().find(is_its_row).unwrap();
        let links = if group == "mld" { 2.0 } else { 1.0 };
        let mbps = links * number(row, &format!("{group}_{direction}_mbps"));
        assert!(
            (number(flow, "throughput_mbps") - mbps).abs() < 1e-9,
            "{flow}"
        );
        assert_eq!(flow["flow"], "be");
    }
}
