//! Figures per link, class, device or flow.

use std::collections::BTreeMap;

use nstr_core::trace::{Device, Flow, RunInfo};

use super::labels::{KeyColumns, Labelled, label};
use super::measures::{Measure, OF_CLASSES, OF_FLOWS, OF_SENDERS};
use crate::analysis::{Figures, FlowFigures, RunFigures};
use crate::report::{Cell, Column, Format, Table};

/// What each line of a table of figures is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Breakdown {
    /// All devices on all links.
    Total,
    /// One link.
    Link,
    /// One class of devices.
    Class,
    /// One device.
    Device,
    /// One link of one device.
    DeviceLink,
    /// One flow.
    Flow,
}

impl Breakdown {
    /// What `--per-link` and `--per-device` ask for.
    pub fn of(per_link: bool, per_device: bool) -> Option<Breakdown> {
        match (per_link, per_device) {
            (false, false) => None,
            (true, false) => Some(Breakdown::Link),
            (false, true) => Some(Breakdown::Device),
            (true, true) => Some(Breakdown::DeviceLink),
        }
    }
}

/// The figures of `points`, each of which is the replications of one scenario in one engine.
pub fn breakdown_tables(points: &[&[RunFigures]], by: Breakdown, format: Format) -> Vec<Table> {
    breakdown(&label(points.iter().copied()), by, format)
}

pub(in crate::analysis) fn breakdown(
    points: &[Labelled],
    by: Breakdown,
    format: Format,
) -> Vec<Table> {
    let keys: &[&str] = match by {
        Breakdown::Total => &[],
        Breakdown::Link => &["link"],
        Breakdown::Class => &["class"],
        Breakdown::Device => &["device"],
        Breakdown::DeviceLink => &["device", "link"],
        Breakdown::Flow => {
            let keys = ["sender", "receiver", "category"];
            return tables(points, &keys, flow_lines, OF_FLOWS, format);
        }
    };
    let sections = match by {
        Breakdown::Link => [OF_CLASSES, OF_SENDERS].concat(),
        _ => OF_SENDERS.to_vec(),
    };
    tables(
        points,
        keys,
        |runs| sender_lines(runs, by),
        &sections,
        format,
    )
}

/// The cells that name a line, and what each run says about it.
type Line<'a, T> = (Vec<Cell>, Vec<&'a T>);

/// Replications have the same devices and links, so their parts match by position.
fn sender_lines(runs: &[RunFigures], by: Breakdown) -> Vec<Line<'_, Figures>> {
    let mut lines: Vec<Line<Figures>> = Vec::new();
    for run in runs {
        for (position, (names, figures)) in parts(run, by).into_iter().enumerate() {
            match lines.get_mut(position) {
                Some(line) => line.1.push(figures),
                None => lines.push((names, vec![figures])),
            }
        }
    }
    lines
}

fn parts(run: &RunFigures, by: Breakdown) -> Vec<(Vec<Cell>, &Figures)> {
    let devices = (run.devices.iter()).map(|one| (Cell::from(one.device.to_string()), one));
    match by {
        Breakdown::Link => (run.links.iter())
            .map(|one| (vec![one.link.into()], &one.figures))
            .collect(),
        Breakdown::Class => (run.classes.iter())
            .map(|one| (vec![one.class.into()], &one.figures))
            .collect(),
        Breakdown::Device => (devices.map(|(name, one)| (vec![name], &one.figures))).collect(),
        Breakdown::DeviceLink => devices
            .flat_map(|(name, device)| {
                let links = device.links.iter();
                links.map(move |one| (vec![name.clone(), one.link.into()], &one.figures))
            })
            .collect(),
        Breakdown::Total | Breakdown::Flow => vec![(Vec::new(), &run.total)],
    }
}

fn flow_lines(runs: &[RunFigures]) -> Vec<Line<'_, FlowFigures>> {
    let mut by_flow = BTreeMap::<Flow, Vec<&FlowFigures>>::new();
    // A flow that is starved outright leaves nothing in the trace, but it must not go unseen.
    by_flow.extend(scenario_flows(&runs[0].info).map(|flow| (flow, Vec::new())));
    for figures in runs.iter().flat_map(|run| &run.flows) {
        by_flow.entry(figures.flow).or_default().push(figures);
    }
    let lines = by_flow.into_iter().map(|(flow, runs)| {
        let [sender, receiver] = [flow.sender, flow.receiver].map(|name| name.to_string().into());
        (
            vec![sender, receiver, flow.category.trace_name().into()],
            runs,
        )
    });
    lines.collect()
}

fn scenario_flows(info: &RunInfo) -> impl Iterator<Item = Flow> {
    let ap = Device::Ap(0);
    let names = info.devices.iter().map(|device| device.name);
    let stations = names.filter(move |&name| name != ap);
    stations.flat_map(move |station| {
        info.scenario.iter().flat_map(move |scenario| {
            let uplink = scenario.direction.has_uplink().then_some((station, ap));
            let downlink = scenario.direction.has_downlink().then_some((ap, station));
            uplink
                .into_iter()
                .chain(downlink)
                .flat_map(|(sender, receiver)| {
                    scenario
                        .access_categories
                        .iter()
                        .map(move |&category| Flow {
                            sender,
                            receiver,
                            category,
                        })
                })
        })
    })
}

/// Programs get one wide table, and people one for each section, without its empty columns.
fn tables<T>(
    points: &[Labelled],
    line_keys: &[&str],
    lines_of: impl Fn(&[RunFigures]) -> Vec<Line<'_, T>>,
    sections: &[&[Measure<T>]],
    format: Format,
) -> Vec<Table> {
    let keys = KeyColumns::new(points, format);
    let table = |measures: Vec<&Measure<T>>| {
        let columns = (keys.columns())
            .chain(format.is_data().then(|| Column::new("runs")))
            .chain(line_keys.iter().copied().map(Column::new))
            .chain(measures.iter().map(|measure| measure.column()));
        let mut table = Table::new(columns);
        for point in points {
            if !line_keys.is_empty() {
                table.start_group();
            }
            for (names, runs) in lines_of(point.runs) {
                let mut cells = keys.cells(point);
                cells.extend(format.is_data().then(|| point.runs.len().into()));
                cells.extend(names);
                cells.extend(
                    measures
                        .iter()
                        .map(|measure| measure.cell(&runs, point.source)),
                );
                table.push(cells);
            }
        }
        table
    };
    if format.is_data() {
        return vec![table(sections.iter().copied().flatten().collect())];
    }
    let has_figures = |measure: &&Measure<T>| {
        points.iter().any(|point| {
            let mut lines = lines_of(point.runs).into_iter();
            lines.any(|(_, runs)| measure.cell(&runs, point.source) != Cell::Missing)
        })
    };
    let mut tables: Vec<Table> = (sections.iter())
        .map(|section| section.iter().filter(has_figures).collect::<Vec<_>>())
        .filter(|measures| !measures.is_empty())
        .map(table)
        .collect();
    if let Some(last) = tables.last_mut()
        && points.iter().any(|point| point.runs.len() > 1)
    {
        last.note("Counts are summed over the runs; ± is the 95% interval of a mean over them.");
    }
    tables
}
