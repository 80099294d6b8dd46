//! The parts of a point's runs, matched by link, class, device or flow.

use std::collections::BTreeMap;

use nstr_core::trace::{Flow, RunInfo};
use serde_json::Value;

use crate::analysis::{Figures, FlowFigures, RunFigures};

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

/// The values that name a line, and what each run says about it.
pub(crate) type Line<'a, T> = (Vec<Value>, Vec<&'a T>);

/// Replications have the same devices and links, so their parts match by position.
pub(crate) fn sender_lines(runs: &[RunFigures], by: Breakdown) -> Vec<Line<'_, Figures>> {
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

fn parts(run: &RunFigures, by: Breakdown) -> Vec<(Vec<Value>, &Figures)> {
    let devices = (run.devices.iter()).map(|one| (Value::from(one.device.to_string()), one));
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

pub(crate) fn flow_lines(runs: &[RunFigures]) -> Vec<Line<'_, FlowFigures>> {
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
    let network = info.spec().and_then(|spec| spec.lower_unchecked().ok());
    let flows = network
        .iter()
        .flat_map(|network| network.streams.iter().map(|stream| network.flow_of(stream)));
    flows.collect::<Vec<_>>().into_iter()
}
