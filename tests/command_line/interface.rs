//! Help, versions, completions, pipes and the three commands' rows.

use std::fs;
use std::process::{Command, Stdio};

use serde_json::json;

use crate::helpers::{awkward_folder, column, outputs};
use crate::support::{fails, nstr, number, repository, rows, succeeds};

#[test]
fn the_version_names_ns3() {
    assert!(succeeds(&mut nstr("--version")).contains("(ns-3."));
}

#[test]
fn compare_gives_both_models_and_the_simulation() {
    let rows = rows(&mut nstr(
        "compare --engine fast,ns3 --duration 100ms --runs 1 --mld 1 --sld 1",
    ));
    assert_eq!(
        column(&rows, "source"),
        json!(["paper-model", "refined-model", "ns3", "fast"])
    );
    for row in &rows {
        assert!(number(row, "sld_ul_mbps") > 50.0, "{row}");
        assert!(row["str_ul_mbps"].is_null());
    }
}

#[test]
fn compare_says_why_there_is_no_prediction() {
    let arguments = "--policy pifs --engine fast --duration 50ms --format json";
    let (output, errors) = outputs(&mut nstr(&format!("compare {arguments}")), 0);
    let rows: Vec<_> = serde_json::from_str(&output).unwrap();
    assert_eq!(column(&rows, "source"), json!(["fast"]));
    assert!(
        errors.contains("no prediction: the paper model does not cover"),
        "{errors}"
    );
    assert!(fails(&mut nstr(&format!("predict {arguments}")), 2).contains("pifs"));
}

#[test]
fn predict_takes_the_refined_model_but_the_papers_under_its_preset() {
    assert_eq!(rows(&mut nstr("predict"))[0]["source"], "refined-model");
    let preset = rows(&mut nstr("predict --preset paper-analysis"));
    assert_eq!(preset[0]["source"], "paper-model");
    let spelled_out = "predict --preset Paper_Analysis --gi 3.2us --ampdu 160 --gamma 1/3";
    assert_eq!(rows(&mut nstr(spelled_out)), preset);
    assert_ne!(
        rows(&mut nstr("predict --preset paper-analysis --gi 800")),
        preset
    );
}

#[test]
fn a_closed_pipe_is_no_error() {
    for arguments in [
        "predict",
        "simulate --engine fast --duration 10ms",
        "keys",
        "completions bash",
        "--help",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = nstr(arguments);
        let status = command
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .status();
        assert_eq!(status.unwrap().code(), Some(0), "{arguments}");
    }
}

#[test]
fn bash_completes_flags_and_names() {
    let folder = awkward_folder();
    let script = folder.path().join("nstr.bash");
    fs::write(&script, succeeds(&mut nstr("completions bash"))).unwrap();
    let complete = |words: &[&str]| {
        let ask = r#"source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
            _nstr nstr "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}""#;
        succeeds(
            Command::new("bash")
                .args(["-c", ask])
                .arg(&script)
                .args(words)
                .stdin(Stdio::null()),
        )
    };
    assert_eq!(
        complete(&["nstr", "simulate", "--cw-m"]),
        "--cw-min --cw-max\n"
    );
    assert_eq!(complete(&["nstr", "compare", "--phy", "s"]), "spectrum\n");
}

#[test]
fn help_starts_with_the_common_flags() {
    for (command, common, rare) in [
        ("simulate", "--engine", "--radius"),
        ("predict", "--model", "--runs"),
    ] {
        let help = succeeds(&mut nstr(&format!("{command} --help")));
        let (_, flags) = help.split_once("Options:\n").unwrap();
        let (first, others) = flags.split_once("\n\n").unwrap();
        assert!(
            first.contains("--policy") && first.contains(common),
            "{first}"
        );
        assert!(
            first.lines().count() < 20 && others.contains(rare),
            "{first}"
        );
    }
}

#[test]
fn every_example_in_help_runs() {
    let folder = awkward_folder();
    let mut tried = 0;
    for command in ["predict", "simulate", "compare"] {
        let help = succeeds(&mut nstr(&format!("{command} --help")));
        for example in help.lines().filter_map(|line| line.strip_prefix("  nstr ")) {
            // The Slurm tests run that example's last flags.
            let example = example.split(" --runner").next().unwrap();
            let brief = format!("{example} --engine fast --duration 20ms --runs 1 --max-runs 2");
            assert!(!succeeds(nstr(&brief).current_dir(&folder)).is_empty());
            tried += 1;
        }
    }
    assert!(tried >= 9);
}

#[test]
fn the_manual_lists_every_key_as_the_command_does() {
    let manual = fs::read_to_string(repository().join("docs/scenarios.md")).unwrap();
    let keys = rows(&mut nstr("keys"));
    assert!(keys.len() > 50);
    for key in keys {
        let [name, default, meaning] =
            ["key", "default", "meaning"].map(|at| key[at].as_str().unwrap_or(""));
        let line = format!("| `{name}` | {default} | {meaning} |");
        assert!(
            manual.contains(&line),
            "docs/scenarios.md lacks the line\n{line}"
        );
    }
}
