//! The audit and the figures in users' own networks, which `outside-project/audited.cc` holds.

use std::path::Path;
use std::process::Command;

use nstr::analysis::{Excuse, analyze_run};
use serde_json::Value;
use tempfile::TempDir;

use crate::support::{number, succeeds};

const CASES: [&str; 7] = [
    "fading",
    "hidden-stations",
    "edca",
    "overlapping-channels",
    "emlsr",
    "old-devices",
    "channel-switch",
];

/// No conforming policy is blamed, and the figures are those that ns-3 counts.
pub fn check(program: &Path) {
    let mut excuses = Vec::new();
    for case in CASES {
        for policy in ["wait", "adaptive"] {
            let trace = TempDir::new().unwrap();
            let mut command = Command::new(program);
            command.args([format!("--case={case}"), format!("--policy={policy}")]);
            command.arg(format!("--trace={}", trace.path().display()));
            let counted: Value = serde_json::from_str(&succeeds(&mut command)).unwrap();
            let run = analyze_run(trace.path()).unwrap();

            let findings = run.audit.findings.iter();
            assert_eq!(
                findings.clone().find(|it| it.avoidable),
                None,
                "{case}, {policy}"
            );
            assert!(run.audit.openings_checked > 100, "{case}, {policy}");
            excuses.extend(findings.filter_map(|it| it.excuse));

            // Each may leave out a few that are under way at the end, or are ARP's.
            let delivered: u64 = run.flows.iter().map(|flow| flow.delivered).sum();
            let ap = &run.devices[0];
            let airtime_s = ap.figures.airtime_share * 2.0 * run.info.window.duration_s();
            for (traced, column) in [(delivered as f64, "packets"), (airtime_s, "ap_airtime_s")] {
                let error = traced / number(&counted, column) - 1.0;
                assert!(
                    error.abs() < 0.03,
                    "{case}, {policy}: {traced} against {counted}"
                );
            }
        }
    }
    assert!(excuses.contains(&Excuse::Unsensed), "nothing faded");
}
