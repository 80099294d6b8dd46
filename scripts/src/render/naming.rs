//! The names by which a user picks and renames what a table or a figure shows.

use std::path::Path;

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

/// Which of `shown` the user means by `typed`. Tables give a policy's path and figures its file's
/// name, so either will do in both.
fn meant<'a>(typed: &str, shown: &'a [String]) -> Option<&'a String> {
    let number = |text: &str| text.parse::<f64>().ok();
    let stem = |path: &str| {
        let file = Path::new(path).file_name().and_then(|it| it.to_str());
        let file = file.unwrap_or(path);
        file.strip_suffix(".py").unwrap_or(file).to_owned()
    };
    let is_alike = |name: &&String| match (number(typed), number(name)) {
        (Some(typed), Some(own)) => typed == own,
        _ if *name == BASELINE => normalized(typed) == "baseline",
        _ => stem(name) == typed || **name == stem(typed),
    };
    let alike = Vec::from_iter(shown.iter().filter(is_alike));
    let only = alike
        .first()
        .filter(|first| alike.iter().all(|it| it == *first));
    (shown.iter().find(|name| *name == typed)).or(only.copied())
}

/// Those of the `values` of `key` that a filter has `wanted`.
pub(super) fn look_up(key: &str, wanted: &[String], values: &[String]) -> Result<Vec<String>> {
    let find = |typed: &String| {
        meant(typed, values).cloned().ok_or_else(|| {
            bad_input(format!(
                "--where: nothing has {key} = {typed}; its values are {}",
                values.join(", ")
            ))
        })
    };
    wanted.iter().map(find).collect()
}

/// Carries out `OLD=NEW`. Either may hold an equals sign, so the old name is found among `names`.
pub(crate) fn rename(names: Vec<&mut String>, change: &str) -> Result<()> {
    let mut known = Vec::from_iter(names.iter().map(|name| name.to_string()));
    known.sort();
    known.dedup();
    let found = change.rmatch_indices('=').find_map(|(at, _)| {
        let old = meant(&change[..at], &known)?;
        Some((old, &change[at + 1..]))
    });
    let Some((old, new)) = found else {
        let known = Vec::from_iter(known.iter().map(|name| format!("{name:?}"))).join(", ");
        return Err(bad_input(format!(
            "--rename: `{change}` must be OLD=NEW with one of these names: {known}"
        )));
    };
    for name in names.into_iter().filter(|name| *name == old) {
        new.clone_into(name);
    }
    Ok(())
}
