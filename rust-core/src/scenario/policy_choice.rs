//! Which policy a device runs.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// A policy and its parameters.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PolicySpec {
    /// A built-in's name, or the path of a policy library.
    pub name: String,
    /// Parameter values as typed; the policy checks them.
    #[serde(default)]
    pub params: BTreeMap<String, String>,
    /// What the user called it, if `name` has since become the path of a built library.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
}

impl PolicySpec {
    /// The policy `name` with its default parameters.
    pub fn named(name: &str) -> PolicySpec {
        PolicySpec {
            name: name.to_owned(),
            params: BTreeMap::new(),
            label: None,
        }
    }

    /// The name to show in tables and commands.
    pub fn display_name(&self) -> &str {
        self.label.as_deref().unwrap_or(&self.name)
    }
}

/// Consecutive NSTR stations that share a policy.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PolicyGroup {
    /// How many stations.
    pub count: u32,
    /// Their policy.
    pub policy: PolicySpec,
}
