//! The columns that say which point a line is about.

use nstr_core::scenario::Scenario;
use nstr_core::trace::RunInfo;
use serde_json::{Map, Value};

use crate::analysis::RunFigures;
use crate::input::varying_columns;
use crate::report::{Cell, Column, Format, Point, Row, Source, other_policy_keys};

/// The replications of one point.
pub(in crate::analysis) struct Labelled<'a> {
    pub keys: Map<String, Value>,
    pub source: Source,
    /// At least one.
    pub runs: &'a [RunFigures],
}

impl Labelled<'_> {
    pub(super) fn row(&self) -> Row {
        let scenario = self.runs[0].info.scenario.as_ref();
        let point = (self.keys.clone().into_iter()).fold(
            scenario.map_or_else(Point::default, Point::of),
            |point, (key, value)| point.with(key, value),
        );
        Row::simulated(point, self.runs).with_source(self.source)
    }
}

/// Labels each point that has runs, as the sweep that made them did.
pub(in crate::analysis) fn label<'a>(
    points: impl Iterator<Item = &'a [RunFigures]>,
) -> Vec<Labelled<'a>> {
    let points: Vec<&[RunFigures]> = points.filter(|runs| !runs.is_empty()).collect();
    let scenarios = points
        .iter()
        .filter_map(|runs| runs[0].info.scenario.as_ref());
    let scenarios: Vec<&Scenario> = scenarios.collect();
    let varying = (!scenarios.is_empty()).then(|| varying_columns(&scenarios));
    let mut varying = varying.into_iter().flatten();
    let labelled = points.into_iter().map(|runs| {
        let info = &runs[0].info;
        let mut keys = basic_keys(info);
        if info.scenario.is_some() {
            keys.extend(varying.next().into_iter().flatten());
        }
        Labelled {
            keys,
            source: info.engine.into(),
            runs,
        }
    });
    labelled.collect()
}

/// The policy and the station counts, which even a run without a scenario tells.
fn basic_keys(info: &RunInfo) -> Map<String, Value> {
    let of_class = |class| (info.devices.iter()).filter(move |device| device.name.class() == class);
    let legacy_on = |id| {
        let legacy_links = of_class("sld").flat_map(|device| &device.links);
        legacy_links.filter(|link| link.id == id).count()
    };
    let policies: Vec<&str> = match &info.scenario {
        Some(scenario) => vec![scenario.policy.display_name()],
        None => info.versions.policies.keys().map(String::as_str).collect(),
    };
    let mut keys = Map::new();
    let mut set = |key: &str, value: Value| keys.insert(key.to_owned(), value);
    set(
        "policy",
        (!policies.is_empty()).then(|| policies.join("+")).into(),
    );
    set("mld", of_class("mld").count().into());
    set("str_mld", of_class("str").count().into());
    set("sld", legacy_on(0).into());
    let links = info.devices.iter().flat_map(|device| &device.links);
    for id in 1..=links.map(|link| link.id).max().unwrap_or(0) {
        if legacy_on(id) != legacy_on(0) {
            set(&format!("links.{id}.sld"), legacy_on(id).into());
        }
    }
    if let count @ 1.. = of_class("emlsr").count() {
        set("emlsr_mld", count.into());
    }
    keys.extend(info.scenario.iter().flat_map(other_policy_keys));
    keys
}

/// The first columns of a table. Programs get every key; people only those that vary.
pub(super) struct KeyColumns(Vec<String>);

const SOURCE: &str = "source";

impl KeyColumns {
    pub(super) fn new(points: &[Labelled], format: Format) -> KeyColumns {
        let mut keys = vec![SOURCE.to_owned()];
        for key in points.iter().flat_map(|one| one.keys.keys()) {
            if !keys.contains(key) {
                keys.push(key.clone());
            }
        }
        let varies =
            |key: &str| (points.iter()).any(|one| value(one, key) != value(&points[0], key));
        keys.retain(|key| format.is_data() || varies(key));
        KeyColumns(keys)
    }

    pub(super) fn columns(&self) -> impl Iterator<Item = Column> {
        self.0.iter().map(Column::new)
    }

    pub(super) fn cells(&self, one: &Labelled) -> Vec<Cell> {
        self.0.iter().map(|key| (&value(one, key)).into()).collect()
    }
}

fn value(one: &Labelled, key: &str) -> Value {
    match key {
        SOURCE => one.source.key().into(),
        _ => one.keys.get(key).cloned().unwrap_or_default(),
    }
}
