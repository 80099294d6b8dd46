//! Decides which keys run along x, which become series, and which get panels.
//!
//! Every key that varies gets a place, so that nothing is averaged or joined unseen.

use serde_json::Value;

use super::sample::{
    self, FLOW_KEYS, Part, Places, SOURCE, Sample, is_policy_key, is_within_point, split,
};
use super::words::describe;
use crate::render::figure::{MOST_LOOKS, Style};
use crate::render::layout::wording::plain;

/// More series than this are hard to follow, unless each is a policy.
const MOST_SERIES: usize = 8;

#[derive(Clone, Debug, Default)]
pub(super) struct Plan {
    /// The key along x, and those that move with it.
    pub x: Vec<String>,
    pub series: Vec<String>,
    pub panels: Vec<String>,
    /// The keys that have one value in each figure.
    pub figures: Vec<String>,
}

/// The samples of one series, with its name and look.
pub(super) struct Strand<'s, T> {
    pub name: String,
    pub style: Style,
    pub samples: Part<'s, T>,
}

pub(super) fn is_numeric<T>(samples: &[&Sample<T>], key: &str) -> bool {
    samples.iter().all(|sample| sample.key(key).is_number())
}

/// Whether `key` has one value wherever `others` have.
fn follows<T>(samples: &[&Sample<T>], key: &str, others: &[String]) -> bool {
    let mut parts = split(samples, others).into_iter();
    parts.all(|part| sample::values(&part, key).len() == 1)
}

impl Plan {
    fn has(&self, key: &String) -> bool {
        let places = [&self.x, &self.series, &self.panels, &self.figures];
        places.iter().any(|keys| keys.contains(key))
    }

    /// Puts the numeric key with the most values along x, or failing that the policy, or any.
    pub fn choose_x<T>(&mut self, samples: &[&Sample<T>]) {
        let mut keys = self.unplaced(samples);
        keys.retain(|key| !is_within_point(key) && key != SOURCE);
        // A load is a quantity even if one of its values is `saturated`.
        let merit = |key: &String| match is_numeric(samples, key) || key.ends_with("load") {
            true => (2, sample::values(samples, key).len()),
            false => (
                u8::from(is_policy_key(key)),
                sample::values(samples, key).len(),
            ),
        };
        self.x.extend(keys.into_iter().max_by_key(merit));
        // One point has nothing to sweep, so its flows stand along x.
        if self.x.is_empty() {
            let flow_keys = FLOW_KEYS.map(str::to_owned).into_iter();
            self.x = flow_keys.filter(|key| !self.has(key)).collect();
        }
    }

    /// The keys that vary and have no place, but for those that only repeat one that has.
    fn unplaced<T>(&self, samples: &[&Sample<T>]) -> Vec<String> {
        let mut named = [&self.series[..], &self.panels, &self.figures].concat();
        named.extend(
            self.x
                .iter()
                .filter(|key| is_policy_key(key) || is_within_point(key))
                .cloned(),
        );
        let mut unplaced = Vec::new();
        for key in sample::varying_keys(samples)
            .into_iter()
            .filter(|key| !self.has(key))
        {
            // Where all loads arrive alike, `traffic` only repeats whether the load is `saturated`.
            let is_loaded = |kind: &&&Value| **kind != "saturated";
            let repeats_load = key == "traffic"
                && sample::values(samples, &key)
                    .iter()
                    .filter(is_loaded)
                    .count()
                    == 1;
            // A source or a policy is named even where other keys would give it away.
            let mut telling = named.clone();
            telling.retain(|other| key != SOURCE && (is_policy_key(other) || !is_policy_key(&key)));
            if !repeats_load && !follows(samples, &key, &telling) {
                named.extend((is_policy_key(&key) || is_within_point(&key)).then(|| key.clone()));
                unplaced.push(key);
            }
        }
        unplaced
    }

