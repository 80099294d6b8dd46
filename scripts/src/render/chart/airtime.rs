//! Where the airtime went: a bar for each point, cut into its uses.

use super::drawn_row::DrawnRow;
use super::plan::Plan;
use super::sample::{LINK, Part, Places, Sample, is_policy_key, split};
use super::{Budget, Request, words};
use crate::analysis::{AirUse, LinkAirtime, PairUse, RunFigures};
use crate::render::figure::{Axis, Datum, Figure, Hatch, Panel, Series, Shape, Style};
use crate::render::{Cell, Column, Table};
use crate::results::{Estimate, Labelled};

/// A use, its name, and its colour and hatching. Neighbours differ in grey too.
type Use = (usize, &'static str, u32, Option<Hatch>);

#[rustfmt::skip]
const AIR: [Use; 8] = [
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

fn bar_name(bar: &[&Sample<Percentages>], keys: &[String]) -> String {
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

/// The bars of the last group, and its setting in brackets if there are others.
fn last_group<'s>(
    samples: &[&'s Sample<Percentages>],
    keys: &[String],
) -> (Vec<Part<'s, Percentages>>, String) {
    let others = &keys[usize::from(keys.first().is_some_and(|key| is_policy_key(key)))..];
    let Some(group) = split(samples, others).pop() else {
        return Default::default();
    };
    let setting = Some(words::describe(&group, others)).filter(|it| !it.is_empty());
    (
        split(&group, keys),
        setting.map_or(String::new(), |it| format!(" ({it})")),
    )
}

fn policy_of(bar: &[&Sample<Percentages>], keys: &[String]) -> String {
    let key = keys.first().filter(|key| is_policy_key(key));
    bar_name(bar, &Vec::from_iter(key.cloned()))
}

/// How each policy of the last group differs from its baseline, or else from the first, in words.
pub(super) fn differences(
    samples: &[&Sample<Percentages>],
    keys: &[String],
    points: &[Labelled],
) -> Vec<String> {
    let (mut bars, at) = last_group(samples, keys);
    if bars.len() < 2 {
        return Vec::new();
    }
    let reference = bars.remove(bars.iter().position(|bar| bar[0].is_baseline).unwrap_or(0));
    let sentence = |bar: &Part<Percentages>| {
        let [own, other] = [bar, &reference].map(|bar| policy_of(bar, keys));
        match shifts(points[bar[0].row].runs, points[reference[0].row].runs).join(", ") {
            none if none.is_empty() => format!("{own} against {other}{at}: no clear difference."),
            shifts => format!("{own} against {other}{at}, in points of airtime: {shifts}."),
        }
    };
    bars.iter().map(sentence).collect()
}

/// How often the stations of each policy of the last group let a turn pass, which takes no airtime.
pub(super) fn turns_passed(
    samples: &[&Sample<Percentages>],
    keys: &[String],
    points: &[Labelled],
) -> Option<String> {
    let (bars, at) = last_group(samples, keys);
    let phrase = |bar: &Part<Percentages>| {
        let classes = points[bar[0].row].runs.iter().flat_map(|run| &run.classes);
        let counts = classes
            .filter(|it| it.class == "mld")
            .map(|it| (it.figures.redraws, it.figures.attempts));
        let (redraws, attempts) = counts.fold((0, 0), |sum, it| (sum.0 + it.0, sum.1 + it.1));
        let percent = 100.0 * redraws as f64 / (redraws + attempts) as f64;
        (redraws + attempts > 0).then(|| format!("{} {percent:.0}%", policy_of(bar, keys)))
    };
    let phrases = Vec::from_iter(bars.iter().filter_map(phrase)).join(", ");
    (!phrases.is_empty()).then(|| {
        format!("Share of their turns at which NSTR stations drew a new counter rather than send{at}: {phrases}.")
    })
}

/// The uses whose mean over the links differs by more than a point and than its interval, largest
/// first. Runs are paired by seed.
fn shifts(runs: &[RunFigures], reference: &[RunFigures]) -> Vec<String> {
    let shift = |&(index, name, ..): &Use| {
        let percent = |run: &RunFigures| {
            let sum: f64 = run.airtime.iter().map(|link| link.air[index]).sum();
            100.0 * sum / run.airtime.len() as f64
        };
        let differences = runs.iter().filter_map(|run| {
            let partner = reference.iter().find(|it| it.info.seed == run.info.seed)?;
            Some(percent(run) - percent(partner))
        });
        let Estimate { mean, ci95 } = Estimate::of(&Vec::from_iter(differences))?;
        (mean.abs() > ci95.unwrap_or(0.0).max(1.0)).then_some((mean, name))
    };
    let mut shifts: Vec<(f64, &str)> = AIR.iter().filter_map(shift).collect();
    shifts.sort_by(|a, b| b.0.abs().total_cmp(&a.0.abs()));
    let phrase = |(points, name): (f64, &str)| {
        format!(
            "{} {}",
            name.to_lowercase(),
            format!("{points:+.1}").replace('-', "−")
        )
    };
    shifts.into_iter().map(phrase).collect()
}
