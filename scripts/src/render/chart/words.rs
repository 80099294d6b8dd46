//! What figures call series, panels, axes and columns.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use serde_json::Value;

use super::drawn_row::policy_names;
use super::sample::{self, COLUMN, DIRECTION, FLOW, FLOW_KEYS, GROUP, LINK, SOURCE, Sample};
use crate::render::layout::wording::{self, key_label, plain};
use crate::results::{FlowClass, Grid, Row};

/// The values that `keys` have throughout `part`: `wait, mcs = 4`.
pub(super) fn describe<T>(part: &[&Sample<T>], keys: &[String]) -> String {
    let first = part[0];
    let names_flow = keys.iter().any(|key| FLOW_KEYS.contains(&key.as_str()));
    let phrase = |key: &String| match (key.as_str(), first.key(key)) {
        (_, Value::Null) => None,
        (key, _) if FLOW_KEYS.contains(&key) => None,
        (SOURCE, _) => Some(first.source.title().to_owned()),
        (LINK, link) => Some(format!("Link {link}")),
        (_, name) if name == wording::BASELINE => Some(plain(name)),
        ("policy" | COLUMN, name) => Some(plain(name)),
        ("ap_policy", name) => Some(format!("{} at the AP", plain(name))),
        (key, name) if sample::is_policy_key(key) && is_only_policy(keys) => Some(plain(name)),
        (key, value) => Some(format!("{} = {}", shortest_key(key, first), plain(value))),
    };
    let flow = names_flow
        .then(|| flow_title(part))
        .filter(|title| !title.is_empty());
    let mut phrases: Vec<String> = flow
        .into_iter()
        .chain(keys.iter().filter_map(phrase))
        .collect();
    phrases.dedup();
    phrases.join(", ")
}

fn is_only_policy(keys: &[String]) -> bool {
    keys.iter().filter(|key| sample::is_policy_key(key)).count() == 1
}

/// `headset video load` for `stations.headset.flows.video.load`.
fn short_key(key: &str) -> String {
    match key.split('.').collect::<Vec<_>>()[..] {
        ["stations", group, "flows", flow, last] => format!("{group} {flow} {last}"),
        ["stations" | "bss" | "walls", name, last] => format!("{name} {last}"),
        ["params", name] => name.to_owned(),
        [sample::SCENARIO_DIRECTION] => DIRECTION.to_owned(),
        _ => key.to_owned(),
    }
}

/// The same without the group, where no other key of `sample` is of a flow of that name.
fn shortest_key<T>(key: &str, sample: &Sample<T>) -> String {
    let own = key.split_once(".flows.").map(|(_, own)| own).filter(|own| {
        let ending = format!(".flows.{own}");
        sample
            .keys
            .keys()
            .filter(|key| key.ends_with(&ending))
            .count()
            == 1
    });
    own.map_or_else(|| short_key(key), |own| own.replace('.', " "))
}

/// What the flows of `part` have in common: `headset video downlink`, `NSTR uplink`.
fn flow_title<T>(part: &[&Sample<T>]) -> String {
    let common = |key| match sample::values(part, key)[..] {
        [Value::String(name)] => Some(name.as_str()),
        _ => None,
    };
    let group = common(GROUP).map(|group| {
        let mut classes = FlowClass::ALL.iter();
        match classes.find(|class| class.key().strip_suffix("_ul") == Some(group)) {
            Some(class) if part.iter().any(|it| it.is_baseline) => class.stations_or_baseline(),
            Some(class) => class.stations(),
            None => group,
        }
    });
    // A flow without a name is called after its access category, and most are best effort.
    let flow = common(FLOW).filter(|&flow| flow != "be");
    let way = common(DIRECTION).map(|direction| match direction {
        "ul" => "uplink",
        "dl" => "downlink",
        _ => "both ways",
    });
    Vec::from_iter([group, flow, way].into_iter().flatten()).join(" ")
}

/// The label of the axis of `keys[0]`, with which the others were varied.
pub(super) fn axis_label<T>(samples: &[&Sample<T>], keys: &[String]) -> String {
    let Some(first) = keys.first() else {
        return String::new();
    };
    let mut label = match wording::heading_of_entry(first) {
        _ if sample::is_within_point(first) || first == SOURCE => return String::new(),
        _ if sample::is_policy_key(first) && first != "ap_policy" => return key_label("policy"),
        Some((owner, own)) => format!("{owner} {own}"),
        None => key_label(&short_key(first)),
    };
    for key in &keys[1..] {
        label = match samples.iter().all(|it| it.key(key) == it.key(first)) {
            true => format!("{label} = {}", key_label(&short_key(key))),
            false => format!("{label} (with {})", short_key(key)),
        };
    }
    label
}

