//! Policies that live outside the repository.

use std::fs;
use std::path::Path;
use std::process::Command;

use nstr::analysis::find_runs;
use serde_json::Value;
use tempfile::TempDir;

use crate::crates::{CRATE, Workshop, edit};
use crate::support::{fails, nstr, number, repository, rows, succeeds};

#[test]
fn a_built_in_built_as_a_library_gives_the_same_trace_in_both_engines() {
    // This one has a parameter, draws random numbers and changes a counter.
    let source = repository().join("rust-core/src/policy/built_in/pifs_compensated.rs");
    let source =
        fs::read_to_string(source).unwrap() + "nstr_policy::export_policy!(PifsCompensated);\n";
    let workshop = Workshop::new();
    fs::write(workshop.source(), source).unwrap();
    for engine in ["fast", "ns3"] {
        let trace = |policy: &str, cap: u32| {
            let out = workshop.path(&format!("{engine} {policy} {cap}"));
            let flags = format!(
                "simulate --engine {engine} --sld 0 --duration 0.2 --runs 1 --param cap={cap}"
            );
            succeeds(
                workshop
                    .nstr(&flags)
                    .args(["--policy", policy])
                    .arg("--out")
                    .arg(&out),
            );
            let run = &find_runs(&out).unwrap()[0];
            ["ppdus.csv", "events.csv"].map(|file| fs::read(run.join(file)).unwrap())
        };
        let built_in = trace("pifs-compensated", 40);
        assert!(
            trace(CRATE, 40) == built_in,
            "the traces differ in {engine}"
        );
        assert!(
            trace(CRATE, 0) != built_in,
            "the parameter has no effect in {engine}"
        );
    }
}

#[test]
fn an_edit_is_built_and_never_reuses_the_old_run() {
    let workshop = Workshop::new();
    let uplink_mbps = || {
        let flags = "simulate --engine fast --mld 1 --sld 0 --direction ul --runs 1 --duration 1 --out runs";
        let rows = rows(workshop.nstr(flags).args(["--policy", CRATE]));
        assert_eq!(rows[0]["policy"], CRATE);
        number(&rows[0], "mld_ul_mbps")
    };
    let (impatient_mbps, old_library) = (uplink_mbps(), workshop.build());
    let old_bytes = fs::read(&old_library).unwrap();
    edit(&workshop.source(), "\"patience\", 4", "\"patience\", 1023");
    assert!(uplink_mbps() > 1.2 * impatient_mbps);
    assert!(
        fs::read(&old_library).unwrap() == old_bytes,
        "a running sweep would have lost its code"
    );

    let versions: Vec<String> = (find_runs(&workshop.path("runs")).unwrap().iter())
        .map(|run| {
            serde_json::from_slice::<Value>(&fs::read(run.join("run.json")).unwrap()).unwrap()
        })
        .map(|info| info["versions"]["policies"].to_string())
        .collect();
    assert!(
        versions.len() == 2 && versions[0] != versions[1],
        "{versions:?}"
    );
    assert!(versions[0].contains("sha256:"));

    let no_cargo = |policy: &Path| -> Command {
        let mut command = workshop.nstr("policy list");
        command.arg(policy).env("CARGO", "no-such-program");
        command
    };
    assert!(succeeds(&mut no_cargo(&old_library)).contains("patience = 4"));
    assert!(fails(&mut no_cargo(Path::new(CRATE)), 1).contains("install Rust"));
}

#[test]
fn a_tilde_that_no_shell_has_expanded_means_the_home_folder() {
    let (home, study) = (TempDir::new().unwrap(), TempDir::new().unwrap());
    succeeds(nstr("policy new").arg(home.path().join("mine.py")));
    let file = study.path().join("study.toml");
    fs::write(&file, r#"policy = ["wait", "~/mine.py"]"#).unwrap();
    let mut command = nstr("simulate --engine fast --runs 1 --duration 0.1");
    let rows = rows(command.arg(file).env("HOME", home.path()));
    assert_eq!(rows[1]["policy"], "~/mine.py");
}

#[test]
fn a_folder_with_files_in_it_is_left_alone() {
    let workshop = Workshop::new();
    fs::write(workshop.source(), "my work").unwrap();
    assert!(fails(workshop.nstr("policy new").arg(CRATE), 2).contains("not empty"));
    assert_eq!(fs::read_to_string(workshop.source()).unwrap(), "my work");
}
