//! Means and their intervals against a swept key: lines for numbers, bars for names.

use super::plan::{Plan, Strand, by_strand, is_numeric, policy_styles};
use super::sample::{self, Part, Places, Sample, is_policy_key, is_within_point, split};
use super::{Mark, Request, words};
use crate::render::figure::{Axis, Datum, Figure, Panel, Series, Shape};
use crate::render::layout::wording::plain;
use crate::results::Estimate;

/// The share of a name's place on the axis that its bars fill.
const BARS_WIDTH: f64 = 0.8;

/// One figure of one column.
#[derive(Clone, Debug)]
pub(super) struct Reading {
    pub estimate: Estimate,
    /// The ends of its interval, if that is lopsided.
    pub span: Option<(f64, f64)>,
    /// What it measures, with the unit.
    pub quantity: String,
    /// Where it stands, with that axis's label, if not at the value of a key.
    pub x: Option<(f64, String)>,
    /// Why a percentile is doubtful, as the tables say it.
    pub caveat: Option<String>,
}

type Samples<'a, 's> = &'a [&'s Sample<Reading>];

pub(super) fn figure(samples: Samples, plan: &Plan, request: &Request) -> Figure {
    let along = Along::of(samples, plan, request);
    let strands = plan.strands(samples);
    let parts = split(samples, &plan.panels);
    // Panels of one quantity at several points are for comparing; those of flows differ in size.
    let own_scales: Vec<&String> = plan
        .panels
        .iter()
        .filter(|key| is_within_point(key))
        .collect();
    let scales = split(samples, &own_scales);
    let scale_places = Places::in_parts(&scales);
    let y_axes: Vec<Axis> = scales.iter().map(|it| y_axis(it, request)).collect();
    let panel = |part: &Part<Reading>| {
        let y = y_axes[scale_places.of(part[0]).unwrap_or(0)].clone();
        let series = along.series(part, &strands, plan);
        let title = words::describe(part, &plan.panels);
        Panel::new(title, along.axis.clone(), y, series)
    };
    let has_intervals = samples.iter().any(|it| it.value.estimate.ci95.is_some());
    let intervals = has_intervals.then(|| "Error bars are 95% confidence intervals.".to_owned());
    let doubts = caveats(samples, plan)
        .into_iter()
        .map(|it| format!("Note that {it}."));
    Figure {
        description: Vec::from_iter(intervals.into_iter().chain(doubts)).join(" "),
        panels: parts.iter().map(panel).collect(),
    }
}

/// Names the doubtful percentiles among `samples`, or the first few.
pub(super) fn caveats(samples: Samples, plan: &Plan) -> Vec<String> {
    const MOST_NAMED: usize = 4;
    let keys = [&plan.series[..], &plan.panels, &plan.x].concat();
    let kinds = [
        (
            "too-few",
            "there are too few packets, frames or runs for the percentile",
        ),
        (
            "undelivered",
            "what was not delivered would raise the percentile",
        ),
    ];
    let note = |(kind, words): (&str, &str)| {
        let is_doubted =
            |it: &&&Sample<Reading>| it.value.caveat.as_ref().is_some_and(|it| it.contains(kind));
        let doubted = Vec::from_iter(samples.iter().filter(is_doubted));
        let named = doubted
            .iter()
            .take(MOST_NAMED)
            .map(|&&it| words::describe(&[it], &keys));
        let named = Vec::from_iter(named).join("; ");
        match doubted.len() {
            0 => None,
            count if count == samples.len() => Some(format!("{words} everywhere")),
            1..=MOST_NAMED => Some(format!("{words} of {named}")),
            count => Some(format!(
                "{words} of {named}; and {} more",
                count - MOST_NAMED
            )),
        }
    };
    kinds.into_iter().filter_map(note).collect()
}

fn datum(x: f64, sample: &Sample<Reading>) -> Datum {
    let Estimate { mean, ci95 } = sample.value.estimate;
    Datum {
        span: (sample.value.span).or(ci95.map(|ci95| (mean - ci95, mean + ci95))),
        ..Datum::at(x, mean)
    }
}

fn y_axis(samples: Samples, request: &Request) -> Axis {
    let data = |is_simulation| {
        let chosen = samples
            .iter()
            .filter(|it| it.source.is_simulation() == is_simulation);
        Vec::from_iter(chosen.map(|sample| datum(0.0, sample)))
    };
    let mut quantities: Vec<&str> = Vec::new();
    for sample in samples {
        let quantity = sample.value.quantity.as_str();
        quantities.extend((!quantities.contains(&quantity)).then_some(quantity));
    }
    let axis = Axis::of_values(
        &quantities.join(", "),
        &data(true),
        &data(false),
        &request.y_axis,
    );
    match quantities.iter().all(|it| it.starts_with("Share")) {
        true => axis.capped(1.0, &request.y_axis),
        false => axis,
    }
}

