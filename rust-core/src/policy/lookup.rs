//! Finds the policy that a name or a path stands for.

use std::path::Path;

use super::built_in::{self, built_ins};
use super::error::PolicyError;
use super::library;
use super::loaded::LoadedPolicy;
use super::python;
use super::suggestion::suggest;
use crate::scenario::PolicySpec;

/// Loads a built-in by name, whatever its letter case, or else a library or a Python file by path,
/// and checks the parameters. Loading a file runs its code.
pub fn load(spec: &PolicySpec) -> Result<LoadedPolicy, PolicyError> {
    let path = Path::new(&spec.name);
    let factory = match built_in::find(&spec.name) {
        Some(factory) => factory,
        None if python::is_python(path) => python::open(path)?,
        None if path.exists() || spec.name.contains(['/', '.']) => library::open(path)?,
        None => {
            let infos = built_ins();
            let names: Vec<&str> = infos.iter().map(|info| info.name.as_str()).collect();
            let file = path.with_extension("py");
            let hint = match file.is_file() {
                true => format!("did you mean `{}`?", file.display()),
                false => suggest(&spec.name, &names, "built-in policies"),
            };
            return Err(PolicyError::Unknown {
                name: spec.name.clone(),
                hint,
            });
        }
    };
    LoadedPolicy::new(factory, &spec.params)
}
