//! From what the user typed to a policy that any process can load.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use anyhow::Result;
use nstr_core::policy::{self, LoadedPolicy, ParamInfo};
use nstr_core::scenario::PolicySpec;

use super::compile;
use crate::error::bad_input;

/// Each crate's library. A command builds a crate once, so all its runs have the same code.
static BUILT: Mutex<BTreeMap<PathBuf, PathBuf>> = Mutex::new(BTreeMap::new());

/// Builds the policy if it is a crate, and checks that it loads with its parameters.
///
/// The result names a built-in as `policy list` does, or a library by its absolute path with what
/// was typed as its label. Its parameters are spelled as the policy declares them.
pub fn resolve(spec: &PolicySpec) -> Result<PolicySpec> {
    Ok(resolve_and_load(spec)?.0)
}

/// The parameters of a built-in, a crate or a library.
pub fn parameters(name: &str) -> Result<Vec<ParamInfo>> {
    let (_, loaded) = resolve_and_load(&PolicySpec::named(name))?;
    Ok(loaded.info().params.clone())
}

pub(crate) fn resolve_and_load(spec: &PolicySpec) -> Result<(PolicySpec, LoadedPolicy)> {
    let mut resolved = spec.clone();
    let is_built_in = policy::is_built_in(&spec.name);
    // What is neither is left for `load` to explain.
    if !is_built_in && let Ok(path) = expand_home(&spec.name).canonicalize() {
        resolved.label = Some(spec.display_name().to_owned());
        resolved.name = library_at(&path)?
            .into_os_string()
            .into_string()
            .map_err(|path| {
                bad_input(format!(
                    "the path of the policy `{}` is not UTF-8",
                    path.display()
                ))
            })?;
    }
    let loaded = policy::load(&resolved).map_err(bad_input)?;
    let info = loaded.info();
    if is_built_in {
        resolved.name.clone_from(&info.name);
    }
    resolved.params = (info.params.iter())
        .filter_map(|param| {
            let (_, value) = spec.params.iter().find(|(key, _)| param.is_named(key))?;
            Some((param.name.clone(), value.clone()))
        })
        .collect();
    Ok((resolved, loaded))
}

/// A shell leaves the tilde alone in `wait,~/my-policy`, and a scenario file has no shell.
fn expand_home(name: &str) -> PathBuf {
    match (name.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => name.into(),
    }
}

fn library_at(path: &Path) -> Result<PathBuf> {
    let folder = match path.parent() {
        Some(parent) if path.ends_with("Cargo.toml") => parent,
        _ if path.is_dir() => path,
        _ => return Ok(path.to_owned()),
    };
    let mut built = BUILT.lock().unwrap_or_else(PoisonError::into_inner);
    if !built.contains_key(folder) {
        built.insert(folder.to_owned(), compile::build(folder)?);
    }
    Ok(built[folder].clone())
}
