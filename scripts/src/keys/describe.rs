//! Turns networks back into keys: the columns of rows, a command, a scenario file.

use std::collections::{HashMap, HashSet};

use nstr_core::network::NetworkSpec;
use nstr_core::scenario::{Scenario, Traffic};
use serde_json::Value;

use super::address::Address;
use super::defaults::{link_pointer, starting_point};
use super::entries::List;
use super::table::{Holder, Key, TOGETHER, Target, all_keys};
use super::value::{AUTO, Kind, SATURATED, number, typed};

/// The value of every key that applies to `spec`, with each link's keys apart.
fn describe(spec: &NetworkSpec) -> Vec<(Address, Value)> {
    let fields = serde_json::to_value(spec).expect("a spec is plain data");
    let mut found = Vec::new();
    for key in all_keys().filter(|key| key.list().is_none()) {
        describe_key(key, spec, &fields, &mut found);
    }
    for list in [List::Walls, List::Bss, List::Stations] {
        describe_entries(list, &fields, &[], &mut found);
    }
    found.retain(|(_, value)| !value.is_null());
    found
}

fn describe_key(
    key: &'static Key,
    spec: &NetworkSpec,
    fields: &Value,
    found: &mut Vec<(Address, Value)>,
) {
    let cell = &spec.cell;
    let field = |pointer: &str| as_typed(fields.pointer(pointer).expect("a field of NetworkSpec"));
    let at = |index| Address {
        index: Some(index),
        ..Address::of(key)
    };
    let value = match key.target {
        Target::Field(pointer) => field(&format!("/cell{pointer}")),
        Target::Network(pointer) => field(pointer),
        Target::Nanoseconds(pointer) => number(
            field(&format!("/cell{pointer}"))
                .as_f64()
                .unwrap_or_default()
                / 1e3,
        ),
        Target::Load => match cell.traffic {
            Traffic::Saturated => SATURATED.into(),
            Traffic::Constant { load_mbps } | Traffic::Poisson { load_mbps } => number(load_mbps),
        },
        Target::WarmUp => cell.warm_up_s.map_or(AUTO.into(), number),
        Target::Traffic => field("/cell/traffic/kind"),
        Target::Categories => {
            let names = fields["cell"]["access_categories"]
                .as_array()
                .into_iter()
                .flatten();
            names.map(typed).collect::<Vec<_>>().join("+").into()
        }
        Target::Link(name) => {
            return found.extend((0..spec.links().len()).map(|link| {
                let value = field(&link_pointer(link, name));
                (at(link), value.as_str().map_or(value.clone(), plain_value))
            }));
        }
        Target::GroupCount => {
            let groups = cell.groups.iter().enumerate();
            return found.extend(groups.map(|(index, group)| (at(index), group.count.into())));
        }
        Target::Policy(Holder::Group) | Target::Parameter(Holder::Group) => {
            return (0..cell.groups.len()).for_each(|index| {
                describe_policy(at(index), &fields["cell"]["groups"][index]["policy"], found);
            });
        }
        Target::Policy(holder) | Target::Parameter(holder) => {
            let name = if holder == Holder::Ap {
                "ap_policy"
            } else {
                "policy"
            };
            return describe_policy(Address::of(key), &fields["cell"][name], found);
        }
        Target::Entry(..) | Target::Option(_) => return,
    };
    found.push((Address::of(key), value));
}

/// The keys of each entry of `list` in `owner`, which the names in `outer` lead to.
fn describe_entries(
    list: List,
    owner: &Value,
    outer: &[String],
    found: &mut Vec<(Address, Value)>,
) {
    for (name, entry) in list.entries(owner) {
        let entries = [outer, &[name.to_owned()]].concat();
        for key in all_keys().filter(|key| key.list() == Some(list)) {
            let address = Address {
                entries: entries.clone(),
                ..Address::of(key)
            };
            match key.target {
                Target::Entry(_, field) => found.push((address, as_typed(&entry[field]))),
                _ => describe_policy(address, &entry["policy"], found),
            }
        }
        describe_entries(List::Flows, entry, &entries, found);
    }
}

