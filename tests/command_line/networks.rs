//! Networks from a file: named groups, BSSs and flows, their sweeps and their mistakes.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use serde_json::json;
use tempfile::TempDir;

use crate::helpers::{awkward_folder, column, finished_runs, kept, outputs, quick};
use crate::support::{fails, nstr, number, rows, succeeds};

const NETWORK: &str = r#"[[bss]]
name = "home"
[[bss]]
name = "Next-Door"
links = [1]

[[stations]]
name = "headset"
count = 2
[[stations.flows]]
name = "video"
direction = "dl"
traffic = "xr-video"
load = 30
[[stations.flows]]
name = "pose"
direction = "ul"
load = 0.2
payload = 100
deadline = "10ms"

[[stations]]
name = "TV 4.0 <&>"
kind = "legacy"
bss = "next_door"
[[stations.flows]]
name = "film"
direction = "dl"
traffic = "poisson"
load = 20
"#;

struct File {
    folder: TempDir,
    path: PathBuf,
}

impl File {
    fn new(text: &str) -> File {
        let folder = awkward_folder();
        let path = folder.path().join("net.toml");
        fs::write(&path, text).unwrap();
        File { folder, path }
    }

    fn simulate(&self, arguments: &str) -> Command {
        let mut command = quick(arguments);
        command.arg(&self.path);
        command
    }
}

#[test]
fn a_flow_is_swept_by_name_and_delivers_what_it_offers() {
    let sweep = "--duration 2s --per-group --set stations.Headset.flows.video.load=30..70:40";
    let rows = rows(&mut File::new(NETWORK).simulate(sweep));
    let flows = json!(["video", "pose", "film", "video", "pose", "film"]);
    assert_eq!(column(&rows, "flow"), flows);
    assert_eq!(rows[2]["group"], "TV 4.0 <&>");
    assert_eq!(rows[3]["stations.headset.flows.video.load"], 70);
    for (row, mbps) in rows.iter().zip([30.0, 0.2, 20.0, 70.0, 0.2, 20.0]) {
        for name in ["offered_mbps", "throughput_mbps"] {
            assert!((number(row, name) / mbps - 1.0).abs() < 0.05, "{row}");
        }
    }
    // The other flows meet the same packets at every point.
    assert_eq!(rows[2]["offered_mbps"], rows[5]["offered_mbps"]);
}

#[test]
fn every_policy_and_the_baseline_are_offered_the_same_packets() {
    let arguments = "--policy wait,async,adaptive --baseline --per-group";
    let rows = rows(&mut File::new(NETWORK).simulate(arguments));
    assert_eq!(rows.len(), 12);
    for (index, row) in rows.iter().enumerate() {
        assert!(number(row, "offered_mbps") > 0.0);
        assert_eq!(row["offered_mbps"], rows[index % 3]["offered_mbps"]);
    }
}

#[test]
fn the_figures_are_the_same_from_files_and_straight_from_the_engine() {
    let file = File::new(NETWORK);
    for (index, view) in ["", "--per-group", "--per-device --per-link"]
        .iter()
        .enumerate()
    {
        let arguments =
            format!("--runs 2 --duration 0.3 --policy adaptive,pifs --format csv {view}");
        let out = file.folder.path().join(index.to_string());
        let live = succeeds(&mut file.simulate(&arguments));
        assert_eq!(succeeds(&mut kept(file.simulate(&arguments), &out)), live);
        let mut analyze = nstr(&format!("analyze --format csv {view}"));
        assert_eq!(succeeds(analyze.arg(&out)), live);
    }
}

#[test]
fn rows_count_the_stations_of_all_groups_and_name_the_policy_that_ran() {
    let file = File::new(NETWORK);
    let arguments = "--policy async --set stations.headset.policy=adaptive --format json";
    let (text, warnings) = outputs(&mut file.simulate(arguments), 0);
    let row = &serde_json::from_str::<serde_json::Value>(&text).unwrap()[0];
    let keys = ["policy", "mld", "sld", "links.1.sld"].map(|key| row[key].clone());
    assert_eq!(json!(keys), json!(["adaptive", 2, 0, 1]));
    assert!(
        warnings.contains("--policy: policy has no effect"),
        "{warnings}"
    );
    let (_, warnings) = outputs(&mut file.simulate("--load 5"), 0);
    assert!(
        warnings.contains("--load: load has no effect"),
        "{warnings}"
    );
}

