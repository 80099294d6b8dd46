//! Decides which key runs along x, which become series, and which need figures of their own.

use serde_json::Value;

use super::style::{MOST_SERIES, Style};
use super::{Figure, Panel};
use crate::render::layout::wording::{self, key_label, plain};
use crate::results::{FlowClass, Grid, Row, Site, Source};

/// The figures that between them show every one of `rows`.
pub(in crate::render) fn figures(rows: &[Row]) -> Vec<Figure> {
    let with_baselines = baselines_as_policy(rows);
    let grid = Grid::of(with_baselines.as_deref().unwrap_or(rows));
    if grid.flows().is_empty() {
        return Vec::new();
    }
    let mut others = grid.varying_keys();
    // Where all loads arrive alike, `traffic` only repeats whether the load is `saturated`.
    if grid
        .values("traffic")
        .iter()
        .filter(|&&kind| kind != "saturated")
        .count()
        == 1
    {
        others.retain(|&key| key != "traffic");
    }
    let Some(x_key) = choose_x(&grid, &others) else {
        return vec![flows_side_by_side(&grid)];
    };
    // Keys that were varied together with it need no series, but belong in its label.
    let mut x_keys = vec![x_key];
    others.retain(|&key| {
        let together = key != x_key && goes_with(&grid, key, x_key);
        x_keys.extend(together.then_some(key));
        key != x_key && !together
    });
    others.sort_by_key(|&key| key != "policy");
    let in_series = (0..=others.len())
        .rfind(|&count| series_of(&grid, &others[..count]).len() <= MOST_SERIES)
        .unwrap_or(0);
    let (series_keys, fixed_keys) = others.split_at(in_series);
    let plan = Plan {
        x_keys: &x_keys,
        series_keys,
        fixed_keys,
        has_baseline: with_baselines.is_some(),
    };
    let parts = grid.split_by(fixed_keys);
    let drawable = parts.iter().filter(|part| !part.flows().is_empty());
    drawable.map(|part| plan.figure(part)).collect()
}

/// If the sweep has STR baselines, its rows with each baseline as one more policy.
fn baselines_as_policy(rows: &[Row]) -> Option<Vec<Row>> {
    let grid = Grid::of(rows);
    let simulated = grid.filtered(|_, row| row.source.is_engine());
    let (subjects, baselines) = simulated.against_baselines()?;
    let mut rows: Vec<Row> = grid
        .rows()
        .filter(|row| row.point.has_nstr())
        .cloned()
        .collect();
    let mut partial_keys = subjects.keys();
    partial_keys.retain(|key| subjects.values(key).contains(&&Value::Null));
    let mut added: Vec<Row> = Vec::new();
    for (subject, baseline) in subjects.sites.iter().zip(baselines) {
        for row in &baseline.rows {
            let mut point = subject.point.clone().with("policy", wording::BASELINE);
            point.network = None;
            // A parameter that only some policies have would split the baseline into copies.
            for (key, value) in &mut point.keys {
                if partial_keys.contains(&key.as_str()) {
                    *value = Value::Null;
                }
            }
            let moved = |flow: FlowClass| {
                let exists = subject.rows.iter().any(|row| row.shown(flow).is_some());
                row.shown(flow.in_baseline()).filter(|_| exists)
            };
            let mut as_policy = Row::new(point, row.source, moved);
            as_policy.runs = row.runs;
            if !added.contains(&as_policy) {
                added.push(as_policy);
            }
        }
    }
    rows.append(&mut added);
    Some(rows)
}

fn is_numeric(grid: &Grid, key: &str) -> bool {
    grid.sites
        .iter()
        .all(|site| site.point.value(key).is_number())
}

/// The numeric key with the most values, or failing that the policy, or any.
fn choose_x<'k>(grid: &Grid, keys: &[&'k str]) -> Option<&'k str> {
    // A load is a quantity even if one of its values is `saturated`.
    let merit = |key: &&str| match is_numeric(grid, key) || *key == "load" {
        true => (2, grid.values(key).len()),
        false => (u8::from(*key == "policy"), grid.values(key).len()),
    };
    keys.iter().copied().max_by_key(merit)
}

fn goes_with(grid: &Grid, key: &str, x_key: &str) -> bool {
    let pairs = grid.split_by(&[key, x_key]).len();
    pairs == grid.values(x_key).len() && pairs == grid.values(key).len()
}

/// The points and the source of each series.
fn series_of<'a>(grid: &Grid<'a>, keys: &[&str]) -> Vec<(Grid<'a>, Source)> {
    let by_source = |part: Grid<'a>| {
        let sources = part.sources().into_iter();
        sources.map(move |source| (part.filtered(|_, row| row.source == source), source))
    };
    grid.split_by(keys)
        .into_iter()
        .flat_map(by_source)
        .collect()
}

/// Where series are sources, each looks the same in every figure.
fn style_of(source: Source) -> Style {
    let index = match source {
        Source::Ns3 => 0,
        Source::PaperModel => 1,
        Source::RefinedModel => 2,
        Source::PublishedSimulation => 3,
        Source::PublishedAnalysis => 4,
        Source::PaperPreset => 5,
        Source::Trace => 6,
        Source::Fast => 7,
    };
    Style::new(index, source.is_simulation())
}

