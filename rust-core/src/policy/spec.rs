//! Names and parameter strings, as people type them.

use super::{PolicyError, built_in};
use crate::scenario::PolicySpec;

/// The policy that an empty name stands for.
pub const DEFAULT_POLICY: &str = "wait";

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

/// Points a mistyped name to the nearest of `names`, if one is near, and lists them all.
pub(super) fn suggest(typed: &str, names: &[&str], what: &str) -> String {
    let typed = typed.to_lowercase();
    let nearest = names
        .iter()
        .map(|name| (strsim::jaro_winkler(&typed, name), name))
        .max_by(|left, right| left.0.total_cmp(&right.0))
        .filter(|(likeness, _)| *likeness > 0.7);
    let list = names.join(", ");
    match nearest {
        Some((_, name)) => format!("did you mean `{name}`? The {what} are: {list}"),
        None if names.is_empty() => format!("it has no {what}"),
        None => format!("the {what} are: {list}"),
    }
}
