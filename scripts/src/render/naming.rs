//! The names by which a user picks and renames what a table or a figure shows.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;

use super::layout::wording::BASELINE;
use crate::error::bad_input;
use crate::keys::nearest::normalized;

/// A key, and the values of it that are kept, in the order in which they are shown.
pub(crate) type Filter = (String, Vec<String>);

/// Reads `KEY=VALUE,VALUE`.
pub(crate) fn parse_filter(text: &str) -> Result<Filter, String> {
    let (key, values) = (text.split_once('=')).ok_or("write it as KEY=VALUE or KEY=VALUE,VALUE")?;
    let values = values.split(',').map(|value| value.trim().to_owned());
    Ok((key.trim().to_owned(), values.collect()))
}

/// The name that figures give the policy at each path.
pub(super) type PolicyNames = BTreeMap<String, String>;

fn is_same_path(one: &str, other: &str) -> bool {
    one.trim_start_matches("./") == other.trim_start_matches("./")
}

/// Which of `shown` the user means by `typed`. Tables give a policy's path and figures its name, so
/// either will do in both, as long as it can be only one.
fn meant<'a>(typed: &str, shown: &'a [String], policies: &PolicyNames) -> Option<&'a String> {
    let exactly = |wanted: &str| shown.iter().find(|name| *name == wanted);
    let by_path = policies.iter().find(|(path, _)| is_same_path(path, typed));
    let number = |text: &str| text.parse::<f64>().ok();
    let is_alike = |name: &&String| match (name.as_str(), typed) {
        (BASELINE, _) => normalized(typed) == "baseline",
        ("true", "yes") | ("false", "no") => true,
        (name, _) if number(name).is_some() => number(name) == number(typed),
        (name, _) => {
            let file = name.rsplit('/').next().unwrap_or(name);
            is_same_path(name, typed) || [file, file.trim_end_matches(".py")].contains(&typed)
        }
    };
    let only_alike = || match Vec::from_iter(shown.iter().filter(is_alike))[..] {
        [only] => Some(only),
        _ => None,
    };
    match by_path {
        Some((_, name)) => exactly(typed).or_else(|| exactly(name)),
        None => exactly(typed).or_else(only_alike),
    }
}

/// Those of the different `values` of `key` that a filter has `wanted`.
pub(super) fn look_up(
    (key, wanted): (&str, &[String]),
    values: &[String],
    policies: &PolicyNames,
) -> Result<Vec<String>> {
    let find = |typed: &String| {
        meant(typed, values, policies).cloned().ok_or_else(|| {
            bad_input(match values {
                [] => format!("--where: {key} is a figure or empty, so it cannot choose lines"),
                _ => format!(
                    "--where: nothing has {key} = {typed}; its values are {}",
                    values.join(", ")
                ),
            })
        })
    };
    wanted.iter().map(find).collect()
}

/// Carries out each `OLD=NEW`, all at once. Either may hold an equals sign, so the old name is found
/// among `names`.
pub(super) fn rename(
    names: Vec<&mut String>,
    changes: &[String],
    policies: &PolicyNames,
) -> Result<()> {
    let known = BTreeSet::from_iter(names.iter().map(|name| name.to_string()));
    let (known, mut new_names) = (Vec::from_iter(known), BTreeMap::new());
    for change in changes {
        let found = change.rmatch_indices('=').find_map(|(at, _)| {
            let old = meant(&change[..at], &known, policies)?;
            Some((old, &change[at + 1..]))
        });
        let Some((old, new)) = found else {
            let known = Vec::from_iter(known.iter().map(|name| format!("{name:?}"))).join(", ");
            return Err(bad_input(format!(
                "--rename: `{change}` must be OLD=NEW with one of these names: {known}"
            )));
        };
        new_names.insert(old, new);
    }
    for name in names {
        if let Some(&new) = new_names.get(&*name) {
            new.clone_into(name);
        }
    }
    Ok(())
}
