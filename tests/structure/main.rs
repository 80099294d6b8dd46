//! In `scripts/src`, a folder uses only those below it.

#[path = "../support/mod.rs"]
mod support;

mod paths;

use std::fs;
use std::path::{Path, PathBuf};

use paths::paths_in;

/// From the top. Those of one layer do not use each other.
const LAYERS: [&[&str]; 8] = [
    &["lib", "main", "released"],
    &["commands"],
    &["input", "render"],
    &["results"],
    &["runs"],
    &["analysis"],
    &["keys", "toolchain", "trace"],
    &["error"],
];

fn depth(folder: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&folder))
}

fn sources() -> PathBuf {
    support::repository().join("scripts/src")
}

/// The paths in `source`, the text of `module`, that lead upwards or sideways.
fn forbidden(module: &[&str], source: &str) -> Vec<String> {
    let own = depth(module[0]).unwrap_or_else(|| panic!("`{}` has no layer", module[0]));
    let released = fs::read_to_string(sources().join("released.rs")).unwrap();
    // A folder offers its released names to other crates, but they are no way round the layers.
    let is_released = |folder: &str, name: &String| {
        let block = released.split(&format!("mod {folder} {{")).nth(1);
        let block = block.and_then(|rest| rest.split("\n}").next());
        let offered: String = (block.unwrap_or_default().split_inclusive(';'))
            .filter(|statement| statement.contains("pub use"))
            .collect();
        let paths = paths_in(&["released"], &offered);
        paths.iter().any(|path| path.last() == Some(name))
    };
    let is_allowed = |path: &Vec<String>| match &path[..] {
        [released, folder, all] if released == "released" && all == "*" => module == [folder],
        [folder, name] if is_released(folder, name) => false,
        // `released.rs` holds its modules inline, so their `super` is the file itself.
        [item] if module == ["released"] && depth(item).is_none() => true,
        [folder, ..] => folder == module[0] || depth(folder).is_some_and(|depth| depth > own),
        [] => true,
    };
    let paths = paths_in(module, source).into_iter();
    (paths.filter(|path| !is_allowed(path)))
        .map(|path| path.join("::"))
        .collect()
}

fn rust_files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => (entries.flat_map(|entry| rust_files(&entry.unwrap().path()))).collect(),
        Err(_) if path.extension().is_some_and(|ending| ending == "rs") => vec![path.to_owned()],
        Err(_) => Vec::new(),
    }
}

#[test]
fn no_import_points_upwards() {
    let files = rust_files(&sources());
    assert!(files.contains(&sources().join("runs/slurm/mod.rs")));
    let mut found = Vec::new();
    for file in files {
        let name = file.strip_prefix(sources()).unwrap().to_str().unwrap();
        let module = name.trim_end_matches(".rs").trim_end_matches("/mod");
        let module: Vec<&str> = module.split('/').collect();
        let paths = forbidden(&module, &fs::read_to_string(&file).unwrap());
        found.extend(paths.iter().map(|path| format!("{name} uses {path}")));
    }
    assert!(found.is_empty(), "{}", found.join("\n"));
}

#[test]
fn every_spelling_of_an_upward_import_is_noticed() {
    for (source, path) in [
        ("use crate::render::Table;", "render::Table"),
        ("use crate::{trace::{a, b},\n input as i};", "input"),
        ("use super::super::results::*;", "results::*"),
        ("fn f() { crate::commands::main(); }", "commands::main"),
        ("use crate::report::Row;", "report::Row"),
        (
            "use crate::analysis::{Rule, Breakdown};",
            "analysis::Breakdown",
        ),
        ("use crate::released::input::*;", "released::input::*"),
    ] {
        assert_eq!(forbidden(&["runs", "sweep"], source), [path]);
    }
    assert_eq!(forbidden(&["input"], "use super::render;"), ["render"]);
    let allowed = "// crate::input\nuse super::task::Task;\nuse crate::{analysis::Rule, error};";
    assert_eq!(forbidden(&["runs", "sweep"], allowed), [""; 0]);
}