/// The name of the `PolicySpec` in `policy`, or its parameters, whichever `address` is about.
fn describe_policy(address: Address, policy: &Value, found: &mut Vec<(Address, Value)>) {
    if let Target::Policy(_) = address.key.target {
        return found.push((
            address,
            policy.get("label").unwrap_or(&policy["name"]).clone(),
        ));
    }
    for (name, text) in policy["params"].as_object().into_iter().flatten() {
        let address = Address {
            parameter: Some(name.clone()),
            ..address.clone()
        };
        found.push((address, plain_value(&typed(text))));
    }
}

/// A field as its key gives it: a whole number without its point, and a list as text.
fn as_typed(field: &Value) -> Value {
    match field {
        Value::Array(items) => items
            .iter()
            .map(as_typed)
            .collect::<Value>()
            .to_string()
            .into(),
        _ => field.as_f64().map_or_else(|| field.clone(), number),
    }
}

/// A number or a truth value if `text` is exactly one, so that it sorts and plots as such.
fn plain_value(text: &str) -> Value {
    match serde_json::from_str::<Value>(text) {
        Ok(value @ (Value::Number(_) | Value::Bool(_))) => value,
        _ => text.into(),
    }
}

/// One column per key, with a value or null for each network. Links that never differ share one,
/// and cells alone have none of a wider network's.
fn columns(networks: &[&NetworkSpec]) -> Vec<(Address, Vec<Value>)> {
    let mut columns: Vec<(Address, Vec<Value>)> = Vec::new();
    let mut places = HashMap::new();
    for (row, network) in networks.iter().enumerate() {
        for (address, value) in describe(network) {
            let column = *places.entry(address.to_string()).or_insert(columns.len());
            if column == columns.len() {
                columns.push((address, vec![Value::Null; networks.len()]));
            }
            columns[column].1[row] = value;
        }
    }
    if networks.iter().all(|network| network.as_cell().is_some()) {
        columns.retain(|(address, _)| !matches!(address.key.target, Target::Network(_)));
    }
    columns.sort_by_cached_key(|(address, _)| address.rank());
    let by_key = columns.chunk_by(|(one, _), (next, _)| one.key.name == next.key.name);
    let merged = by_key.flat_map(|same_key| {
        let (first, values) = &same_key[0];
        let is_alike = |(_, others): &(Address, Vec<Value>)| {
            (others.iter().zip(values)).all(|(other, value)| other == value || other.is_null())
        };
        match matches!(first.key.target, Target::Link(_)) && same_key.iter().all(is_alike) {
            true => vec![(Address::of(first.key), values.clone())],
            false => same_key.to_vec(),
        }
    });
    merged.collect()
}

/// For each of `scenarios`, its value of every key that is not the same in all of them.
///
/// Unequal numbers of legacy stations are always given, since one `sld` column cannot show them.
pub(crate) fn varying_columns(scenarios: &[&NetworkSpec]) -> Vec<Vec<(String, Value)>> {
    let mut columns = columns(scenarios);
    columns.retain(|(address, values)| {
        let is_unequal_sld = address.key.name == "sld" && address.index.is_some();
        is_unequal_sld || values.iter().any(|value| *value != values[0])
    });
    let row = |row: usize| {
        let cells = columns.iter();
        cells
            .map(|(address, values)| (address.to_string(), values[row].clone()))
            .collect()
    };
    (0..scenarios.len()).map(row).collect()
}

/// Every key of `scenario` with its value. Links that agree on a key share it.
pub(crate) fn settings(scenario: &NetworkSpec) -> Vec<(String, Value)> {
    let entry =
        |(address, mut values): (Address, Vec<Value>)| (address.to_string(), values.remove(0));
    columns(&[scenario]).into_iter().map(entry).collect()
}

