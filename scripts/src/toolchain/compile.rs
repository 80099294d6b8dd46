//! Builds a policy crate with Cargo.

use std::env::consts::DLL_SUFFIX;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use serde::Deserialize;
use sha2::{Digest, Sha256};
use tempfile::Builder;

use crate::error::bad_input;

/// The part that we need of one of Cargo's `compiler-artifact` messages.
#[derive(Deserialize)]
struct Artifact {
    manifest_path: PathBuf,
    filenames: Vec<PathBuf>,
}

/// Brings the crate in the canonical path `folder` up to date, and returns its library.
pub(super) fn build(folder: &Path) -> Result<PathBuf> {
    let shown = folder.display();
    let manifest = folder.join("Cargo.toml");
    if !manifest.is_file() {
        return Err(bad_input(format!(
            "`{shown}` is not a policy crate: it has no Cargo.toml; `nstr policy new DIR` makes one"
        )));
    }
    let cargo = std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into());
    let output = Command::new(cargo)
        .args(["build", "--release", "--lib", "--quiet", "--message-format=json-render-diagnostics"])
        // A panic that aborts could not be reported with the policy's name and the time.
        .env("CARGO_PROFILE_RELEASE_PANIC", "unwind")
        .current_dir(folder)
        .output()
        .with_context(|| format!("cannot run cargo to build the policy `{shown}`; install Rust, or name a built library"))?;
    let diagnostics = String::from_utf8_lossy(&output.stderr);
    if !output.status.success() {
        return Err(bad_input(format!(
            "the policy `{shown}` does not compile:\n\n{}",
            diagnostics.trim_end()
        )));
    }
    // Warnings are worth seeing, but not worth failing for if nobody is listening.
    let _ = std::io::stderr().write_all(diagnostics.as_bytes());

    let library = String::from_utf8_lossy(&output.stdout)
        .lines()
        .filter_map(|line| serde_json::from_str::<Artifact>(line).ok())
        .filter(|artifact| artifact.manifest_path == manifest)
        .flat_map(|artifact| artifact.filenames)
        .find(|file| file.to_string_lossy().ends_with(DLL_SUFFIX))
        .ok_or_else(|| {
            bad_input(format!(
                "`{shown}` builds no shared library; a policy needs `crate-type = [\"cdylib\"]` under [lib] in its Cargo.toml"
            ))
        })?;
    keep(&library).with_context(|| format!("cannot keep a copy of `{}`", library.display()))
}

/// Copies `library` to a path that depends on its contents, so that editing and rebuilding the
/// crate does not change the code under a sweep that is still running.
fn keep(library: &Path) -> Result<PathBuf> {
    let bytes = fs::read(library)?;
    let hash = format!("{:x}", Sha256::digest(&bytes));
    let folder = library.with_file_name("nstr").join(&hash[..16]);
    let copy = folder.join(library.file_name().context("it has no file name")?);
    if fs::read(&copy).is_ok_and(|kept| kept == bytes) {
        return Ok(copy);
    }
    fs::create_dir_all(&folder)?;
    let permissions = fs::metadata(library)?.permissions();
    let mut partial = Builder::new()
        .permissions(permissions)
        .tempfile_in(&folder)?;
    partial.write_all(&bytes)?;
    partial.persist(&copy)?;
    Ok(copy)
}
