//! Run folders of the release give the figures that it printed. Columns and rules may be added.

use std::collections::BTreeMap;
use std::fs;
use std::process::Command;

use tempfile::TempDir;

use crate::released;
use crate::support::{nstr, rows, succeeds};

const RELEASED_RULES: [&str; 5] = [
    "start_alignment",
    "end_alignment",
    "send_while_receiving",
    "unexpired_counter",
    "medium_sync",
];

/// These count the findings of every rule, so a new rule may raise them.
const COUNTS_OF_FINDINGS: [&str; 2] = ["violations", "unavoidable"];

type Line = BTreeMap<String, String>;

fn lines(csv: &str) -> Vec<Line> {
    let mut reader = csv::Reader::from_reader(csv.as_bytes());
    reader.deserialize().map(Result::unwrap).collect()
}

fn is_kept(column: &str, then: &str, now: &str) -> bool {
    match (then.parse::<f64>(), now.parse::<f64>()) {
        (Ok(then), Ok(now)) if COUNTS_OF_FINDINGS.contains(&column) => now >= then,
        // Sums may be taken in another order. Counts and times in nanoseconds stay exact.
        (Ok(then), Ok(now)) => (now - then).abs() <= 1e-11 * then.abs(),
        _ => then == now,
    }
}

/// Each way in which the CSV `now` fails to repeat the CSV `then`.
fn differences(then: &str, now: &str) -> Vec<String> {
    let (then, mut now) = (lines(then), lines(now));
    now.retain(|line| (line.get("rule")).is_none_or(|rule| RELEASED_RULES.contains(&&**rule)));
    if then.len() != now.len() {
        return vec![format!("{} lines became {}", then.len(), now.len())];
    }
    let mut found = Vec::new();
    for (number, (then, now)) in (1..).zip(then.iter().zip(&now)) {
        for (column, then) in then {
            let now = now.get(column);
            if !now.is_some_and(|now| is_kept(column, then, now)) {
                found.push(format!("line {number}, {column}: {then:?} became {now:?}"));
            }
        }
    }
    found
}

fn assert_opens_whole(folder: &str) {
    let printed = fs::read_to_string(released(&format!("runs/{folder}.printed"))).unwrap();
    let commands: Vec<&str> = printed.split("$ nstr ").skip(1).collect();
    assert!(!commands.is_empty());
    let mut broken = Vec::new();
    for command in commands {
        let (arguments, then) = command.split_once('\n').unwrap();
        let now = succeeds(nstr(arguments).current_dir(released("runs")));
        let found = differences(then, &now).into_iter();
        broken.extend(found.map(|difference| format!("{arguments}: {difference}")));
    }
    assert!(broken.is_empty(), "{}", broken.join("\n"));
}

#[test]
fn a_run_of_the_fast_engine_opens_whole() {
    assert_opens_whole("fast");
}

#[test]
fn a_run_of_ns3_opens_whole() {
    assert_opens_whole("ns3");
}

#[test]
fn a_sweep_opens_whole() {
    assert_opens_whole("sweep");
}

#[test]
fn a_run_can_be_drawn() {
    for run in ["runs/fast", "runs/ns3"] {
        let picture = succeeds(nstr("timeline").arg(released(run)));
        assert!(picture.contains("mld1"), "{run}");
    }
}

#[test]
fn a_sweep_takes_further_runs_and_keeps_its_own() {
    let folder = TempDir::new().unwrap();
    let sweep = folder.path().join("sweep");
    succeeds(
        Command::new("cp")
            .arg("-R")
            .arg(released("runs/sweep"))
            .arg(&sweep),
    );
    let before = rows(nstr("analyze").arg(&sweep));
    succeeds(nstr("simulate --engine fast --mld 1 --sld 2 --duration 25ms --out").arg(&sweep));
    let after = rows(nstr("analyze").arg(&sweep));
    assert_eq!(after.len(), before.len() + 1);
    // A column that only the new row fills is empty in the others.
    let filled = |rows: &[serde_json::Value]| {
        let cells = rows.iter().flat_map(|row| row.as_object().unwrap().clone());
        Vec::from_iter(cells.filter(|(_, value)| !value.is_null()))
    };
    assert_eq!(filled(&after[..before.len()]), filled(&before));
}

#[test]
fn only_additions_pass_for_the_same() {
    let then = "rule,mbps,violations\nmedium_sync,1.5,2\n";
    let added = "rule,mbps,loss,violations\nmedium_sync,1.5,0,3\nlater_rule,1,0,1\n";
    assert_eq!(differences(then, added), [""; 0]);
    for changed in [
        "rule,mbps,violations\nmedium_sync,1.5001,2\n",
        "rule,mbps,violations\nmedium_sync,,2\n",
        "rule,mbps,violations\nmedium_sync,1.5,1\n",
        "rule,violations\nmedium_sync,2\n",
        "rule,mbps,violations\n",
    ] {
        assert_eq!(differences(then, changed).len(), 1, "{changed}");
    }
}
