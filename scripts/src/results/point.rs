//! Which scenario a row is about.

use nstr_core::scenario::Scenario;
use serde_json::{Map, Value};

/// The keys that every row has, null if unknown.
const FIXED_KEYS: [&str; 4] = ["policy", "mld", "str_mld", "sld"];

/// A scenario, and the keys that tell it from the others of its sweep.
#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    pub(crate) keys: Map<String, Value>,
    pub(crate) scenario: Option<Scenario>,
}

impl Default for Point {
    /// The point of a trace that does not give its scenario. Add what is known with [`Point::with`].
    fn default() -> Point {
        Point {
            keys: Map::from_iter(FIXED_KEYS.map(|key| (key.to_owned(), Value::Null))),
            scenario: None,
        }
    }
}

impl Point {
    /// The point with the policy and the station counts of `scenario`.
    pub fn of(scenario: &Scenario) -> Point {
        let [first, second] = scenario.links;
        let mut point = Point::default()
            .with("policy", scenario.policy.display_name())
            .with("mld", scenario.mld)
            .with("str_mld", scenario.str_mld)
            .with("sld", first.sld);
        if second.sld != first.sld {
            point = point.with("links.1.sld", second.sld);
        }
        if scenario.emlsr_mld > 0 {
            point = point.with("emlsr_mld", scenario.emlsr_mld);
        }
        point.keys.extend(other_policy_keys(scenario));
        point.scenario = Some(scenario.clone());
        point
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
        self.scenario.as_ref().is_some_and(|known| known.mld > 0)
    }

    /// Equal for equal points, and fit to be a key of a map.
    pub(super) fn identity(&self) -> String {
        format!("{self:?}")
    }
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

/// `scenario` with its NSTR stations made STR, so that no policy has anything to decide.
///
/// When a sweep holds this for each of its scenarios, its tables show them against it.
pub fn str_baseline(scenario: &Scenario) -> Scenario {
    let plain = Scenario::default();
    Scenario {
        mld: 0,
        str_mld: scenario.str_mld + scenario.mld,
        policy: plain.policy,
        ap_policy: None,
        groups: Vec::new(),
        nstr: plain.nstr,
        ..scenario.clone()
    }
}