fn caption(grid: &Grid, fixed: Option<String>, names_sources: bool) -> String {
    let mut sentences = Vec::from_iter(wording::setting(grid));
    sentences.extend(fixed.map(|fixed| fixed + "."));
    sentences.push("Throughput is per device per link.".to_owned());
    if let (false, [source]) = (names_sources, &grid.sources()[..]) {
        sentences.push(format!("{}.", source.title()));
    }
    if let (Some(effort), Some((_, most))) = (wording::effort(grid), wording::run_counts(grid)) {
        sentences.push(match most {
            1 => format!("{effort}, so no confidence intervals."),
            _ => format!("Bars: 95% confidence intervals from {effort}."),
        });
    }
    sentences.join(" ")
}

/// One point has nothing to sweep, so its flows stand along x.
fn flows_side_by_side(grid: &Grid) -> Figure {
    let (flows, sources) = (grid.flows(), grid.sources());
    let series = |&source: &Source| {
        let rows = grid.rows().filter(|row| row.source == source);
        let values = |row: &Row| -> Vec<_> {
            let indexed = (0..).map(f64::from).zip(&flows);
            indexed
                .filter_map(|(x, &flow)| Some((x, row.shown(flow)?)))
                .collect()
        };
        rows.flat_map(values).collect()
    };
    let entry = |&source: &Source| (source.title().to_owned(), style_of(source));
    Figure {
        caption: caption(grid, None, true),
        x_label: String::new(),
        categories: flows.iter().map(|flow| flow.title()).collect(),
        legend: sources.iter().map(entry).collect(),
        panels: vec![Panel {
            title: String::new(),
            series: sources.iter().map(series).collect(),
        }],
    }
}

struct Plan<'k> {
    /// The key along x, and those that move with it.
    x_keys: &'k [&'k str],
    series_keys: &'k [&'k str],
    /// The keys that have one value in each figure.
    fixed_keys: &'k [&'k str],
    has_baseline: bool,
}

impl Plan<'_> {
    fn figure(&self, grid: &Grid) -> Figure {
        let x_key = self.x_keys[0];
        let names: Vec<&Value> = match is_numeric(grid, x_key) {
            true => Vec::new(),
            false => grid.values(x_key),
        };
        let x_of = |site: &Site| {
            let value = site.point.value(x_key);
            let index = names.iter().position(|&name| name == value);
            index.map(|index| index as f64).or(value.as_f64())
        };
        let series = series_of(grid, self.series_keys);
        let values = |(part, source): &(Grid, Source), flow| {
            let value = |site: &Site| Some((x_of(site)?, site.row(*source)?.shown(flow)?));
            let mut values: Vec<_> = part.sites.iter().filter_map(value).collect();
            values.sort_by(|a, b| a.0.total_cmp(&b.0));
            values
        };
        let panel = |(letter, flow): (char, FlowClass)| Panel {
            title: match self.has_baseline {
                true => format!("({letter}) {} {}", flow.stations_or_baseline(), flow.way()),
                false => format!("({letter}) {}", flow.title()),
            },
            series: series.iter().map(|series| values(series, flow)).collect(),
        };
        let names_sources = self.series_keys.is_empty() || grid.sources().len() > 1;
        let entry = |(index, (part, source)): (usize, &(Grid, Source))| {
            let mut name = Vec::from_iter(describe(part, self.series_keys));
            name.extend(names_sources.then(|| source.title().to_owned()));
            let style = match self.series_keys {
                [] => style_of(*source),
                _ => Style::new(index, source.is_simulation()),
            };
            (name.join(", "), style)
        };
        let mut unsaid = self.fixed_keys.to_vec();
        unsaid.retain(|key| !wording::SETTING_KEYS.contains(key));
        Figure {
            caption: caption(grid, describe(grid, &unsaid), names_sources),
            x_label: self.x_label(grid),
            categories: names.iter().map(|name| plain(name)).collect(),
            legend: series.iter().enumerate().map(entry).collect(),
            panels: ('a'..).zip(grid.flows()).map(panel).collect(),
        }
    }

    fn x_label(&self, grid: &Grid) -> String {
        let mut label = key_label(self.x_keys[0]);
        for &key in &self.x_keys[1..] {
            let equal = |site: &Site| site.point.value(key) == site.point.value(self.x_keys[0]);
            label = match grid.sites.iter().all(equal) {
                true => format!("{label} = {}", key_label(key)),
                false => format!("{label} (with {key})"),
            };
        }
        label
    }
}

/// The values that `keys` have throughout `part`: `wait, mcs = 4`.
fn describe(part: &Grid, keys: &[&str]) -> Option<String> {
    let phrase = |&key: &&str| match (key, part.common_value(key)?) {
        (_, Value::Null) => None,
        ("policy", name) => Some(plain(name)),
        (key, value) => Some(format!("{key} = {}", plain(value))),
    };
    let phrases: Vec<String> = keys.iter().filter_map(phrase).collect();
    (!phrases.is_empty()).then(|| phrases.join(", "))
}
