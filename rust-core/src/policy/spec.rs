//! Names and parameter strings, as people type them.

use super::built_in::{self, DEFAULT_POLICY};
use super::error::PolicyError;
use crate::scenario::PolicySpec;

/// Whether `name` stands for a built-in policy, and not for a path.
pub fn is_built_in(name: &str) -> bool {
    built_in::find(name).is_some()
}

/// The policy `name`, or the default if that is empty, with the parameters in a text such as
/// `link=1,cap=64`. Semicolons separate too.
pub fn parse_spec(name: &str, params: &str) -> Result<PolicySpec, PolicyError> {
    let name = if name.trim().is_empty() {
        DEFAULT_POLICY
    } else {
        name
    };
    let refuse = |reason| PolicyError::Setup {
        policy: name.to_owned(),
        reason,
    };
    let mut spec = PolicySpec::named(name);
    for setting in params
        .split([',', ';'])
        .map(str::trim)
        .filter(|setting| !setting.is_empty())
    {
        let Some((key, value)) = setting.split_once('=') else {
            return Err(refuse(format!("`{setting}` is not KEY=VALUE")));
        };
        let key = key.trim_end();
        if spec
            .params
            .insert(key.to_owned(), value.trim_start().to_owned())
            .is_some()
        {
            return Err(refuse(format!("`{key}` is set twice")));
        }
    }
    Ok(spec)
}
