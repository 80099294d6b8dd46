//! The command links ns-3, so all of it must be distributable under the GPL-2.0 alone.

use std::process::Command;

use crate::support::{repository, succeeds};

/// Apache-2.0 is missing on purpose: its patent terms conflict with version 2 of the GPL.
const COMPATIBLE: [&str; 8] = [
    "BSD-2-Clause",
    "BSD-3-Clause",
    "BSL-1.0",
    "GPL-2.0-only",
    "ISC",
    "MIT",
    "Unlicense",
    "Zlib",
];

/// Whether each `AND` part of an SPDX expression offers a compatible choice.
fn is_compatible(expression: &str) -> bool {
    expression.split(" AND ").all(|part| {
        part.trim_matches(['(', ')'])
            .replace('/', " OR ")
            .split(" OR ")
            .any(|choice| COMPATIBLE.contains(&choice.trim()))
    })
}

#[test]
fn apache_counts_only_as_one_of_several_choices() {
    assert!(is_compatible("(Apache-2.0 OR MIT) AND BSD-3-Clause"));
    for refused in ["Apache-2.0", "MIT AND Apache-2.0", "GPL-3.0-only", ""] {
        assert!(!is_compatible(refused), "{refused}");
    }
}

#[test]
fn every_linked_crate_is_compatible_with_ns3() {
    let tree = succeeds(
        Command::new(env!("CARGO"))
            .args(["tree", "--locked", "--package=nstr", "--prefix=none"])
            .args(["--edges=normal,no-proc-macro", "--format={l}|{p}"])
            .current_dir(repository()),
    );
    assert!(tree.contains("|cxx v"), "{tree}");
    let refused: Vec<_> = tree
        .lines()
        .filter(|line| !is_compatible(line.split('|').next().unwrap()))
        .collect();
    assert!(refused.is_empty(), "{refused:?}");
}