/// The x axis that all panels share.
struct Along<'s> {
    axis: Axis,
    /// The samples of each name, if it has names.
    named: Vec<Part<'s, Reading>>,
    has_bars: bool,
}

impl<'s> Along<'s> {
    fn of(samples: Samples<'_, 's>, plan: &Plan, request: &Request) -> Along<'s> {
        let label = words::axis_label(samples, &plan.x);
        let measured = samples[0].value.x.as_ref();
        let has_numbers = plan.x.first().is_some_and(|key| is_numeric(samples, key));
        if measured.is_some() || (has_numbers && request.mark != Some(Mark::Bars)) {
            let values = samples.iter().map(|it| number_of(it, plan)).collect();
            let label = measured.map_or(&label, |(_, label)| label);
            return Along {
                axis: Axis::of_sweep(label, values, &request.x_axis),
                named: Vec::new(),
                has_bars: false,
            };
        }
        let mut named = split(samples, &plan.x);
        if has_numbers {
            named.sort_by(|a, b| number_of(a[0], plan).total_cmp(&number_of(b[0], plan)));
        }
        let name = |part: &Part<Reading>| match plan.x.first() {
            Some(key) if !is_within_point(key) && key != sample::SOURCE => plain(part[0].key(key)),
            _ => Some(words::describe(part, &plan.x))
                .filter(|it| !it.is_empty())
                .unwrap_or_else(|| plain(part[0].key("policy"))),
        };
        let label = request.x_axis.label.as_ref().unwrap_or(&label);
        Along {
            axis: Axis::of_names(label, named.iter().map(name).collect()),
            named,
            has_bars: request.mark != Some(Mark::Lines),
        }
    }

    fn series(&self, panel: Samples, strands: &[Strand<Reading>], plan: &Plan) -> Vec<Series> {
        let (owns, names) = (by_strand(panel, strands), Places::in_parts(&self.named));
        // The series that have a bar at each name.
        let mut sharing = vec![Vec::new(); self.named.len()];
        for (rank, own) in owns.iter().enumerate() {
            own.iter()
                .filter_map(|it| names.of(it))
                .for_each(|index| sharing[index].push(rank));
        }
        let width = BARS_WIDTH / sharing.iter().map(Vec::len).max().unwrap_or(1) as f64;
        let x_of = |sample: &Sample<Reading>, rank: usize| {
            let Some(index) = names.of(sample) else {
                return number_of(sample, plan);
            };
            let before = sharing[index].iter().filter(|&&other| other < rank).count();
            let aside = width * (before as f64 - (sharing[index].len() as f64 - 1.0) / 2.0);
            index as f64 + if self.has_bars { aside } else { 0.0 }
        };
        let shape = if self.has_bars {
            Shape::Bars(width)
        } else {
            Shape::Line
        };
        // Bars that are named after policies have the policies' looks, and need no legend.
        let policy_key = plan
            .x
            .first()
            .filter(|key| is_policy_key(key) && self.has_bars && strands.len() == 1);
        if let Some((key, style_of)) =
            policy_key.and_then(|key| Some((key, policy_styles(&strands[0].samples, key)?)))
        {
            let bar = |sample: &&Sample<Reading>| Series {
                name: plain(sample.key(key)),
                rank: None,
                style: style_of(sample),
                shape,
                data: vec![datum(x_of(sample, 0), sample)],
            };
            return panel.iter().map(bar).collect();
        }
        let series = strands
            .iter()
            .zip(owns)
            .enumerate()
            .map(|(rank, (strand, mut own))| {
                let order = |it: &Sample<Reading>| match (&it.value.x, plan.x.first()) {
                    (Some(_), Some(key)) => it.key(key).as_f64().unwrap_or(f64::INFINITY),
                    _ => x_of(it, rank),
                };
                own.sort_by(|a, b| order(a).total_cmp(&order(b)));
                Series {
                    name: strand.name.clone(),
                    rank: (strands.len() > 1).then_some(rank),
                    style: strand.style,
                    shape,
                    data: own.iter().map(|it| datum(x_of(it, rank), it)).collect(),
                }
            });
        let mut series: Vec<Series> = series.filter(|series| !series.data.is_empty()).collect();
        series.sort_by_key(|series| !series.style.is_filled());
        series
    }
}

fn number_of(sample: &Sample<Reading>, plan: &Plan) -> f64 {
    let measured = sample.value.x.as_ref().map(|(x, _)| *x);
    let swept = || sample.key(plan.x.first()?).as_f64();
    measured.or_else(swept).unwrap_or_default()
}
