//! Which scenario a row is about.

use nstr_core::network::{NetworkSpec, StationKind};
use nstr_core::scenario::Scenario;
use serde_json::{Map, Value};

use crate::keys::points::{BASELINE, are_baselines};
use crate::keys::{settings, varying_columns};

/// The keys that every row has, null if unknown.
const FIXED_KEYS: [&str; 4] = ["policy", "mld", "str_mld", "sld"];

/// A scenario, and the keys that tell it from the others of its sweep.
#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    pub(crate) keys: Map<String, Value>,
    pub(crate) network: Option<NetworkSpec>,
}

impl Default for Point {
    /// The point of a trace that does not give its scenario. Add what is known with [`Point::with`].
    fn default() -> Point {
        Point {
            keys: Map::from_iter(FIXED_KEYS.map(|key| (key.to_owned(), Value::Null))),
            network: None,
        }
    }
}

impl Point {
    /// The point with the policy and the station counts of `scenario`.
    pub fn of(scenario: &Scenario) -> Point {
        Point::of_network(&scenario.clone().into())
    }

    /// The same of any network, whose stations count wherever they are.
    pub(crate) fn of_network(network: &NetworkSpec) -> Point {
        let legacy = network.legacy_per_link();
        let mut point = Point::default()
            .with("policy", network.main_policy().display_name())
            .with("mld", network.count(StationKind::Nstr))
            .with("str_mld", network.count(StationKind::Str))
            .with("sld", legacy.first().copied());
        for (link, &count) in legacy
            .iter()
            .enumerate()
            .filter(|(_, count)| **count != legacy[0])
        {
            point = point.with(format!("links.{link}.sld"), count);
        }
        if let count @ 1.. = network.count(StationKind::Emlsr) {
            point = point.with("emlsr_mld", count);
        }
        point.keys.extend(other_policy_keys(&network.cell));
        point.network = Some(network.clone());
        point
    }

    /// The point of each of `networks`, with the keys that tell it from the others.
    pub(crate) fn of_each(networks: &[&NetworkSpec]) -> Vec<Point> {
        let points = networks.iter().zip(varying_columns(networks));
        let labelled = points.map(|(network, mut columns)| {
            // A top-level key tells only of the unnamed stations, and the point's own of all.
            if !network.stations.is_empty() {
                columns.retain(|(key, _)| !is_summed_up(key));
            }
            // A mobile AP's second link has no legacy stations, whatever its key says.
            for (link, count) in network.legacy_per_link().into_iter().enumerate() {
                let own = columns
                    .iter_mut()
                    .filter(|(key, _)| *key == format!("links.{link}.sld"));
                own.for_each(|(_, value)| *value = count.into());
            }
            let plain = Point::of_network(network);
            (columns.into_iter()).fold(plain, |point, (key, value)| point.with(key, value))
        });
        let named = labelled.zip(are_baselines(networks));
        let named = named.map(|(point, is_baseline)| match is_baseline {
            true => point.with("policy", BASELINE),
            false => point,
        });
        named.collect()
    }

    /// Adds those of `names` that are keys of its scenario, though the sweep does not vary them.
    pub(crate) fn add_settings(&mut self, names: &[String]) {
        for (key, value) in (self.network.iter().filter(|_| !names.is_empty())).flat_map(settings) {
            if names.contains(&key) {
                self.keys.entry(key).or_insert(value);
            }
        }
    }

    /// Adds a key, or gives one another value.
    pub fn with(mut self, key: impl Into<String>, value: impl Into<Value>) -> Point {
        self.keys.insert(key.into(), value.into());
        self
    }

    pub(crate) fn value(&self, key: &str) -> &Value {
        self.keys.get(key).unwrap_or(&Value::Null)
    }

    pub(crate) fn has_nstr(&self) -> bool {
        (self.network.as_ref()).is_some_and(|known| known.count(StationKind::Nstr) > 0)
    }

    /// Whether [`Point::of_each`] found it to be the STR baseline of another.
    pub(crate) fn is_baseline(&self) -> bool {
        self.value("policy") == BASELINE && !self.has_nstr()
    }

    pub(crate) fn has_named_groups(&self) -> bool {
        (self.network.as_ref()).is_some_and(|known| !known.stations.is_empty())
    }

    /// Equal for equal points, and fit to be a key of a map.
    pub(crate) fn identity(&self) -> String {
        format!("{self:?}")
    }
}

fn is_summed_up(key: &str) -> bool {
    FIXED_KEYS.contains(&key)
        || key == "emlsr_mld"
        || key.starts_with("links.") && key.ends_with(".sld")
}

/// The keys that name the policies of the AP and of groups, where `policy` does not.
pub fn other_policy_keys(scenario: &Scenario) -> Map<String, Value> {
    let mut keys = Map::new();
    if let Some(policy) = &scenario.ap_policy {
        keys.insert("ap_policy".to_owned(), policy.display_name().into());
    }
    for (index, group) in scenario.groups.iter().enumerate() {
        keys.insert(format!("groups.{index}.count"), group.count.into());
        keys.insert(
            format!("groups.{index}.policy"),
            group.policy.display_name().into(),
        );
    }
    keys
}
