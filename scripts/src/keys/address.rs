//! The full name of a key, such as `mcs`, `links.1.sld` or `stations.headset.flows.video.load`.

use std::fmt;

use nstr_core::network::MAX_LINKS;

use super::entries::{List, parts};
use super::nearest::{normalized, or_nearest};
use super::table::{Key, TOGETHER, Target, all_keys};

const MAX_GROUPS: usize = 64;

/// What stands for an entry's name in the table of keys.
const ENTRY_WORDS: [&str; 4] = ["BSS", "WALL", "GROUP", "FLOW"];

/// A key, with the link, group, entries and parameter that it is about.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Address {
    pub key: &'static Key,
    pub index: Option<usize>,
    /// The name of its entry in each list, outermost first.
    pub entries: Vec<String>,
    pub parameter: Option<String>,
}

impl Address {
    /// `key` itself; for a link's key, on all links.
    pub fn of(key: &'static Key) -> Address {
        Address {
            key,
            index: None,
            entries: Vec::new(),
            parameter: None,
        }
    }

    /// The key that gives an entry of `list` its name.
    pub fn of_name(list: List, entries: &[String]) -> Address {
        let key = all_keys().find(|key| key.target == Target::Entry(list, "name"));
        Address {
            entries: entries.to_vec(),
            ..Address::of(key.expect("every list has such a key"))
        }
    }

    /// The key that `name` stands for, whatever its letter case.
    pub fn parse(name: &str) -> Result<Address, String> {
        let (typed, plain) = (parts(name), parts(&normalized(name)));
        let plain: Vec<&str> = plain.iter().map(String::as_str).collect();
        let found = match plain[..] {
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
            _ => find(&typed.iter().map(String::as_str).collect::<Vec<_>>()),
        };
        let address = found.ok_or_else(|| unknown(name, &plain))?;
        let (what, count) = match address.key.target {
            Target::Link(_) => ("links", MAX_LINKS),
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
            && self.entries == other.entries
            && self.parameter == other.parameter
            && (self.index.is_none() || self.index == other.index)
    }

    /// Whether it is the key that makes an entry, by naming it.
    pub fn is_name(&self) -> bool {
        matches!(self.key.target, Target::Entry(_, "name"))
    }

    /// Sorts keys as the table does, and a key for all links before those for one. The keys of a
    /// list tie, so that its entries keep their order.
    pub fn rank(&self) -> impl Ord + use<> {
        let outer = |key: &Key| key.list().map(|list| list.path()[0]);
        let list = outer(self.key);
        let row = all_keys()
            .position(|key| key.name == self.key.name || list.is_some() && outer(key) == list);
        (
            row,
            self.index,
            self.parameter.clone().filter(|_| list.is_none()),
        )
    }

    /// Its name, with each entry's passed through `spell`.
    pub fn spelled(&self, spell: impl Fn(&str) -> String) -> String {
        if let (Target::Link(_), Some(link)) = (self.key.target, self.index) {
            return format!("links.{link}.{}", self.key.name);
        }
        let mut entries = self.entries.iter();
        let words = self.key.name.split('.').map(|word| {
            let own = match word {
                "N" => self.index.map(|index| index.to_string()),
                "NAME" => self.parameter.clone(),
                _ if ENTRY_WORDS.contains(&word) => entries.next().map(|name| spell(name)),
                _ => None,
            };
            own.unwrap_or_else(|| word.to_owned())
        });
        words.collect::<Vec<_>>().join(".")
    }
}

impl fmt::Display for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.spelled(str::to_owned))
    }
}

fn find(parts: &[&str]) -> Option<Address> {
    let plain: Vec<String> = parts.iter().map(|part| normalized(part)).collect();
    all_keys().find_map(|key| {
        let mut address = Address::of(key);
        let mut at = 0;
        for word in key.name.split('.') {
            let part = plain.get(at)?;
            at += 1;
            match word {
                "N" => address.index = Some(part.parse().ok()?),
                "NAME" if !part.is_empty() => address.parameter = Some(part.clone()),
                // A name may hold dots, so it runs up to the next inner list or the last word.
                _ if ENTRY_WORDS.contains(&word) => {
                    let is_inner = |part: &String| part == "flows" || part == "params";
                    let inner = plain[at..].iter().position(is_inner);
                    let end = inner.map_or(plain.len() - 1, |inner| at + inner).max(at);
                    address.entries.push(parts[at - 1..end].join("."));
                    at = end;
                }
                _ if word == part => {}
                _ => return None,
            }
        }
        (at == plain.len()).then_some(address)
    })
}

fn unknown(name: &str, parts: &[&str]) -> String {
    let last = parts.last().copied().unwrap_or_default();
    let is_top_level = find(&[last]).is_some();
    if let ["links", link, _] = parts
        && is_top_level
        && link.parse::<usize>().is_ok()
    {
        return format!(
            "unknown key `{name}`: all links share `{last}`, so set it at the top level, \
             above any [[links]] table"
        );
    }
    let is_of_flows = find(&["stations", "_", "flows", "_", last]).is_some();
    let as_flow_key = || {
        format!(
            "; a flow's key is `stations.GROUP.flows.FLOW.{last}`, or in a file stands under [[stations.flows]]"
        )
    };
    if let Some(list) = parts.first().and_then(|&first| List::named(first)) {
        let list = if parts.contains(&"flows") {
            List::Flows
        } else {
            list
        };
        let own = all_keys().filter(|key| key.list() == Some(list));
        let own: Vec<&str> = own
            .filter_map(|key| key.name.rsplit('.').find(|&word| word != "NAME"))
            .collect();
        let mut advice = match is_top_level {
            true => format!("; for the whole network, set `{last}` above the first [[table]]"),
            false => or_nearest(last, &own),
        };
        if list == List::Stations && is_of_flows {
            advice = format!(
                "{}{}",
                as_flow_key(),
                if is_top_level { &advice } else { "" }
            );
        }
        return format!(
            "unknown key `{name}`: a {} has {}{advice}",
            list.noun(),
            own.join(", ")
        );
    }
    let index = parts.iter().find_map(|part| part.parse().ok());
    let mut candidates = vec![TOGETHER.to_owned()];
    for key in all_keys() {
        candidates.push(Address::of(key).to_string());
        if key.name.contains('.') || matches!(key.target, Target::Link(_)) {
            let address = Address {
                index: index.or(Some(0)).filter(|_| parts.len() > 1),
                parameter: Some(last.to_owned()).filter(|_| parts.len() > 1),
                ..Address::of(key)
            };
            candidates.push(address.to_string());
        }
    }
    let hint = or_nearest(name, candidates);
    match parts.len() > 1 && is_of_flows && (hint.is_empty() || parts[0] == "flows") {
        true => format!("unknown key `{name}`{}", as_flow_key()),
        false => format!("unknown key `{name}`{hint}"),
    }
}
