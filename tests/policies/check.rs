//! `nstr policy check` finds each kind of problem, and its commands show the problem again.

use std::fs;
use std::process::Command;

use nstr::analysis::find_runs;
use nstr_core::policy::built_ins;
use serde_json::Value;
use tempfile::TempDir;

use crate::crates::faulty_library;
use crate::support::{fails, nstr, number, rows, succeeds};

/// The first problem that the check finds with `fault`, which must cause only problems of `kind`.
fn first_problem(fault: &str, flags: &str, kind: &str) -> Value {
    let mut check = nstr(&format!(
        "policy check --format json --param fault={fault} {flags}"
    ));
    check.arg(faulty_library()).env_remove("RUST_BACKTRACE");
    let output = check.output().unwrap();
    assert_eq!(output.status.code(), Some(1), "{output:?}");
    let problems: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap();
    assert!(
        problems.iter().all(|problem| problem["problem"] == kind),
        "{problems:#?}"
    );
    problems[0].clone()
}

fn repeat(problem: &Value) -> Command {
    nstr(
        problem["command"]
            .as_str()
            .unwrap()
            .strip_prefix("nstr ")
            .unwrap(),
    )
}

#[test]
fn a_panic_is_found_and_repeated() {
    let problem = first_problem("panic", "", "failure");
    let detail = problem["detail"].as_str().unwrap();
    assert!(detail.contains("out of tokens"), "{detail}");
    assert!(fails(&mut repeat(&problem), 1).contains(detail));
}

#[test]
fn a_policy_that_exits_or_hangs_does_not_take_the_check_with_it() {
    let exit = first_problem("exit", "", "failure");
    assert!(
        exit["detail"].to_string().contains("exit status: 3"),
        "{exit}"
    );
    let flags = format!("--seed {} --scenarios 1 --time-limit 1s", exit["seed"]);
    let hang = first_problem("spin", &flags, "failure");
    assert!(hang["detail"].to_string().contains("CPU"), "{hang}");
}

#[test]
fn violations_are_found_and_repeated() {
    let problem = first_problem("free-ride", "--scenarios 6", "violation");
    let count = number(&rows(&mut repeat(&problem))[0], "violations");
    let detail = problem["detail"].as_str().unwrap();
    // A free ride may break either first.
    let rules = ["unexpired_counter", "carrier_sense"];
    assert!(
        rules.iter().any(|rule| detail.contains(rule))
            && detail.ends_with(&format!("({count} in all)")),
        "{detail}"
    );
    assert!(fails(&mut nstr("policy check pifs --scenarios 6"), 1).contains("--allow-violations"));
}

#[test]
fn a_stall_is_found_and_repeated() {
    let problem = first_problem("stall", "--scenarios 10", "stall");
    assert_eq!(number(&rows(&mut repeat(&problem))[0], "mld_ul_mbps"), 0.0);
}

#[test]
fn non_determinism_is_found_and_repeated() {
    let problem = first_problem("entropy", "--scenarios 4", "non_determinism");
    let trace = || {
        let out = TempDir::new().unwrap();
        succeeds(repeat(&problem).arg("--out").arg(out.path()));
        let run = find_runs(out.path()).unwrap().remove(0);
        ["ppdus.csv", "events.csv"].map(|file| fs::read(run.join(file)).unwrap())
    };
    // A scenario with few decisions may come out the same twice by chance.
    let first = trace();
    assert!((0..20).any(|_| trace() != first));
}

fn check_built_ins(flags: &str) {
    for policy in built_ins() {
        let allowance = if policy.keeps_to_standard {
            ""
        } else {
            "--allow-violations"
        };
        let report = succeeds(&mut nstr(&format!(
            "policy check {} {flags} {allowance}",
            policy.name
        )));
        assert_eq!(
            report.contains("Violations: none"),
            policy.keeps_to_standard,
            "{report}"
        );
    }
}

#[test]
fn every_built_in_passes() {
    check_built_ins("--scenarios 8");
}

#[test]
#[ignore = "long validation"]
fn every_built_in_passes_at_length_in_both_engines() {
    check_built_ins("--scenarios 500");
    check_built_ins("--engine ns3");
}
