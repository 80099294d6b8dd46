//! The keys that tell the points of a set of runs apart.

use nstr_core::network::NetworkSpec;
use nstr_core::trace::RunInfo;
use serde_json::{Map, Value};

use super::{Point, Row, Source};
use crate::analysis::RunFigures;

/// The replications of one point.
pub(crate) struct Labelled<'a> {
    pub keys: Map<String, Value>,
    pub source: Source,
    /// At least one.
    pub runs: &'a [RunFigures],
}

impl Labelled<'_> {
    pub fn row(&self) -> Row {
        let network = self.runs[0].info.spec();
        let point = (self.keys.clone().into_iter()).fold(
            network
                .as_ref()
                .map_or_else(Point::default, Point::of_network),
            |point, (key, value)| point.with(key, value),
        );
        Row::simulated(point, self.runs).with_source(self.source)
    }
}

/// Labels each point that has runs, as the sweep that made them did.
pub(crate) fn label<'a>(points: impl Iterator<Item = &'a [RunFigures]>) -> Vec<Labelled<'a>> {
    let points: Vec<&[RunFigures]> = points.filter(|runs| !runs.is_empty()).collect();
    let networks: Vec<Option<NetworkSpec>> =
        points.iter().map(|runs| runs[0].info.spec()).collect();
    let mut known = Point::of_each(&Vec::from_iter(networks.iter().flatten())).into_iter();
    let labelled = points.into_iter().zip(&networks).map(|(runs, network)| {
        let info = &runs[0].info;
        let point = network.as_ref().and_then(|_| known.next());
        let keys = point.map_or_else(|| keys_of_program(info), |point| point.keys);
        Labelled {
            keys,
            source: info.engine.into(),
            runs,
        }
    });
    labelled.collect()
}

/// The policy and the station counts, which even a run of a user's own program tells.
fn keys_of_program(info: &RunInfo) -> Map<String, Value> {
    let of_class = |class| (info.devices.iter()).filter(move |device| device.name.class() == class);
    let legacy_on = |id| {
        let legacy_links = of_class("sld").flat_map(|device| &device.links);
        legacy_links.filter(|link| link.id == id).count()
    };
    let policies: Vec<&str> = info.versions.policies.keys().map(String::as_str).collect();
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
    keys
}
