//! What a report was made from: the scenario and the versions.

use std::collections::BTreeSet;

use nstr_core::network::NetworkSpec;

use crate::keys::scenario_text;
use crate::render::Table;
use crate::results::Row;

/// Every key of the rows' scenarios, in the words of a scenario file.
pub(super) fn settings(rows: &[Row]) -> String {
    let known = rows.iter().filter_map(|row| row.point.network.as_ref());
    let mut scenarios: Vec<&NetworkSpec> = known.collect();
    let mut seen = BTreeSet::new();
    scenarios.retain(|scenario| seen.insert(format!("{scenario:?}")));
    scenario_text(&scenarios)
}

/// This program's version, and those of whatever made the runs.
pub(super) fn versions(rows: &[Row]) -> Table {
    let mut parts = BTreeSet::from([("nstr".to_owned(), env!("CARGO_PKG_VERSION"))]);
    for versions in rows.iter().flat_map(|row| &row.versions) {
        parts.insert(("nstr".to_owned(), &versions.nstr));
        parts.extend(versions.ns3.as_deref().map(|ns3| ("ns-3".to_owned(), ns3)));
        let policies = versions.policies.iter();
        parts.extend(policies.map(|(name, version)| (format!("policy {name}"), version.as_str())));
    }
    let mut table = Table::with_keys(["Part", "Version"]);
    for (part, version) in parts {
        table.push(vec![part.into(), version.into()]);
    }
    table
}
