//! Writes a policy in Python, or a policy crate that builds with no network and no checkout.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use nstr_core::policy::python::is_python;

use crate::error::bad_input;

const MANIFEST: &str = include_str!("template/manifest.toml");
const SOURCE: &str = include_str!("template/lib.rs");
const SCRIPT: &str = include_str!("template/policy.py");
/// What the templates call the crate.
const PLACEHOLDER: &str = "\"my-policy\"";
const API_CRATE: &str = "nstr-policy";

/// Names that would clash with a dependency, or with a folder that Cargo makes.
const RESERVED: [&str; 10] = [
    API_CRATE,
    "std",
    "core",
    "alloc",
    "test",
    "proc-macro",
    "build",
    "deps",
    "examples",
    "incremental",
];

/// Writes a working policy as the Python file or the crate `path`, and tells which file holds it.
pub(crate) fn scaffold(path: &Path) -> Result<PathBuf> {
    if is_python(path) {
        write_script(path).map(|()| path.to_owned())
    } else {
        write_crate(path).map(|()| path.join("src/lib.rs"))
    }
}

fn write_script(file: &Path) -> Result<()> {
    let shown = file.display();
    if file.symlink_metadata().is_ok() {
        return Err(bad_input(format!("`{shown}` exists; choose a new name")));
    }
    fs::create_dir_all(file.parent().unwrap_or(file))
        .and_then(|()| File::create_new(file)?.write_all(SCRIPT.as_bytes()))
        .map_err(|error| bad_input(format!("cannot write `{shown}`: {error}")))
}

/// `folder` must be new or empty.
fn write_crate(folder: &Path) -> Result<()> {
    let shown = folder.display();
    match fs::read_dir(folder).map(|mut entries| entries.next().is_none()) {
        Ok(true) => {}
        Ok(false) => {
            return Err(bad_input(format!(
                "`{shown}` is not empty; choose a new folder"
            )));
        }
        Err(error) if error.kind() == ErrorKind::NotFound => {}
        Err(error) => {
            return Err(bad_input(format!(
                "cannot make a crate in `{shown}`: {error}"
            )));
        }
    }
    for (path, text) in files(&crate_name(&std::path::absolute(folder)?)) {
        let path = folder.join(path);
        fs::create_dir_all(path.parent().unwrap_or(folder))
            .and_then(|()| fs::write(&path, text))
            .with_context(|| format!("cannot write `{}`", path.display()))?;
    }
    Ok(())
}

fn files(name: &str) -> Vec<(String, String)> {
    let named = |template: &str| template.replace(PLACEHOLDER, &format!("\"{name}\""));
    let api_manifest = format!(
        "# A copy of the interface that came with nstr. Later releases load what is built with it.\n\
         [package]\nname = \"{API_CRATE}\"\nversion = \"{}\"\nedition = \"2024\"\nlicense = \"MIT\"\n",
        env!("CARGO_PKG_VERSION")
    );
    let mut files = vec![
        ("Cargo.toml".to_owned(), named(MANIFEST)),
        ("src/lib.rs".to_owned(), named(SOURCE)),
        (".gitignore".to_owned(), "/target\n".to_owned()),
        (format!("{API_CRATE}/Cargo.toml"), api_manifest),
    ];
    for (path, text) in nstr_policy::sources::FILES {
        files.push((format!("{API_CRATE}/src/{path}"), (*text).to_owned()));
    }
    files
}

/// The folder's name, cut down to what Cargo takes for a package.
fn crate_name(folder: &Path) -> String {
    let name = folder
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .to_ascii_lowercase();
    let words = name.split(|letter: char| !letter.is_ascii_alphanumeric());
    let name = words
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("-");
    if name.is_empty() {
        "policy".to_owned()
    } else if name.starts_with(|letter: char| letter.is_ascii_digit()) || RESERVED.contains(&&*name)
    {
        format!("policy-{name}")
    } else {
        name
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_folder_gives_a_valid_package_name() {
        for (folder, name) in [
            ("/studies/My Policy (v2)", "my-policy-v2"),
            ("/studies/2nd_try", "policy-2nd-try"),
            ("/studies/nstr_policy", "policy-nstr-policy"),
            ("/studies/정책", "policy"),
        ] {
            assert_eq!(crate_name(Path::new(folder)), name);
        }
    }
}
