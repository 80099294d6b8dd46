//! Where the airtime went: a bar for each point, cut into its uses.

use super::drawn_row::DrawnRow;
use super::plan::Plan;
use super::sample::{LINK, Part, Places, Sample, split};
use super::{Budget, Request, words};
use crate::analysis::{AirUse, LinkAirtime, PairUse};
use crate::render::figure::{Axis, Datum, Figure, Hatch, Panel, Series, Shape, Style};
use crate::render::{Cell, Column, Table};
use crate::results::{Estimate, Labelled};

/// A use, its name, and its colour and hatching. Neighbours differ in grey too.
pub(super) type Use = (usize, &'static str, u32, Option<Hatch>);

#[rustfmt::skip]
pub(super) const AIR: [Use; 8] = [
    (AirUse::MultiLinkDown as usize, "Multi-link down", 0x08589E, None),
    (AirUse::MultiLinkUp as usize, "Multi-link up", 0x4A9BD4, None),
    (AirUse::LegacyData as usize, "Legacy data", 0xCDE6F5, None),
    (AirUse::Padding as usize, "Padding", 0xF2B01E, None),
    (AirUse::Control as usize, "Control", 0x000000, None),
    (AirUse::Collision as usize, "Collisions", 0xF08A70, Some(Hatch::Rising)),
    (AirUse::OtherLoss as usize, "Other losses", 0xF9E3EF, Some(Hatch::Falling)),
    (AirUse::Idle as usize, "Idle", 0xFFFFFF, None),
];

#[rustfmt::skip]
const PAIR: [Use; 3] = [
    (PairUse::Sending as usize, "Sending", 0x0072B2, None),
    (PairUse::Deaf as usize, "Deaf", 0xE6E6E6, Some(Hatch::Rising)),
    (PairUse::Holding as usize, "Holding", 0x5CCBA5, None),
];

impl Budget {
    fn uses(self) -> &'static [Use] {
        match self {
            Budget::Links => &AIR,
            Budget::NstrStations => &PAIR,
        }
    }

    fn shares(self, link: &LinkAirtime) -> Option<&[f64]> {
        match self {
            Budget::Links => Some(&link.air),
            Budget::NstrStations => link.pairs.as_ref().map(|shares| &shares[..]),
        }
    }
}

/// The percentage of each use, in the order in which they are drawn.
pub(super) type Percentages = Vec<Estimate>;

pub(super) fn samples(
    drawn: &[DrawnRow],
    points: &[Labelled],
    budget: Budget,
) -> Vec<Sample<Percentages>> {
    let mut samples = Vec::new();
    for shown in drawn {
        let runs = points[shown.index].runs;
        for link in runs[0].airtime.iter().map(|it| it.link) {
            let of_link = runs
                .iter()
                .flat_map(|run| &run.airtime)
                .filter(|it| it.link == link);
            let shares: Vec<&[f64]> = of_link.filter_map(|it| budget.shares(it)).collect();
            let percent = |usage: &Use| {
                Estimate::of(&Vec::from_iter(
                    shares.iter().map(|run| 100.0 * run[usage.0]),
                ))
            };
            let percentages: Option<Percentages> = budget.uses().iter().map(percent).collect();
            samples.extend(percentages.map(|value| shown.sample(value).with(LINK, link)));
        }
    }
    samples
}

/// The samples of each bar. Bars that differ only in the first key, the policy, stand together.
pub(super) fn bars<'s>(
    samples: &[&'s Sample<Percentages>],
    keys: &[String],
) -> Vec<Part<'s, Percentages>> {
    let groups = split(samples, keys.get(1..).unwrap_or_default());
    groups.iter().flat_map(|group| split(group, keys)).collect()
}

pub(super) fn bar_name(bar: &[&Sample<Percentages>], keys: &[String]) -> String {
    match keys {
        [] => words::describe(bar, &["policy".to_owned()]),
        _ => words::describe(bar, keys),
    }
}

/// The plan's series are the bars.
pub(super) fn figure(
    samples: &[&Sample<Percentages>],
    plan: &Plan,
    request: &Request,
    budget: Budget,
) -> Figure {
    let bars = bars(samples, &plan.series);
    let rows = Places::in_parts(&bars);
    let names = bars.iter().map(|bar| bar_name(bar, &plan.series)).collect();
    let y = Axis::of_names(request.y_axis.label.as_deref().unwrap_or_default(), names);
    let sum = |percentages: &[Estimate]| percentages.iter().map(|it| it.mean).sum::<f64>();
    let (label, most) = match budget {
        Budget::Links => ("Airtime (%)", 100.0),
        Budget::NstrStations => {
            let most = samples.iter().map(|it| sum(&it.value)).fold(0.0, f64::max);
            ("Time of an NSTR station (%)", most.min(100.0))
        }
    };
    let x = Axis::covering(label, (0.0, most), false, &request.x_axis);
    let panel = |part: Part<Percentages>| {
        let series = budget
            .uses()
            .iter()
            .enumerate()
            .map(|(rank, &(_, name, colour, hatch))| {
                let block = |sample: &&Sample<Percentages>| {
                    let row = rows.of(sample)?;
                    let (from, length) = (sum(&sample.value[..rank]), sample.value[rank].mean);
                    (length > 0.0).then_some(Datum {
                        x: length,
                        y: row as f64,
                        span: Some((from, from + length)),
                    })
                };
                Series {
                    name: name.to_owned(),
                    rank: Some(rank),
                    style: Style::area(colour, hatch),
                    shape: Shape::Blocks,
                    data: part.iter().filter_map(block).collect(),
                }
            });
        let series = series.filter(|series| !series.data.is_empty()).collect();
        Panel::new(
            words::describe(&part, &plan.panels),
            x.clone(),
            y.clone(),
            series,
        )
    };
    Figure {
        description: "Means over the runs.".to_owned(),
        panels: split(samples, &plan.panels)
            .into_iter()
            .map(panel)
            .collect(),
    }
}

/// The same in numbers, with their intervals.
pub(super) fn table(samples: &[&Sample<Percentages>], keys: &[String], budget: Budget) -> Table {
    let uses = budget
        .uses()
        .iter()
        .map(|usage| Column::new(usage.1).subtitled("%"));
    let mut table = Table::new(["Point", "Link"].map(Column::new).into_iter().chain(uses));
    for bar in bars(samples, keys) {
        for sample in &bar {
            let mut cells = vec![Cell::from(bar_name(&bar, keys)), sample.key(LINK).into()];
            cells.extend(sample.value.iter().map(|&percent| Cell::from(percent)));
            table.push(cells);
        }
    }
    table
}
