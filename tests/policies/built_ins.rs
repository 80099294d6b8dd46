//! The built-in policies in both engines.

use std::fs;
use std::path::{Path, PathBuf};

use nstr_core::policy::built_ins;

use crate::support::{nstr, number, repository, rows, succeeds};

#[test]
fn each_runs_in_both_engines_and_only_free_riders_are_flagged() {
    let policies = built_ins();
    let names: Vec<&str> = policies.iter().map(|policy| policy.name.as_str()).collect();
    for engine in ["fast", "ns3"] {
        let flags =
            format!("simulate --engine {engine} --sld 0 --ampdu 16 --duration 0.2 --runs 1");
        let rows = rows(nstr(&flags).args(["--policy", &names.join(",")]));
        assert_eq!(rows.len(), policies.len());
        for (row, policy) in rows.iter().zip(&policies) {
            assert_eq!(row["policy"], policy.name);
            assert!(
                number(row, "mld_ul_mbps") > 1.0 && number(row, "mld_dl_mbps") > 1.0,
                "{row}"
            );
            assert_eq!(
                number(row, "violations") == 0.0,
                policy.keeps_to_standard,
                "{row}"
            );
        }
    }
}

#[test]
fn the_list_and_the_manual_show_every_policy_and_parameter() {
    let list = succeeds(&mut nstr("policy list"));
    let manual = fs::read_to_string(repository().join("docs/policies.md")).unwrap();
    for policy in built_ins() {
        let (claim, cell) = match policy.keeps_to_standard {
            true => ("keeps to", "| yes |"),
            false => ("does not keep to", "| no |"),
        };
        assert!(
            list.contains(&format!("{} ({claim} the audited rules)", policy.name)),
            "{list}"
        );
        let start = format!("| `{}` |", policy.name);
        let line = manual
            .lines()
            .find(|line| line.starts_with(&start))
            .expect(&start);
        assert!(line.ends_with(cell), "{line}");
        for param in &policy.params {
            assert!(
                list.contains(&format!("{} = {}", param.name, param.default)),
                "{list}"
            );
            assert!(
                line.contains(&format!("`{}` = {}", param.name, param.default)),
                "{line}"
            );
        }
    }
}

fn cpp_files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| {
            if path.is_dir() {
                cpp_files(&path)
            } else {
                vec![path]
            }
        })
        .filter(|path| {
            path.extension()
                .is_some_and(|extension| extension == "cc" || extension == "h")
        })
        .collect()
}

#[test]
fn no_cpp_file_names_a_policy() {
    let module = repository().join("ns3-module");
    let (mut files, policies) = (cpp_files(&module), built_ins());
    // A test is a user of the module, and has to say which policy it expects what of.
    files.retain(|file| !file.starts_with(module.join("test")));
    assert!(files.len() > 10);
    for file in files {
        let text = fs::read_to_string(&file).unwrap();
        for name in policies.iter().map(|policy| &policy.name) {
            // Several names are ordinary words too, so only these forms count.
            for form in [
                format!("\"{name}\""),
                format!("`{name}`"),
                format!("={name}"),
            ] {
                assert!(!text.contains(&form), "{} has {form}", file.display());
            }
        }
    }
}