    /// Gives flows, links and columns panels, and makes other keys series while they are few.
    /// Returns the keys that are left.
    pub fn complete<T>(&mut self, samples: &[&Sample<T>], adds_series: bool) -> Vec<String> {
        let mut others = Vec::new();
        for key in self.unplaced(samples) {
            let moves_with = |x: &String| {
                let [key, x] = [&key, x].map(std::slice::from_ref);
                follows(samples, &key[0], x) && follows(samples, &x[0], key)
            };
            if is_within_point(&key) {
                self.panels.push(key);
            } else if key != SOURCE && self.x.first().is_some_and(moves_with) {
                self.x.push(key);
            } else {
                others.push(key);
            }
        }
        // Sources belong side by side, whatever else has to give way.
        let sources = Vec::from_iter(others.extract_if(.., |key| key == SOURCE));
        let with = |count: usize| [&self.series[..], &others[..count], &sources].concat();
        let fits = |&count: &usize| {
            let are_policies = with(count).iter().all(|key| is_policy_key(key));
            split(samples, &with(count)).len()
                <= if are_policies {
                    MOST_LOOKS
                } else {
                    MOST_SERIES
                }
        };
        let most = if adds_series { others.len() } else { 0 };
        let count = (0..=most).rfind(fits).unwrap_or(0);
        self.series = with(count);
        others.split_off(count)
    }

    /// The series of one figure, in the order of its legend.
    pub fn strands<'s, T>(&self, samples: &[&'s Sample<T>]) -> Vec<Strand<'s, T>> {
        let parts = split(samples, &self.series);
        let (policy_keys, other_keys): (Vec<String>, Vec<String>) = self
            .series
            .iter()
            .cloned()
            .partition(|key| is_policy_key(key));
        let policy_key = match parts.len() {
            1 => Some("policy").filter(|key| sample::values(samples, key).len() == 1),
            _ => policy_keys.first().map(String::as_str),
        };
        let policies = policy_key.and_then(|key| policy_styles(samples, key));
        let variants = split(
            samples,
            &[policy_keys.get(1..).unwrap_or_default(), &other_keys].concat(),
        );
        let variant_places = Places::in_parts(&variants);
        let strand = |(index, part): (usize, Part<'s, T>)| {
            let first = part[0];
            let mut style = match &policies {
                Some(style_of) if variants.len() == 1 => style_of(first),
                Some(style_of) => style_of(first).variant(variant_places.of(first).unwrap_or(0)),
                None if self.series.iter().all(|key| key == SOURCE) => {
                    Style::of_source(first.source)
                }
                None => Style::numbered(index),
            };
            if !first.source.is_simulation() {
                style = style.as_model();
            }
            let mut name = describe(&part, &self.series);
            if name.is_empty() {
                name = first.source.title().to_owned();
            }
            Strand {
                name,
                style,
                samples: part,
            }
        };
        parts.into_iter().enumerate().map(strand).collect()
    }
}

/// The samples of `part`, for each of `strands`.
pub(super) fn by_strand<'s, T>(part: &[&'s Sample<T>], strands: &[Strand<T>]) -> Vec<Part<'s, T>> {
    let places = Places::in_parts(strands.iter().map(|strand| &strand.samples));
    let mut parts = vec![Vec::new(); strands.len()];
    for (sample, rank) in part.iter().filter_map(|&it| Some((it, places.of(it)?))) {
        parts[rank].push(sample);
    }
    parts
}

/// The look of the policy that each sample has under `key`, if any has one.
pub(super) fn policy_styles<T>(
    samples: &[&Sample<T>],
    key: &str,
) -> Option<impl Fn(&Sample<T>) -> Style + use<T>> {
    let mut names: Vec<String> = sample::values(samples, key)
        .into_iter()
        .map(plain)
        .collect();
    names.sort();
    let (styles, key) = (Style::of_policies(&names), key.to_owned());
    let is_known = samples.iter().any(|sample| !sample.key(&key).is_null());
    is_known.then_some(move |sample: &Sample<T>| {
        styles[names.binary_search(&plain(sample.key(&key))).unwrap_or(0)]
    })
}