/// The arguments that give `network`.
pub(super) fn arguments(network: &NetworkSpec) -> Vec<String> {
    let has_groups = !network.stations.is_empty();
    let mut defaults = describe(&starting_point(
        &Scenario::default(),
        network.link_count,
        has_groups,
    ));
    defaults.retain(|(address, count)| address.key.name != "link_count" || *count == 2);
    let mut arguments = Vec::new();
    for (address, values) in columns(&[network]) {
        let mut covered = defaults
            .iter()
            .filter(|(other, _)| address.covers(other))
            .peekable();
        if covered.peek().is_some() && covered.all(|(_, default)| *default == values[0]) {
            continue;
        }
        let value = typed(&values[0]);
        match address.key.flag().filter(|_| address.index.is_none()) {
            Some(flag) if value.starts_with('-') => arguments.push(format!("--{flag}={value}")),
            Some(flag) => arguments.extend([format!("--{flag}"), value]),
            None => arguments.extend(["--set".to_owned(), format!("{address}={value}")]),
        }
    }
    arguments
}

/// A scenario file that gives `scenarios`, which must be distinct, or says that it cannot.
pub(crate) fn scenario_text(scenarios: &[&NetworkSpec]) -> String {
    let columns = columns(scenarios);
    let varying = || (columns.iter()).filter(|(_, values)| values.iter().any(|v| *v != values[0]));
    let has_gaps = varying().any(|(_, values)| values.contains(&Value::Null));
    let combinations: f64 = varying()
        .map(|(_, values)| distinct(values).len() as f64)
        .product();
    let in_step = !has_gaps && combinations > scenarios.len() as f64;
    let mut text = String::new();
    if has_gaps {
        text +=
            "# The values that occur. Not every point has every key, so this is not the sweep.\n";
    } else if in_step {
        let names = varying().map(|(address, _)| address.to_string());
        text += &format!("{TOGETHER} = {}\n", names.collect::<Value>());
    }
    for (address, values) in &columns {
        let address = address.spelled(toml_key);
        text += &match &distinct(values)[..] {
            [one] => format!("{address} = {one}\n"),
            _ if in_step => format!("{address} = {}\n", list(values)),
            several => format!("{address} = {}\n", list(several)),
        };
    }
    text
}

fn toml_key(name: &str) -> String {
    match name
        .chars()
        .all(|c| c.is_ascii_alphanumeric() || "-_".contains(c))
    {
        true => name.to_owned(),
        false => Value::from(name).to_string(),
    }
}

fn distinct(values: &[Value]) -> Vec<Value> {
    let mut seen = HashSet::from([&Value::Null]);
    values
        .iter()
        .filter(|value| seen.insert(value))
        .cloned()
        .collect()
}

fn list(values: &[Value]) -> String {
    let items: Vec<String> = values.iter().map(Value::to_string).collect();
    format!("[{}]", items.join(", "))
}

/// The default of `key` as help shows it, if it has one.
pub(crate) fn default_of(key: &Key) -> Option<String> {
    static DEFAULTS: std::sync::LazyLock<Vec<(Address, Value)>> =
        std::sync::LazyLock::new(|| describe(&NetworkSpec::default()));
    if let Target::Option(default) = key.target {
        return default
            .filter(|_| key.kind != Kind::Switch)
            .map(str::to_owned);
    }
    let of_key = DEFAULTS
        .iter()
        .filter(|(address, _)| address.key.name == key.name);
    let mut values: Vec<_> = of_key.map(|(_, value)| typed(value)).collect();
    values.dedup();
    (!values.is_empty()).then(|| values.join(" and "))
}

/// The name, default and meaning of each key.
pub(crate) fn key_reference() -> impl Iterator<Item = [String; 3]> {
    all_keys().map(|key| {
        let default = default_of(key).unwrap_or_default();
        [key.name.to_owned(), default, key.help.to_owned()]
    })
}
