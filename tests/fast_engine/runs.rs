//! Whole runs: their files, their figures, their audit and what is refused.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use nstr_core::fast;
use nstr_core::policy::built_ins;
use nstr_core::scenario::{Coverage, PolicySpec, Scenario, random_scenario};
use nstr_core::trace::{Engine, RunInfo, RunWriter};

use crate::support::{fails, nstr, number, rows, succeeds};

/// The run folders under `out`, in order.
pub fn run_folders(out: &Path) -> Vec<PathBuf> {
    if out.join("run.json").is_file() {
        return vec![out.to_owned()];
    }
    let entries = fs::read_dir(out).into_iter().flatten();
    let mut folders: Vec<_> = entries
        .flat_map(|entry| run_folders(&entry.unwrap().path()))
        .collect();
    folders.sort();
    folders
}

/// One line of a trace's table, by column.
pub type Line = BTreeMap<String, String>;

pub fn table(file: &Path) -> Vec<Line> {
    let mut reader = csv::Reader::from_path(file).unwrap();
    reader.deserialize().map(Result::unwrap).collect()
}

pub fn whole(line: &Line, column: &str) -> u64 {
    line[column].parse().unwrap()
}

#[test]
fn the_seed_alone_decides_the_trace() {
    let trace = |seed: u64| {
        let out = tempfile::tempdir().unwrap();
        let flags = format!("--policy pifs-compensated --load 50 --traffic poisson --seed {seed}");
        let mut command = nstr(&format!(
            "simulate --engine fast --runs 1 --duration 1 {flags}"
        ));
        succeeds(command.arg("--out").arg(out.path()));
        let folder = &run_folders(out.path())[0];
        ["ppdus.csv", "events.csv"].map(|file| fs::read(folder.join(file)).unwrap())
    };
    assert!(trace(7) == trace(7));
    assert!(trace(7) != trace(8));
}

#[test]
fn settings_that_only_ns3_models_are_refused_by_name() {
    for (flags, setting) in [
        ("--emlsr-mld 1 --phy spectrum", "emlsr_mld"),
        ("--block-ack-request true", "block_ack_request"),
        ("--phy spectrum", "phy"),
        ("--radius 20", "radius"),
        ("--set channel=log-distance", "channel"),
        ("--set rate_control=ideal", "rate_control"),
        (
            "--set stations.tv.name=tv --set stations.tv.kind=emlsr --phy spectrum",
            "stations.tv.kind",
        ),
        (
            "--set stations.pc.name=pc --set stations.pc.flows.file.name=file \
             --set stations.pc.flows.file.traffic=tcp",
            "stations.pc.flows.file.traffic",
        ),
    ] {
        let message = fails(&mut nstr(&format!("simulate --engine fast {flags}")), 2);
        assert!(message.contains(&format!("`{setting}`")), "{message}");
    }
}

#[test]
fn in_both_engines_only_the_free_riders_break_the_rules() {
    let policies = built_ins();
    let names: Vec<&str> = policies.iter().map(|policy| &*policy.name).collect();
    for engine in ["fast", "ns3"] {
        let rows = rows(&mut nstr(&format!(
            "simulate --engine {engine} --policy {} --sld 0 --width 20 --ampdu 8 --duration 0.5 \
             --runs 1",
            names.join(",")
        )));
        assert_eq!(rows.len(), policies.len());
        for (row, policy) in rows.iter().zip(&policies) {
            assert!(number(row, "mld_ul_mbps") > 0.0, "{row}");
            assert_eq!(
                number(row, "violations") == 0.0,
                policy.keeps_to_standard,
                "{row}"
            );
        }
    }
}

#[test]
fn random_scenarios_pass_the_audit_and_their_traces_give_the_totals() {
    let mut policies = built_ins();
    policies.retain(|policy| policy.keeps_to_standard);
    for (seed, policy) in (0..60).zip(policies.iter().cycle()) {
        let scenario = Scenario {
            policy: PolicySpec::named(&policy.name),
            ..random_scenario(seed, Coverage::Fast)
        };
        let folder = tempfile::tempdir().unwrap();
        let mut writer = RunWriter::create(folder.path()).unwrap();
        let window = fast::simulate(&scenario, seed, &mut writer).unwrap();
        let info = RunInfo::for_scenario(Engine::Fast, &scenario, seed, window);
        writer.finish(&info).unwrap();

        let figures = nstr::analysis::analyze_run(folder.path()).unwrap();
        assert_eq!(figures.audit.violations, 0, "seed {seed}, {}", policy.name);
        let (traced, totals) = (
            figures.throughput,
            fast::throughput(&scenario, seed).unwrap(),
        );
        for (traced, total) in [
            (traced.sld_ul_mbps, totals.sld_ul_mbps),
            (traced.sld_dl_mbps, totals.sld_dl_mbps),
            (traced.mld_ul_mbps, totals.mld_ul_mbps),
            (traced.mld_dl_mbps, totals.mld_dl_mbps),
            (traced.str_ul_mbps, totals.str_ul_mbps),
            (traced.str_dl_mbps, totals.str_dl_mbps),
        ] {
            let gap = (traced.unwrap_or(-1.0) - total.unwrap_or(-1.0)).abs();
            assert!(gap < 1e-9, "seed {seed}: {traced:?} and {total:?}");
        }
    }
}

#[test]
fn a_light_load_is_delivered_in_full_under_every_built_in() {
    for policy in built_ins() {
        let flags = format!("--policy {} --str-mld 1 --load 2 --runs 1", policy.name);
        let row = rows(&mut nstr(&format!("simulate --engine fast {flags}"))).remove(0);
        // A multi-link station's flow is spread over two links.
        for (class, offered_mbps) in [("sld", 2.0), ("mld", 1.0), ("str", 1.0)] {
            for direction in ["ul", "dl"] {
                let delivered_mbps = number(&row, &format!("{class}_{direction}_mbps"));
                assert!((delivered_mbps / offered_mbps - 1.0).abs() < 0.005, "{row}");
            }
        }
    }
}