fn capitalized(words: &str) -> String {
    let mut characters = words.chars();
    let first = characters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(characters).collect()
}

/// The class of flows that a column of the usual rows is about, and the rest of its name.
pub(super) fn class_of(column: &str) -> Option<(FlowClass, &str)> {
    let mut classes = FlowClass::ALL.iter();
    classes.find_map(|&class| Some((class, column.strip_prefix(class.key())?.strip_prefix('_')?)))
}

/// What `column` measures, with its unit. One that is not listed is spelt out from its name.
pub(super) fn quantity(column: &str, is_per_group: bool) -> String {
    let name = class_of(column).map_or(column, |(_, rest)| rest);
    // A comparison is with the baseline, or else with the first policy.
    if let Some((compared, kind @ ("diff" | "ratio"))) = name.rsplit_once('_') {
        let whole = quantity(compared, true);
        let (words, unit) = whole.split_at(whole.find(" (").unwrap_or(whole.len()));
        return match kind {
            "diff" => format!("{words}, difference{unit}"),
            _ => format!("{words}, ratio"),
        };
    }
    let known = match name {
        "mbps" => return format!("Throughput ({})", wording::UNIT),
        "throughput_mbps" if is_per_group || name != column => "Throughput (Mbit/s per station)",
        "offered_mbps" => "Offered load (Mbit/s per station)",
        "delay_mean_ms" => "Mean delay (ms)",
        "delay_median_ms" => "Median delay (ms)",
        "delay_p95_ms" => "95th percentile of delay (ms)",
        "delay_p99_ms" => "99th percentile of delay (ms)",
        "frame_delay_p99_ms" => "99th percentile of frame delay (ms)",
        "loss" | "packet_loss" => "Share of packets lost",
        "mpdu_loss" => "Share of MPDUs lost",
        "late_share" => "Share past the deadline",
        "jain_index" => "Jain's index",
        _ => "",
    };
    let units = [("_mbps", "Mbit/s"), ("_ms", "ms"), ("_pct", "%")].into_iter();
    let mut with_unit =
        units.filter_map(|(end, unit)| Some(format!("{} ({unit})", name.strip_suffix(end)?)));
    match known {
        "" => capitalized(
            &with_unit
                .next()
                .unwrap_or(name.to_owned())
                .replace('_', " "),
        ),
        _ => known.to_owned(),
    }
}

/// Says what the figures of some rows have in common, and how they were measured.
pub(super) struct Setting<'r> {
    pub rows: &'r [Row],
    /// Each path that a policy was given by, the longest first, with its name.
    names: Vec<(String, String)>,
}

impl<'r> Setting<'r> {
    pub fn of(rows: &'r [Row]) -> Setting<'r> {
        let mut names = Vec::from_iter(policy_names(rows));
        names.sort_by_key(|(path, _)| Reverse(path.len()));
        Setting { rows, names }
    }

    /// What a caption should say of `samples`, in which `fixed_keys` have one value.
    pub fn sentences<T>(&self, samples: &[&Sample<T>], fixed_keys: &[String]) -> String {
        let grid_of = |wanted: fn(&Sample<T>) -> bool| {
            let indices: BTreeSet<usize> = samples
                .iter()
                .filter(|it| wanted(it))
                .map(|it| it.row)
                .collect();
            Grid::of(indices.into_iter().map(|index| &self.rows[index]))
        };
        let common = wording::setting(&grid_of(|it| !it.is_baseline)).map(|sentence| {
            let named = |text: String, (path, name): &(_, _)| {
                text.replace(&format!(" {path}"), &format!(" {name}"))
            };
            self.names.iter().fold(sentence, named)
        });
        let fixed = Some(describe(samples, fixed_keys)).filter(|it| !it.is_empty());
        let sentences = [
            common,
            fixed.map(|it| format!("Only {it}.")),
            wording::origin(&grid_of(|_| true)),
        ];
        Vec::from_iter(sentences.into_iter().flatten()).join(" ")
    }
}
