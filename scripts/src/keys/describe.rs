//! Turns scenarios back into keys: the columns of rows, a command, a scenario file.

use std::collections::HashSet;

use nstr_core::scenario::{PolicySpec, Scenario, Traffic};
use serde_json::Value;

use super::address::Address;
use super::table::{Holder, Key, TOGETHER, Target, all_keys};
use super::value::{AUTO, Kind, SATURATED, number, typed};

/// The value of every key that applies to `scenario`, with each link's keys apart.
fn describe(scenario: &Scenario) -> Vec<(Address, Value)> {
    let fields = serde_json::to_value(scenario).expect("a scenario is plain data");
    let field = |pointer: &str| {
        let value = fields.pointer(pointer).expect("a field of Scenario");
        value.as_f64().map_or_else(|| value.clone(), number)
    };
    let mut entries = Vec::new();
    for key in all_keys() {
        let mut add = |index, parameter: Option<&String>, value: Value| {
            entries.push((
                Address {
                    key,
                    index,
                    parameter: parameter.cloned(),
                },
                value,
            ));
        };
        match key.target {
            Target::Field(pointer) => add(None, None, field(pointer)),
            Target::Nanoseconds(pointer) => {
                add(
                    None,
                    None,
                    number(field(pointer).as_f64().unwrap_or_default() / 1e3),
                );
            }
            Target::Link(name) => (0..2).for_each(|link| {
                let value = field(&format!("/links/{link}/{name}"));
                add(
                    Some(link),
                    None,
                    value.as_str().map_or(value.clone(), plain_value),
                );
            }),
            Target::Load => add(
                None,
                None,
                match scenario.traffic {
                    Traffic::Saturated => SATURATED.into(),
                    Traffic::Constant { load_mbps } | Traffic::Poisson { load_mbps } => {
                        number(load_mbps)
                    }
                },
            ),
            Target::WarmUp => add(None, None, scenario.warm_up_s.map_or(AUTO.into(), number)),
            Target::Traffic => add(None, None, field("/traffic/kind")),
            Target::Categories => {
                let names = field("/access_categories");
                let names: Vec<_> = names.as_array().into_iter().flatten().map(typed).collect();
                add(None, None, names.join("+").into());
            }
            Target::GroupCount => (scenario.groups.iter().enumerate())
                .for_each(|(index, group)| add(Some(index), None, group.count.into())),
            Target::Policy(holder) => (specs(scenario, holder).into_iter())
                .for_each(|(index, spec)| add(index, None, spec.display_name().into())),
            Target::Parameter(holder) => {
                for (index, spec) in specs(scenario, holder) {
                    (spec.params.iter())
                        .for_each(|(name, text)| add(index, Some(name), plain_value(text)));
                }
            }
            Target::Option(_) => {}
        }
    }
    entries
}

fn specs(scenario: &Scenario, holder: Holder) -> Vec<(Option<usize>, &PolicySpec)> {
    match holder {
        Holder::Stations => vec![(None, &scenario.policy)],
        Holder::Ap => scenario.ap_policy.iter().map(|spec| (None, spec)).collect(),
        Holder::Group => (scenario.groups.iter().enumerate())
            .map(|(index, group)| (Some(index), &group.policy))
            .collect(),
    }
}

/// A number or a truth value if `text` is exactly one, so that it sorts and plots as such.
fn plain_value(text: &str) -> Value {
    match serde_json::from_str::<Value>(text) {
        Ok(value @ (Value::Number(_) | Value::Bool(_))) => value,
        _ => text.into(),
    }
}

/// One column per key, with a value or null for each scenario. Links that never differ share one.
fn columns(scenarios: &[&Scenario]) -> Vec<(Address, Vec<Value>)> {
    let mut columns: Vec<(Address, Vec<Value>)> = Vec::new();
    for (row, scenario) in scenarios.iter().enumerate() {
        for (address, value) in describe(scenario) {
            let known = columns.iter().position(|(other, _)| other.covers(&address));
            let column = known.unwrap_or_else(|| {
                columns.push((address, vec![Value::Null; scenarios.len()]));
                columns.len() - 1
            });
            columns[column].1[row] = value;
        }
    }
    columns.sort_by_cached_key(|(address, _)| address.rank());
    columns.dedup_by(|(second, seconds), (first, firsts)| {
        let alike = matches!(first.key.target, Target::Link(_))
            && first.key.name == second.key.name
            && firsts == seconds;
        if alike {
            first.index = None;
        }
        alike
    });
    columns
}

/// For each of `scenarios`, its value of every key that is not the same in all of them.
///
/// Unequal numbers of legacy stations are always given, since one `sld` column cannot show them.
pub fn varying_columns(scenarios: &[&Scenario]) -> Vec<Vec<(String, Value)>> {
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
pub fn settings(scenario: &Scenario) -> Vec<(String, Value)> {
    let entry =
        |(address, mut values): (Address, Vec<Value>)| (address.to_string(), values.remove(0));
    columns(&[scenario]).into_iter().map(entry).collect()
}

/// The arguments that turn the default scenario into `scenario`.
pub(super) fn scenario_arguments(scenario: &Scenario) -> Vec<String> {
    let defaults = describe(&Scenario::default());
    let mut arguments = Vec::new();
    for (address, values) in columns(&[scenario]) {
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
pub fn scenario_text(scenarios: &[&Scenario]) -> String {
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
        text += &match &distinct(values)[..] {
            [one] => format!("{address} = {one}\n"),
            _ if in_step => format!("{address} = {}\n", list(values)),
            several => format!("{address} = {}\n", list(several)),
        };
    }
    text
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
    static DEFAULTS: std::sync::LazyLock<Vec<(Address, Vec<Value>)>> =
        std::sync::LazyLock::new(|| columns(&[&Scenario::default()]));
    if let Target::Option(default) = key.target {
        return default
            .filter(|_| key.kind != Kind::Switch)
            .map(str::to_owned);
    }
    let of_key = DEFAULTS
        .iter()
        .filter(|(address, _)| address.key.name == key.name);
    let values: Vec<_> = of_key.map(|(_, values)| typed(&values[0])).collect();
    (!values.is_empty()).then(|| values.join(" and "))
}

/// The name, default and meaning of each key.
pub(crate) fn key_reference() -> impl Iterator<Item = [String; 3]> {
    all_keys().map(|key| {
        let default = default_of(key).unwrap_or_default();
        [key.name.to_owned(), default, key.help.to_owned()]
    })
}
