//! What the module does with policies that break the rules, or use every action at random.

use std::fs;
use std::ops::Range;

use nstr::analysis::{Rule, RunFigures};
use nstr_core::trace::Device;
use tempfile::TempDir;

use crate::random_scenarios::{check, stall};
use crate::runs::simulate;
use crate::support::{nstr, succeeds};

/// Calls `test` with the path of a new policy crate that has this source.
pub fn with_policy(source: &str, test: impl FnOnce(&str)) {
    let parent = TempDir::new().unwrap();
    let folder = parent.path().join("unruly");
    succeeds(nstr("policy new").arg(&folder));
    fs::write(folder.join("src/lib.rs"), source).unwrap();
    test(folder.to_str().unwrap());
}

fn downlink_loss(run: &RunFigures) -> f64 {
    let ap = run.devices.iter().find(|it| it.device == Device::Ap(0));
    ap.unwrap().figures.mpdu_loss.unwrap()
}

#[test]
fn a_policy_that_ignores_alignment_is_flagged_and_loses_frames() {
    with_policy(include_str!("policies/careless.rs"), |careless| {
        let careless = format!("--policy {}", shlex::try_quote(careless).unwrap());
        for phy in ["yans", "spectrum"] {
            // With one sender nothing collides, so every loss is the station's own interference.
            let scene = "--mld 1 --sld 0 --direction dl --ampdu 32 --set links.1.mcs=5";
            let run = |flags: &str| {
                simulate(&format!("{scene} --duration 0.2 --phy {phy} {flags}")).figures
            };
            let wait = run("");
            assert_eq!((wait.audit.violations, downlink_loss(&wait)), (0, 0.0));

            let flagged = run(&careless);
            assert!(downlink_loss(&flagged) > 0.1, "{phy}");
            for rule in [Rule::EndAlignment, Rule::SendWhileReceiving] {
                let mut findings = flagged.audit.findings.iter();
                assert!(findings.any(|it| it.rule == rule && it.excuse.is_none()));
            }

            let unharmed = run(&format!("{careless} --set interference=false"));
            assert_eq!(downlink_loss(&unharmed), 0.0, "{phy}");
            assert!(unharmed.audit.violations > 0);
        }
    });
}

fn check_erratic(seeds: Range<u64>) {
    with_policy(include_str!("policies/erratic.rs"), |erratic| {
        let runs = check(erratic, seeds, |run| {
            let mut findings = run.audit.findings.iter();
            // Recovery is mechanism, so no policy can break it.
            let broken = findings.find(|it| it.rule == Rule::MediumSync && it.excuse.is_none());
            broken.map(ToString::to_string).or_else(|| stall(run))
        });
        assert!(runs.iter().any(|run| run.total.skips > 0));
        assert!(runs.iter().any(|run| run.total.sync_losses > 0));
    });
}

#[test]
fn random_actions_neither_crash_nor_stall_the_module() {
    check_erratic(1..5);
}

#[test]
#[ignore = "long validation"]
fn random_actions_neither_crash_nor_stall_the_module_in_60_scenarios() {
    check_erratic(1..61);
}
