//! Finds the keys and values that a user names among those of the samples.

use anyhow::Result;

use super::drawn_row::policy_names;
use super::sample::{self, DIRECTION, Part, SCENARIO_DIRECTION, Sample};
use crate::error::bad_input;
use crate::keys::nearest::normalized;
use crate::render::layout::wording::plain;
use crate::render::naming::{Filter, look_up};
use crate::results::Row;

/// Those of `all` that the filters keep, in their order.
pub(super) fn chosen<'s, T>(
    filters: &[Filter],
    rows: &[Row],
    all: &'s [Sample<T>],
    what: &str,
) -> Result<Part<'s, T>> {
    let mut samples: Part<T> = all.iter().collect();
    if samples.is_empty() {
        return Err(bad_input(format!("none of these runs has {what}")));
    }
    let names = policy_names(rows);
    for (key, wanted) in filters {
        let key = key_called(key, "--where", all)?;
        let values = Vec::from_iter(sample::values(&samples, &key).into_iter().map(plain));
        let wanted = look_up((&key, wanted), &values, &names)?;
        let place =
            |sample: &Sample<T>| wanted.iter().position(|it| *it == plain(sample.key(&key)));
        samples.retain(|sample| place(sample).is_some());
        samples.sort_by_key(|sample| place(sample));
    }
    Ok(samples)
}

/// The key that is `typed`, or the only one that ends in it.
pub(super) fn key_called<T>(typed: &str, flag: &str, samples: &[Sample<T>]) -> Result<String> {
    let samples = Vec::from_iter(samples);
    let (keys, wanted) = (sample::keys(&samples), normalized(typed));
    let varying = sample::varying_keys(&samples);
    // A flow has a direction too, but what runs along x is swept.
    if wanted == DIRECTION && flag == "--x" && varying.iter().any(|key| key == SCENARIO_DIRECTION) {
        return Ok(SCENARIO_DIRECTION.to_owned());
    }
    let exact = keys
        .iter()
        .find(|key| *key == typed)
        .or(keys.iter().find(|key| normalized(key) == wanted));
    let ending: Vec<&String> = varying
        .iter()
        .filter(|key| normalized(key).ends_with(&format!(".{wanted}")))
        .collect();
    match (exact, &ending[..]) {
        (Some(key), _) if varying.contains(key) => Ok(key.clone()),
        (_, &[key]) | (Some(key), _) => Ok(key.clone()),
        (None, []) => Err(bad_input(match &varying[..] {
            [] => format!("{flag}: `{typed}` is not swept in these runs, and nor is any other key"),
            _ => format!(
                "{flag}: `{typed}` is not swept in these runs; they differ in {}",
                varying.join(", ")
            ),
        })),
        (None, several) => {
            let several = Vec::from_iter(several.iter().map(|key| key.as_str())).join(" or ");
            Err(bad_input(format!("{flag}: `{typed}` could be {several}")))
        }
    }
}
