//! The audit and the figures in users' own networks, which `outside-project/audited.cc` holds.

use std::path::Path;
use std::process::Command;

use nstr::analysis::{Excuse, analyze_run};
use nstr_core::airtime::MAX_PPDU_NS;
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

            // After a new association, each of the four flows may need an ARP request and a reply.
            let arp_packets = if case == "channel-switch" { 8 } else { 0 };
            let delivered: u64 = run.flows.iter().map(|flow| flow.delivered).sum();
            let received = (number(&counted, "packets") + number(&counted, "discarded")) as u64;
            let context = format!("{case}, {policy}: {counted}");
            assert!(
                (received..=received + arp_packets).contains(&delivered),
                "{context} {delivered}"
            );

            // The queues have emptied, so each packet has met one fate.
            for flow in &run.flows {
                assert_eq!(
                    flow.offered,
                    flow.delivered + flow.dropped,
                    "{context} {flow:?}"
                );
            }

            let share = run.devices[0].figures.airtime_share;
            let airtime_s = share * 2.0 * run.info.window.duration_s();
            let gap_s = (airtime_s - number(&counted, "ap_airtime_s")).abs();
            assert!(
                gap_s <= 2.0 * MAX_PPDU_NS as f64 / 1e9,
                "{context} {airtime_s}"
            );
        }
    }
    assert!(excuses.contains(&Excuse::Unsensed), "nothing faded");
}
