//! Scenario files of the release still run, and mean the same points.

use std::fs;

use nstr::analysis::find_runs;
use serde_json::Value;
use tempfile::TempDir;

use crate::released;
use crate::support::{nstr, succeeds};

/// Whether `now` says all that `then` does. It may have further keys.
fn includes(now: &Value, then: &Value) -> bool {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => {
            (then.iter()).all(|(key, then)| now.get(key).is_some_and(|now| includes(now, then)))
        }
        (Value::Array(now), Value::Array(then)) => {
            now.len() == then.len() && now.iter().zip(then).all(|(now, then)| includes(now, then))
        }
        _ => now == then,
    }
}

fn assert_same_points(name: &str, engine: &str) {
    let out = TempDir::new().unwrap();
    succeeds(
        nstr("simulate --duration 1ms --warm-up 0 --runs 1 --engine")
            .arg(engine)
            .arg(released(&format!("scenarios/{name}.toml")))
            .arg("--out")
            .arg(out.path()),
    );
    let runs = find_runs(out.path()).unwrap();
    let points = fs::read_to_string(released(&format!("scenarios/{name}.points"))).unwrap();
    assert_eq!(runs.len(), points.lines().count(), "{name}");
    for (run, then) in runs.iter().zip(points.lines()) {
        let info: Value = serde_json::from_slice(&fs::read(run.join("run.json")).unwrap()).unwrap();
        let now = &info["scenario"];
        assert!(
            includes(now, &serde_json::from_str(then).unwrap()),
            "a point of {name} was\n{then}\nand is now\n{now}"
        );
    }
}

#[test]
fn files_for_either_engine_give_the_same_points() {
    for name in ["paper", "policies", "unequal-links"] {
        assert_same_points(name, "fast");
    }
}

#[test]
fn files_that_need_ns3_give_the_same_points() {
    for name in ["mixed-stations", "video-load"] {
        assert_same_points(name, "ns3");
    }
}
