//! Scenario files, however they were saved, and what overrides what.

use std::fs;

use serde_json::{Value, json};

use crate::helpers::{awkward_folder, finished_runs, kept, manifest, quick};
use crate::support::{nstr, repository, rows, succeeds};

/// The one scenario that a file and `flags` give.
fn scenario(file: &[u8], flags: &str) -> Value {
    let folder = awkward_folder();
    let (path, out) = (
        folder.path().join("sc\u{e9}nario 1.toml"),
        folder.path().join("out"),
    );
    fs::write(&path, file).unwrap();
    succeeds(kept(quick(flags), &out).arg(path));
    let [run] = &finished_runs(&out)[..] else {
        panic!("not one run")
    };
    manifest(run)["scenario"].clone()
}

#[test]
fn a_file_means_the_same_however_it_was_saved() {
    let clean = "# 0.8 \u{b5}s\nmld = 3\ncw_min = 31\ndirection = \"ul\"\npolicy = \"async\"\n\
                 gi = 1600\n[links.1]\nwidth = 40\n";
    let expected = scenario(clean.as_bytes(), "");
    assert_eq!(expected["links"][1]["width_mhz"], 40);
    assert_eq!(expected["links"][0]["gi_ns"], 1600);
    let marked = format!("\u{feff}{clean}");
    let by_hand = "MLD =\u{a0}3\nCW-Min = 31\nDirection = UL\npolicy = Async # why not\n\
                   gi = 1.6 \u{b5}s\n\n[[Links]]\n[[Links]]\nWidth = 40MHz";
    let variants: [Vec<u8>; 7] = [
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        clean.replace('\n', "\r\n\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.chars().map(|latin_1| latin_1 as u8).collect(),
        by_hand.into(),
    ];
    for (index, variant) in variants.iter().enumerate() {
        assert_eq!(scenario(variant, ""), expected, "variant {index}");
    }
}

#[test]
fn a_flag_overrides_the_file_and_the_file_the_default() {
    let file = b"mld = [3, 4]\nsld = 1\nmcs = 4\nlinks.1.sld = 4\nlinks.1.mcs = [5, 6]\nseed = 9";
    let result = scenario(file, "--set links.0.streams=2 --streams 3 --MLD 5 --mcs 7");
    let links = |field: &str| json!([result["links"][0][field], result["links"][1][field]]);
    assert_eq!(result["mld"], 5);
    assert_eq!(links("sld"), json!([1, 4]));
    assert_eq!(links("mcs"), json!([7, 7]));
    assert_eq!(links("streams"), json!([2, 3]));
    assert_eq!(links("cw_min"), json!([15, 15]));
}

#[test]
fn the_ap_and_groups_have_their_own_policies() {
    let file =
        b"mld = 3\nap_policy = 'async'\n[[groups]]\ncount = 2\npolicy = 'primary'\nparams.link = 1";
    let result = scenario(file, "--policy single-link --param link=1");
    assert_eq!(
        result["policy"],
        json!({"name": "single-link", "params": {"link": "1"}})
    );
    assert_eq!(result["ap_policy"], json!({"name": "async", "params": {}}));
    let group = json!({"count": 2, "policy": {"name": "primary", "params": {"link": "1"}}});
    assert_eq!(result["groups"], json!([group]));
}

#[test]
fn every_example_file_runs() {
    let examples = [
        ("flats", "--warm-up 30ms", 1),
        ("hidden", "", 1),
        ("mixed-stations", "", 1),
        ("naribole", "--engine fast", 36),
        ("paper", "--engine fast", 6),
        ("policies", "", 18),
        ("tri-band", "--warm-up 30ms", 1),
        ("unequal-links", "--engine fast", 2),
        ("video-load", "--mld 1 --sld 0", 3),
        ("xr", "--warm-up 30ms", 1),
    ];
    let folder = repository().join("scenarios");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), examples.len());
    for (name, flags, points) in examples {
        let mut command = nstr(&format!(
            "simulate {name}.toml --duration 30ms --runs 1 {flags}"
        ));
        assert_eq!(rows(command.current_dir(&folder)).len(), points, "{name}");
    }
}
