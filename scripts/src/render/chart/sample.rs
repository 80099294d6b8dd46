//! Values under the keys that tell them apart.

use std::collections::{HashMap, HashSet};

use serde_json::{Map, Value};

pub(super) use crate::keys::points::is_policy_key;
use crate::results::Source;

pub(super) const SOURCE: &str = "source";
pub(super) const COLUMN: &str = "column";
pub(super) const LINK: &str = "link";
pub(super) const GROUP: &str = "group";
pub(super) const FLOW: &str = "flow";
pub(super) const DIRECTION: &str = "direction";
/// The key `direction` of a scenario, as the rows by group call it.
pub(super) const SCENARIO_DIRECTION: &str = "scenario_direction";
/// Together they name a flow.
pub(super) const FLOW_KEYS: [&str; 3] = [GROUP, FLOW, DIRECTION];

/// What one source says about one point, or about one flow or link of it.
#[derive(Clone, Debug)]
pub(super) struct Sample<T> {
    pub keys: Map<String, Value>,
    pub source: Source,
    /// The index of the row that it comes from.
    pub row: usize,
    pub is_baseline: bool,
    pub value: T,
}

impl<T> Sample<T> {
    pub fn key(&self, key: &str) -> &Value {
        self.keys.get(key).unwrap_or(&Value::Null)
    }

    pub fn with(mut self, key: &str, value: impl Into<Value>) -> Sample<T> {
        self.keys.insert(key.to_owned(), value.into());
        self
    }
}

/// Some samples, in the order of their sweep.
pub(super) type Part<'s, T> = Vec<&'s Sample<T>>;

/// One part for each combination of values of `keys`, in order of appearance.
pub(super) fn split<'s, T>(
    samples: &[&'s Sample<T>],
    keys: &[impl AsRef<str>],
) -> Vec<Part<'s, T>> {
    let mut parts: Vec<Part<T>> = Vec::new();
    let mut indices: HashMap<Vec<&Value>, usize> = HashMap::new();
    for &sample in samples {
        let values = keys.iter().map(|key| sample.key(key.as_ref())).collect();
        let index = *indices.entry(values).or_insert(parts.len());
        if index == parts.len() {
            parts.push(Vec::new());
        }
        parts[index].push(sample);
    }
    parts
}

/// Tells at once which of some parts a sample is in.
pub(super) struct Places<T>(HashMap<*const Sample<T>, usize>);

impl<T> Places<T> {
    pub fn in_parts<'p, 's: 'p>(parts: impl IntoIterator<Item = &'p Part<'s, T>>) -> Places<T>
    where
        T: 's,
    {
        let placed = parts.into_iter().enumerate().flat_map(|(index, part)| {
            part.iter()
                .map(move |&sample| (std::ptr::from_ref(sample), index))
        });
        Places(placed.collect())
    }

    pub fn of(&self, sample: &Sample<T>) -> Option<usize> {
        self.0.get(&std::ptr::from_ref(sample)).copied()
    }
}

/// The different values of `key`, in order of appearance.
pub(super) fn values<'s, T>(samples: &[&'s Sample<T>], key: &str) -> Vec<&'s Value> {
    let mut seen = HashSet::new();
    let values = samples.iter().map(|sample| sample.key(key));
    values.filter(|&value| seen.insert(value)).collect()
}

/// If `key` is a policy's parameter, the samples of other policies hold for each of its values, and
/// so make level lines to compare with.
pub(super) fn spread_along<T: Clone>(key: &str, samples: Vec<Sample<T>>) -> Vec<Sample<T>> {
    let mut along = Vec::from_iter(values(&Vec::from_iter(&samples), key).into_iter().cloned());
    along.retain(|value| !value.is_null());
    if !key.contains("params.") || along.is_empty() {
        return samples;
    }
    let policies = |sample: &Sample<T>| {
        let own = sample.keys.iter().filter(|(key, _)| is_policy_key(key));
        Vec::from_iter(own.map(|(_, name)| name.clone()))
    };
    // A run of these without a value had the default, and tells nothing of the others.
    let takers = samples.iter().filter(|it| !it.key(key).is_null());
    let takers = HashSet::<_>::from_iter(takers.map(policies));
    let spread = |sample: Sample<T>| match takers.contains(&policies(&sample)) {
        false => Vec::from_iter(along.iter().map(|it| sample.clone().with(key, it.clone()))),
        true => vec![sample],
    };
    samples.into_iter().flat_map(spread).collect()
}

/// Every key of any sample, in order of appearance.
pub(super) fn keys<T>(samples: &[&Sample<T>]) -> Vec<String> {
    let mut seen = HashSet::new();
    let all = samples.iter().flat_map(|sample| sample.keys.keys());
    all.filter(|&key| seen.insert(key)).cloned().collect()
}

/// The keys whose values differ, the policies first.
pub(super) fn varying_keys<T>(samples: &[&Sample<T>]) -> Vec<String> {
    let mut varying = keys(samples);
    varying.retain(|key| values(samples, key).len() > 1);
    varying.sort_by_key(|key| !is_policy_key(key));
    varying
}

/// Whether `key` tells apart the flows, links or columns of one point, rather than points.
pub(super) fn is_within_point(key: &str) -> bool {
    FLOW_KEYS.contains(&key) || [LINK, COLUMN].contains(&key)
}
