//! The full name of a key, such as `mcs`, `links.1.sld` or `groups.0.params.cap`.

use std::fmt;

use super::nearest::{normalized, or_nearest};
use super::table::{Key, TOGETHER, Target, all_keys};

const LINKS: usize = 2;
const MAX_GROUPS: usize = 64;

/// A key, with the link or group and the parameter that it is about.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Address {
    pub key: &'static Key,
    pub index: Option<usize>,
    pub parameter: Option<String>,
}

impl Address {
    /// `key` itself; for a link's key, on both links.
    pub fn of(key: &'static Key) -> Address {
        Address {
            key,
            index: None,
            parameter: None,
        }
    }

    /// The key that `name` stands for, whatever its letter case.
    pub fn parse(name: &str) -> Result<Address, String> {
        let plain = normalized(name).replace('[', ".").replace(']', "");
        let parts: Vec<&str> = plain.split('.').map(str::trim).collect();
        let found = match parts[..] {
            ["links", link, key] => find(&[key])
                .filter(|address| matches!(address.key.target, Target::Link(_)))
                .zip(link.parse().ok())
                .map(|(address, link)| Address {
                    index: Some(link),
                    ..address
                }),
            // A policy may be written as a table of its name and its parameters.
            [policy @ ("policy" | "ap_policy"), "name"] => find(&[policy]),
            ["policy", "params", parameter] | ["policy", parameter] => find(&["params", parameter]),
            ["ap_policy", "params", parameter] | ["ap_policy", parameter] => {
                find(&["ap_params", parameter])
            }
            ["nstr", key] => find(&[key]),
            _ => find(&parts),
        };
        let address = found.ok_or_else(|| unknown(name, &parts))?;
        let (what, count) = match address.key.target {
            Target::Link(_) => ("links", LINKS),
            _ => ("groups", MAX_GROUPS),
        };
        if address.index.is_some_and(|index| index >= count) {
            return Err(format!(
                "unknown key `{name}`: {what} count from 0 to {}",
                count - 1
            ));
        }
        Ok(address)
    }

    /// Whether setting this key leaves nothing of `other`.
    pub fn covers(&self, other: &Address) -> bool {
        self.key.name == other.key.name
            && self.parameter == other.parameter
            && (self.index.is_none() || self.index == other.index)
    }

    /// Sorts keys as the table does, and a key for both links before those for one.
    pub fn rank(&self) -> impl Ord + use<> {
        let row = all_keys().position(|key| key.name == self.key.name);
        (row, self.index, self.parameter.clone())
    }
}

impl fmt::Display for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let name = match (self.key.target, self.index) {
            (Target::Link(_), Some(link)) => format!("links.{link}.{}", self.key.name),
            (_, Some(group)) => self.key.name.replace(".N.", &format!(".{group}.")),
            (_, None) => self.key.name.to_owned(),
        };
        formatter.write_str(&name.replace("NAME", self.parameter.as_deref().unwrap_or("NAME")))
    }
}

fn find(parts: &[&str]) -> Option<Address> {
    all_keys().find_map(|key| {
        let pattern: Vec<&str> = key.name.split('.').collect();
        let mut address = (pattern.len() == parts.len()).then(|| Address::of(key))?;
        for (&expected, &part) in pattern.iter().zip(parts) {
            match expected {
                "N" => address.index = Some(part.parse().ok()?),
                "NAME" if !part.is_empty() => address.parameter = Some(part.to_owned()),
                _ if expected == part => {}
                _ => return None,
            }
        }
        Some(address)
    })
}

fn unknown(name: &str, parts: &[&str]) -> String {
    if let ["links", _, key] = parts
        && find(&[key]).is_some()
        && parts[1].parse::<usize>().is_ok()
    {
        return format!(
            "unknown key `{name}`: both links share `{key}`, so set it at the top level, \
             above any [[links]] table"
        );
    }
    let index = parts.iter().find_map(|part| part.parse().ok());
    let last = parts.last().copied().unwrap_or_default();
    let mut candidates = vec![TOGETHER.to_owned()];
    for key in all_keys() {
        candidates.push(Address::of(key).to_string());
        if key.name.contains('.') || matches!(key.target, Target::Link(_)) {
            let index = index.or(Some(0)).filter(|_| parts.len() > 1);
            let parameter = Some(last.to_owned()).filter(|_| parts.len() > 1);
            candidates.push(
                Address {
                    key,
                    index,
                    parameter,
                }
                .to_string(),
            );
        }
    }
    format!("unknown key `{name}`{}", or_nearest(name, candidates))
}