#[test]
fn a_mistake_is_refused_with_its_line_and_cause() {
    for (from, to, line, cause) in [
        (
            "\"next_door\"",
            "\"upstairs\"",
            25,
            "the BSSs are home, Next-Door",
        ),
        (
            "TV 4.0 <&>",
            "HEADSET",
            23,
            "already a group called `HEADSET`, at",
        ),
        ("\"pose\"", "\"video\"", 16, "already a flow called `video`"),
        ("name = \"home\"\n", "\n", 1, "this BSS needs a name"),
        (
            "links = [1]",
            "links = [2]",
            5,
            "some of the network's links",
        ),
        ("count = 2", "links = [0]", 9, "needs two or three"),
        ("count = 2", "pair = [1]", 9, "must be two links"),
        ("count = 2", "position = [1, 2, 3]", 9, "two coordinates"),
        (
            "count = 2",
            "tx_power = 10",
            9,
            "needs channel = \"log-distance\"",
        ),
        ("count = 2", "duration = 3", 9, "above the first [[table]]"),
        ("load = 30", "lod = 30", 14, "did you mean `load`?"),
        (
            "load = 30",
            "fps = 30",
            13,
            "is xr-video, which needs a load",
        ),
        (
            "payload = 100",
            "fps = 90",
            19,
            "does not apply to constant traffic",
        ),
        ("load = 0.2", "load = 9000", 18, "packets a second"),
        ("load = 0.2", "file = \"gone.csv\"", 18, "gone.csv"),
        (
            "\"poisson\"\nload = 20",
            "\"tcp\"",
            29,
            "fast engine does not model",
        ),
    ] {
        let file = File::new(&NETWORK.replacen(from, to, 1));
        let errors = fails(&mut file.simulate(""), 2);
        let is_placed = errors.contains(&format!("net.toml:{line}: "));
        assert!(is_placed && errors.contains(cause), "{to}: {errors}");
    }
    let far =
        format!("channel = \"log-distance\"\n{NETWORK}").replace("count = 2", "distance = 300");
    let errors = fails(&mut File::new(&far).simulate("--engine ns3"), 2);
    assert!(
        errors.contains("net.toml:10: stations.headset.distance"),
        "{errors}"
    );
    let errors = fails(
        &mut File::new(NETWORK).simulate("--set stations.hedset.count=3"),
        2,
    );
    assert!(errors.contains("did you mean `headset`?"), "{errors}");
    assert!(fails(&mut quick("--load 10000 --payload 1"), 2).contains("packets a second"));
}

#[test]
fn a_trace_is_found_beside_its_file_and_a_changed_one_is_run_again() {
    let file =
        File::new(&NETWORK.replace("traffic = \"xr-video\"\nload = 30", "file = \"vr.csv\""));
    let out = file.folder.path().join("out");
    for (runs, bytes, mbps) in [(1, 25_000, 20.0), (2, 50_000, 40.0)] {
        let table = format!("bytes,gap_s\n{bytes},0.01\n{bytes},0.01\n");
        fs::write(file.folder.path().join("vr.csv"), table).unwrap();
        let rows = rows(&mut kept(file.simulate("--per-group"), &out));
        assert!(
            (number(&rows[0], "offered_mbps") - mbps).abs() < 1e-9,
            "{}",
            rows[0]
        );
        assert_eq!(finished_runs(&out).len(), runs);
    }
}

#[test]
fn compare_says_why_no_model_covers_a_network_and_shows_the_simulation() {
    let file = File::new(NETWORK);
    let mut compare = nstr("compare --engine fast --duration 50ms --runs 1");
    let (table, warnings) = outputs(compare.arg(&file.path), 0);
    assert!(table.contains("headset"), "{table}");
    assert!(
        warnings.contains("does not cover several BSSs"),
        "{warnings}"
    );
}
