//! Which points of a sweep are STR baselines, and what messages call each point.

use std::collections::{HashMap, HashSet};

use nstr_core::network::{NetworkSpec, StationKind};
use serde_json::Value;

use super::value::typed;
use super::varying_columns;

/// What the baseline is called where a policy's name would stand.
pub(crate) const BASELINE: &str = "STR baseline";

/// A sweep may have thousands of points, and a warning about each.
const MOST_TOLD: usize = 8;
const MOST_NAMED: usize = 40;

/// Whether `key` names who runs which policy, rather than a policy's parameter.
pub(crate) fn is_policy_key(key: &str) -> bool {
    !key.contains("params.") && (matches!(key, "policy" | "ap_policy") || key.ends_with(".policy"))
}

/// For each of `networks`, the first of them that is its STR baseline.
///
/// A sweep has baselines only if every network with NSTR stations has one. Otherwise they are
/// points like any other, which a sweep over station counts has come across.
pub(crate) fn baseline_places(networks: &[&NetworkSpec]) -> Vec<Option<usize>> {
    let has_nstr = |network: &NetworkSpec| network.count(StationKind::Nstr) > 0;
    let others = (networks.iter().enumerate().rev()).filter(|(_, network)| !has_nstr(network));
    let places: HashMap<String, usize> = others.map(|(at, it)| (format!("{it:?}"), at)).collect();
    let found = networks.iter().map(|network| match has_nstr(network) {
        true => (places.get(&format!("{:?}", network.str_baseline()))).map(|&at| Some(at)),
        false => Some(None),
    });
    (found.collect::<Option<_>>()).unwrap_or_else(|| vec![None; networks.len()])
}

/// For each of `networks`, whether it is the STR baseline of another.
pub(crate) fn are_baselines(networks: &[&NetworkSpec]) -> Vec<bool> {
    let places: HashSet<usize> = baseline_places(networks).into_iter().flatten().collect();
    let identity = |network: &NetworkSpec| format!("{network:?}");
    let baselines: HashSet<String> = places.iter().map(|&at| identity(networks[at])).collect();
    let each = networks.iter();
    each.map(|network| !baselines.is_empty() && baselines.contains(&identity(network)))
        .collect()
}

/// Each of `networks` by its policy and the keys that tell it from the others: `policy=wait load=20`.
pub(crate) fn point_names(networks: &[&NetworkSpec]) -> Vec<String> {
    let is_baseline = are_baselines(networks);
    let subjects = (networks.iter().zip(&is_baseline)).filter(|(_, is_baseline)| !**is_baseline);
    let subjects: Vec<&NetworkSpec> = subjects.map(|(network, _)| *network).collect();
    let swept = varying_columns(&subjects).into_iter().flatten();
    let swept: HashSet<String> = swept.map(|(key, _)| key).collect();
    let points = (networks.iter().zip(varying_columns(networks))).zip(is_baseline);
    let names = points.map(|((network, mut keys), is_baseline)| {
        keys.retain(|(key, value)| swept.contains(key) && !value.is_null());
        let has_nstr = network.count(StationKind::Nstr) > 0;
        if is_baseline {
            keys.retain(|(key, _)| !is_policy_key(key) && key != "mld");
            // Baselines of different numbers of NSTR stations differ in this alone.
            if swept.contains("mld") && !swept.contains("str_mld") {
                keys.insert(0, ("str_mld".to_owned(), network.cell.str_mld.into()));
            }
        } else if keys.is_empty() && !has_nstr {
            keys.push(("mld".to_owned(), 0.into()));
        } else if has_nstr && !keys.iter().any(|(key, _)| key == "policy") {
            let policy = network.main_policy().display_name();
            keys.push(("policy".to_owned(), policy.into()));
        }
        keys.sort_by_key(|(key, _)| key != "policy");
        let words = is_baseline.then(|| format!("the {BASELINE}")).into_iter();
        let words = words.chain(keys.iter().map(|(key, value)| assignment(key, value)));
        words.collect::<Vec<_>>().join(" ")
    });
    names.collect()
}

/// `key=value`
pub(crate) fn assignment(key: &str, value: &Value) -> String {
    format!("{key}={}", typed(value))
}

/// A warning for each point's name and trouble. After the first few, they are only named, as
/// places where `likewise` holds.
pub(crate) fn warnings_at(
    troubles: impl IntoIterator<Item = (String, String)>,
    likewise: &str,
) -> Vec<String> {
    let mut troubles = troubles.into_iter();
    let told = troubles.by_ref().take(MOST_TOLD);
    let mut warnings = Vec::from_iter(told.map(|(name, trouble)| format!("at {name}, {trouble}")));
    let names: Vec<String> = troubles.map(|(name, _)| name).collect();
    if !names.is_empty() {
        warnings.push(format!("{likewise} also at {}", listed(&names)));
    }
    warnings
}

/// The names of points, or of the first few dozen.
pub(crate) fn listed(names: &[String]) -> String {
    match names.split_at_checked(MOST_NAMED) {
        Some((named, rest @ [_, ..])) => format!("{}; and {} more", named.join("; "), rest.len()),
        _ => names.join("; "),
    }
}
