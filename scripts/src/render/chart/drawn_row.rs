//! The rows as figures name them: a policy by its name, and the baseline as one more policy.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::Path;

use nstr_core::policy::is_built_in;
use nstr_core::scenario::PolicySpec;
use serde_json::{Map, Value};

use super::sample::{DIRECTION, GROUP, SOURCE, Sample, is_policy_key};
use crate::render::layout::wording::BASELINE;
use crate::results::{FlowClass, Grid, Row};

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
        match self.compared {
            Some(compared) => compared.shown(flow).map(|_| flow.in_baseline()),
            None => self.row.shown(flow).map(|_| flow),
        }
    }
}

pub(super) fn drawn_rows<'r>(rows: &'r [Row]) -> Vec<DrawnRow<'r>> {
    let names = policy_names(rows);
    let indices: HashMap<*const Row, usize> =
        rows.iter().map(std::ptr::from_ref).zip(0..).collect();
    let shown = |row, mut keys: Map<String, Value>, compared| {
        for (_, value) in keys.iter_mut().filter(|(key, _)| is_policy_key(key)) {
            if let Some(name) = value.as_str().and_then(|typed| names.get(typed)) {
                *value = name.as_str().into();
            }
        }
        let index = indices[&std::ptr::from_ref(row)];
        keys.insert(SOURCE.to_owned(), rows[index].source.key().into());
        DrawnRow {
            row,
            index,
            keys,
            compared,
        }
    };
    let plain = |row: &'r Row| shown(row, row.point.keys.clone(), None);
    let simulated = Grid::of(rows).filtered(|_, row| row.source.is_engine());
    let Some((compared, baselines)) = simulated.against_baselines() else {
        return rows.iter().map(plain).collect();
    };
    let mut all: Vec<DrawnRow> = rows
        .iter()
        .filter(|row| row.point.has_nstr())
        .map(plain)
        .collect();
    let varying = compared.varying_keys();
    let mut own_keys = Map::new();
    for &key in &varying {
        if is_policy_key(key) {
            own_keys.insert(key.to_owned(), BASELINE.into());
        } else if compared.values(key).contains(&&Value::Null) {
            // A parameter that only some policies have would split the baseline into copies.
            own_keys.insert(key.to_owned(), Value::Null);
        }
    }
    if !varying.iter().any(|key| is_policy_key(key)) {
        own_keys.insert("policy".to_owned(), BASELINE.into());
    }
    let mut seen = HashSet::new();
    for (site, baseline) in compared.sites.iter().zip(baselines) {
        let mut keys = site.point.keys.clone();
        keys.extend(own_keys.clone());
        for &row in &baseline.rows {
            if seen.insert((std::ptr::from_ref(row), keys.clone())) {
                all.push(shown(row, keys.clone(), Some(site.rows[0])));
            }
        }
    }
    all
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
