//! The keys that tell the points of a set of runs apart.

use nstr_core::network::NetworkSpec;
use nstr_core::trace::RunInfo;
use serde_json::{Map, Value};

use super::{Point, Row, Source};
use crate::analysis::RunFigures;
use crate::keys::points::{assignment, point_names};

/// The replications of one point.
pub(crate) struct Labelled<'a> {
    pub point: Point,
    /// What a warning calls the point, without its source.
    pub name: String,
    pub source: Source,
    /// At least one, except to find out a table's columns.
    pub runs: &'a [RunFigures],
}

impl Labelled<'_> {
    pub fn row(&self) -> Row {
        Row::simulated(self.point.clone(), self.runs).with_source(self.source)
    }

    /// What a warning says that it is about: `policy=wait load=20 (ns3)`.
    pub fn place(&self) -> String {
        format!("{} ({})", self.name, self.source.key())
    }
}

/// Labels each point that has runs, as the sweep that made them did.
pub(crate) fn label<'a>(points: impl Iterator<Item = &'a [RunFigures]>) -> Vec<Labelled<'a>> {
    let points: Vec<&[RunFigures]> = points.filter(|runs| !runs.is_empty()).collect();
    let networks: Vec<Option<NetworkSpec>> =
        points.iter().map(|runs| runs[0].info.spec()).collect();
    let known = Vec::from_iter(networks.iter().flatten());
    let mut known = Point::of_each(&known).into_iter().zip(point_names(&known));
    let labelled = points.into_iter().zip(&networks).map(|(runs, network)| {
        let info = &runs[0].info;
        let (point, name) = (network.as_ref().and_then(|_| known.next())).unwrap_or_else(|| {
            let keys = keys_of_program(info);
            let words = keys.iter().filter(|(_, value)| !value.is_null());
            let words = Vec::from_iter(words.map(|(key, value)| assignment(key, value)));
            let network = None;
            (Point { keys, network }, words.join(" "))
        });
        Labelled {
            point,
            name,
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
