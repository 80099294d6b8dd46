//! Each way in which an outside policy can be wrong gets a message that names the cause.

use std::fs;
use std::process::Command;

use crate::crates::{CRATE, Workshop, edit, faulty_library};
use crate::support::{fails, nstr, succeeds};

fn assert_says(message: &str, parts: &[&str]) {
    for part in parts {
        assert!(message.contains(part), "no `{part}` in:\n{message}");
    }
}

fn refusal(workshop: &Workshop, policy: &str) -> String {
    fails(
        workshop.nstr("simulate --engine fast --policy").arg(policy),
        2,
    )
}

#[test]
fn a_crate_that_gives_no_library() {
    let workshop = Workshop::new();
    edit(&workshop.path(CRATE).join("Cargo.toml"), "cdylib", "rlib");
    assert_says(
        &refusal(&workshop, CRATE),
        &["builds no shared library", "cdylib"],
    );
    edit(
        &workshop.source(),
        "StationAction::Hold\n",
        "StationAction::Hodl\n",
    );
    assert_says(
        &refusal(&workshop, CRATE),
        &["does not compile", "src/lib.rs:", "Hodl"],
    );
    assert_says(
        &refusal(&workshop, &format!("{CRATE}/src")),
        &["no Cargo.toml"],
    );
}

#[test]
fn a_file_that_is_no_policy() {
    let workshop = Workshop::new();
    let library = fs::read(faulty_library()).unwrap();
    for (bytes, cause) in [
        (&b""[..], "not a shared library"),
        (b"fn main() {}", "not a shared library"),
        (&library[..library.len() / 2], "cut short"),
    ] {
        fs::write(workshop.path("file.so"), bytes).unwrap();
        assert_says(&refusal(&workshop, "file.so"), &["file.so", cause]);
    }
    assert_says(
        &refusal(&workshop, "./absent"),
        &["./absent", "No such file"],
    );
}

#[test]
fn a_library_that_is_no_policy_of_this_version() {
    let workshop = Workshop::new();
    let version_2 =
        "#[no_mangle] pub extern \"C\" fn nstr_policy_exports() -> &'static [u64; 2] { &[16, 2] }";
    for (source, causes) in [
        ("", ["not a policy", "export_policy!"]),
        (version_2, ["version 2 of the policy ABI", "has version 1"]),
    ] {
        fs::write(workshop.path("other.rs"), source).unwrap();
        let mut rustc = Command::new("rustc");
        succeeds(
            rustc
                .args(["--crate-type=cdylib", "other.rs"])
                .current_dir(workshop.path("")),
        );
        assert_says(&refusal(&workshop, "libother.so"), &causes);
    }
}

#[test]
fn a_panic_or_an_impossible_action_in_either_engine() {
    for engine in ["fast", "ns3"] {
        for (fault, causes) in [
            (
                "panic",
                [
                    "policy `faulty` panicked at 0.",
                    "out of tokens (src/lib.rs:",
                ],
            ),
            (
                "impossible",
                [
                    "policy `faulty` chose an impossible action at 0.",
                    "HoldFor",
                ],
            ),
        ] {
            let flags = format!(
                "simulate --engine {engine} --mld 1 --sld 0 --runs 1 --param fault={fault}"
            );
            let message = fails(nstr(&flags).arg("--policy").arg(faulty_library()), 1);
            assert_says(&message, &causes);
        }
    }
}

#[test]
fn a_policy_that_never_returns_ends_its_run_in_both_engines() {
    for engine in ["fast", "ns3"] {
        let mut command = nstr(&format!(
            "simulate --engine {engine} --runs 1 --param fault=spin"
        ));
        command
            .arg("--policy")
            .arg(faulty_library())
            .env("NSTR_POLICY_TIMEOUT", "1");
        let errors = fails(&mut command, 1);
        assert!(
            errors.contains("has not returned from a call for 1 s, at "),
            "{errors}"
        );
    }
}
