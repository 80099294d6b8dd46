//! The rows as figures name them: a policy by its name, and the baseline as one more policy.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::Path;

use nstr_core::policy::is_built_in;
use nstr_core::scenario::PolicySpec;
use serde_json::{Map, Value};

use super::sample::{DIRECTION, GROUP, SCENARIO_DIRECTION, SOURCE, Sample, is_policy_key};
use crate::render::layout::wording::BASELINE;
use crate::results::{FlowClass, Grid, Row, Subject, standings};

/// A row under the keys that it is drawn with. A baseline has those of a point that it is for.
pub(super) struct DrawnRow<'r> {
    pub row: &'r Row,
    /// Of that row.
    pub index: usize,
    keys: Map<String, Value>,
    /// For a baseline, a row that it is for.
    pub compared: Option<&'r Row>,
}

impl DrawnRow<'_> {
    pub fn sample<T>(&self, value: T) -> Sample<T> {
        Sample {
            keys: self.keys.clone(),
            source: self.row.source,
            row: self.index,
            is_baseline: self.compared.is_some(),
            value,
        }
    }

    pub fn sample_of_class<T>(&self, flow: FlowClass, value: T) -> Sample<T> {
        let (group, direction) = flow.key().split_once('_').unwrap_or_default();
        self.sample(value)
            .with(GROUP, group)
            .with(DIRECTION, direction)
    }

    /// The groups that `group` of its row stands for: a baseline makes the unnamed NSTR stations STR.
    pub fn groups_for<'g>(&self, group: &'g str) -> Vec<&'g str> {
        let compared = self.compared.and_then(|row| row.point.network.as_ref());
        let Some(network) = compared.filter(|_| group == "str") else {
            return vec![group];
        };
        let counts = [("mld", network.cell.mld), ("str", network.cell.str_mld)].into_iter();
        counts.filter(|it| it.1 > 0).map(|it| it.0).collect()
    }

    /// The flows of its row that stand for `flow`, if the point has such flows.
    pub fn class_for(&self, flow: FlowClass) -> Option<FlowClass> {
        let Some(compared) = self.compared else {
            return self.row.shown(flow).map(|_| flow);
        };
        let network = compared.shown(flow).and(compared.point.network.as_ref())?;
        Subject::Class(flow)
            .in_baseline(network)
            .map(|_| flow.in_baseline())
    }
}

pub(super) fn drawn_rows<'r>(rows: &'r [Row]) -> Vec<DrawnRow<'r>> {
    let names = policy_names(rows);
    let indices: HashMap<*const Row, usize> =
        rows.iter().map(std::ptr::from_ref).zip(0..).collect();
    let drawn = |row: &'r Row, keys: &Map<String, Value>, compared| {
        let named = keys.iter().map(|(key, value)| {
            let name = value.as_str().and_then(|typed| names.get(typed));
            let name = name.filter(|_| is_policy_key(key));
            let key = if key == DIRECTION {
                SCENARIO_DIRECTION
            } else {
                key
            };
            (
                key.to_owned(),
                name.map_or(value.clone(), |name| name.as_str().into()),
            )
        });
        let source = (SOURCE.to_owned(), row.source.key().into());
        DrawnRow {
            row,
            index: indices[&std::ptr::from_ref(row)],
            keys: named.chain([source]).collect(),
            compared,
        }
    };
    let mut standings = standings(&Vec::from_iter(rows));
    standings.retain(|standing| !standing.is_baseline);
    let own = standings
        .iter()
        .map(|it| drawn(it.row, &it.row.point.keys, None));
    let mut all: Vec<DrawnRow> = own.collect();
    standings.retain(|it| it.baseline.is_some() && it.row.source.is_engine());
    let changes = keys_of_baseline(&Grid::of(standings.iter().map(|it| it.row)));
    let mut seen = HashSet::new();
    for (row, baseline) in standings
        .iter()
        .filter_map(|it| Some((it.row, it.baseline?)))
    {
        let mut keys = row.point.keys.clone();
        keys.extend(changes.clone());
        if seen.insert((std::ptr::from_ref(baseline), keys.clone())) {
            all.push(drawn(baseline, &keys, Some(row)));
        }
    }
    all
}

/// Where a baseline's keys differ from those of the point of `compared` that it is for.
fn keys_of_baseline(compared: &Grid) -> Map<String, Value> {
    let (varying, mut keys) = (compared.varying_keys(), Map::new());
    for &key in &varying {
        if is_policy_key(key) {
            keys.insert(key.to_owned(), BASELINE.into());
        } else if compared.values(key).contains(&&Value::Null) {
            // A parameter that only some policies have would split the baseline into copies.
            keys.insert(key.to_owned(), Value::Null);
        }
    }
    if !varying.iter().any(|key| is_policy_key(key)) {
        keys.insert("policy".to_owned(), BASELINE.into());
    }
    keys
}

/// The name of each policy that was given by a path, by that path.
pub(super) fn policy_names(rows: &[Row]) -> BTreeMap<String, String> {
    let mut names: BTreeMap<String, String> = BTreeMap::new();
    for network in rows.iter().flat_map(|row| &row.point.network) {
        for policy in network.policies() {
            names.extend(name_of(policy).map(|name| (policy.display_name().to_owned(), name)));
        }
    }
    let mut taken = HashSet::new();
    for name in names.values_mut() {
        let numbered = (2..).map(|number| format!("{name} ({number})"));
        let mut candidates = std::iter::once(name.clone()).chain(numbered);
        let free = candidates.find(|it| !is_built_in(it) && taken.insert(it.clone()));
        *name = free.unwrap_or_default();
    }
    names
}

/// That of its file or folder.
fn name_of(policy: &PolicySpec) -> Option<String> {
    let typed = Path::new(policy.label.as_ref()?);
    let typed = typed
        .parent()
        .filter(|_| typed.ends_with("Cargo.toml"))
        .unwrap_or(typed);
    // `.` has no name, but the library that was built from it has.
    let file = typed
        .file_name()
        .or(Path::new(&policy.name).file_name())?
        .to_str()?;
    let name = match file.rsplit_once('.') {
        Some((stem, "so" | "dylib")) => stem.strip_prefix("lib").unwrap_or(stem),
        Some((stem, "py")) => stem,
        _ => file,
    };
    Some(name.to_owned())
}
