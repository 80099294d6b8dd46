//! A policy library that was built against the release's interface runs as one built today does.

// It is compiled here as well, so that the formatter and the lints see it.
#[path = "policies/witness.rs"]
mod witness;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use nstr::analysis::{analyze_run, find_runs};
use tempfile::TempDir;

use crate::support::{nstr, repository, succeeds};

/// Makes `folder` a crate of the witness, with a copy of today's interface.
fn write_crate(folder: &Path) {
    succeeds(nstr("policy new").arg(folder));
    let source = include_str!("policies/witness.rs");
    fs::write(folder.join("src/lib.rs"), source).unwrap();
}

/// Puts the release's interface in place of the copy in the crate at `folder`.
fn use_released_interface(folder: &Path) {
    let (sources, archive) = (folder.join("nstr-policy/src"), folder.join("released.tar"));
    succeeds(
        Command::new("bash")
            .arg(repository().join(".ci/released-source"))
            .args([archive.as_os_str(), "rust-core/policy-api/src".as_ref()]),
    );
    fs::remove_dir_all(&sources).unwrap();
    fs::create_dir(&sources).unwrap();
    succeeds(
        Command::new("tar")
            .arg("-xf")
            .arg(&archive)
            .current_dir(&sources),
    );
}

fn build(folder: &Path) -> PathBuf {
    let mut command = nstr("policy build");
    let library = succeeds(command.arg(folder).env_remove("CARGO_TARGET_DIR"));
    library.trim_end().into()
}

/// The PPDUs and events of a run in which every device follows `library`.
fn trace(library: &Path, engine: &str, salt: u32) -> [String; 2] {
    let out = TempDir::new().unwrap();
    let flags = format!(
        "simulate --engine {engine} --param salt={salt} --mld 2 --sld 1 --ampdu 8 --duration 0.2 \
         --runs 1 --policy"
    );
    succeeds(nstr(&flags).arg(library).arg("--out").arg(out.path()));
    let run = &find_runs(out.path()).unwrap()[0];
    let total = analyze_run(run).unwrap().total;
    let actions = [total.holds, total.redraws, total.skips, total.sync_starts];
    assert!(!actions.contains(&0), "{engine}: {actions:?}");
    ["ppdus.csv", "events.csv"].map(|file| fs::read_to_string(run.join(file)).unwrap())
}

#[test]
#[ignore = "needs the Git history; .ci/run runs it"]
fn a_library_of_the_release_sees_and_does_the_same_in_both_engines() {
    let folder = TempDir::new().unwrap();
    let crates = ["then", "now"].map(|name| folder.path().join(name));
    crates.iter().for_each(|folder| write_crate(folder));
    use_released_interface(&crates[0]);
    let [then, now] = crates.map(|folder| build(&folder));
    for engine in ["fast", "ns3"] {
        let expected = trace(&now, engine, 1);
        assert!(
            trace(&then, engine, 1) == expected,
            "the traces differ in {engine}"
        );
        assert!(
            trace(&then, engine, 2) != expected,
            "what the policy sees has no effect in {engine}"
        );
    }
}
