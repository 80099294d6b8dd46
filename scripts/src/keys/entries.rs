//! The lists of named things in a network, and how keys spell their names.

use serde_json::Value;

use super::nearest::normalized;

/// A list whose entries have names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum List {
    Bss,
    Walls,
    Stations,
    /// Inside an entry of `Stations`.
    Flows,
}

impl List {
    /// The list that the key `name` stands for, such as `stations.headset.flows`.
    pub fn named(name: &str) -> Option<List> {
        let name = normalized(name);
        let outer = [List::Bss, List::Walls, List::Stations].into_iter();
        let is_flows = name
            .strip_prefix("stations.")
            .is_some_and(|rest| rest.ends_with(".flows"));
        (outer.clone().find(|list| list.field() == name)).or(is_flows.then_some(List::Flows))
    }

    /// Its field in a `NetworkSpec` or in a group, and its word in a key.
    pub fn field(self) -> &'static str {
        match self {
            List::Bss => "bss",
            List::Walls => "walls",
            List::Stations => "stations",
            List::Flows => "flows",
        }
    }

    /// What one entry is called in a message.
    pub fn noun(self) -> &'static str {
        match self {
            List::Bss => "BSS",
            List::Walls => "wall",
            List::Stations => "group",
            List::Flows => "flow",
        }
    }

    /// The lists that lead to this one, and itself.
    pub fn path(self) -> &'static [List] {
        match self {
            List::Bss => &[List::Bss],
            List::Walls => &[List::Walls],
            List::Stations => &[List::Stations],
            List::Flows => &[List::Stations, List::Flows],
        }
    }

    /// Its entries in `owner`, which is a spec or a group as JSON.
    pub fn entries(self, owner: &Value) -> impl Iterator<Item = (&str, &Value)> {
        let entries = owner[self.field()].as_array().into_iter().flatten();
        entries.map(|entry| (entry["name"].as_str().unwrap_or_default(), entry))
    }
}

/// The parts of a dotted key. `links[1].sld` is `links.1.sld`.
pub(super) fn parts(key: &str) -> Vec<String> {
    let dotted = key.replace('[', ".").replace(']', "");
    dotted
        .split('.')
        .map(|part| part.trim().to_owned())
        .collect()
}

/// Whether a key cannot tell the two names apart.
pub(crate) fn is_same_name(one: &str, other: &str) -> bool {
    one == other || parts(&normalized(one)) == parts(&normalized(other))
}

/// Why `name` cannot be an entry's, if that is so.
pub(crate) fn check_name(name: &str) -> Result<(), String> {
    let is_keyword = |part: &String| ["flows", "params"].contains(&part.as_str());
    if name.chars().count() > 64 {
        Err("a name may have at most 64 characters".to_owned())
    } else if name.contains('=') || parts(&normalized(name)).iter().any(is_keyword) {
        Err(format!(
            "`{name}` cannot be a name, because --set would misread it; avoid `=`, `flows` and `params`"
        ))
    } else {
        Ok(())
    }
}
