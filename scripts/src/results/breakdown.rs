//! The parts of a point's runs, matched by link, class, device or flow.

use std::collections::BTreeMap;

use nstr_core::trace::{Device, Flow, RunInfo};
use serde_json::Value;

use crate::analysis::pooled::RunDelays;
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

/// One line of a breakdown.
pub(crate) struct Line<'a, T> {
    /// The values that name it.
    pub names: Vec<Value>,
    /// What each run that knows of it says about it.
    pub runs: Vec<&'a T>,
    /// The delays of its packets in each run.
    pub delays: Vec<RunDelays>,
}

impl<T> Line<'_, T> {
    fn named(names: Vec<Value>) -> Self {
        Line {
            names,
            runs: Vec::new(),
            delays: Vec::new(),
        }
    }
}

/// Some senders, or all, on one link or all.
#[derive(Clone, Copy, Default)]
struct Part {
    class: Option<&'static str>,
    device: Option<Device>,
    link: Option<u8>,
}

impl Part {
    fn names(self) -> Vec<Value> {
        let sender = self.device.map(|device| device.to_string().into());
        let sender = sender.or(self.class.map(Value::from));
        sender
            .into_iter()
            .chain(self.link.map(Value::from))
            .collect()
    }

    fn delays(self, run: &RunFigures) -> RunDelays {
        let flows = run.flows.iter().filter(|figures| {
            let sender = figures.flow.sender;
            self.class.is_none_or(|class| class == sender.class())
                && self.device.is_none_or(|device| device == sender)
        });
        RunDelays::of_flows(run.info.seed, flows, self.link)
    }
}

/// Replications have the same devices and links, so their parts match by position.
pub(crate) fn sender_lines(runs: &[RunFigures], by: Breakdown) -> Vec<Line<'_, Figures>> {
    let mut lines: Vec<Line<Figures>> = Vec::new();
    for run in runs {
        for (position, (part, figures)) in parts(run, by).into_iter().enumerate() {
            if position == lines.len() {
                lines.push(Line::named(part.names()));
            }
            lines[position].runs.push(figures);
            lines[position].delays.push(part.delays(run));
        }
    }
    lines
}

fn parts(run: &RunFigures, by: Breakdown) -> Vec<(Part, &Figures)> {
    let part = |class, device, link| Part {
        class,
        device,
        link,
    };
    match by {
        Breakdown::Link => (run.links.iter())
            .map(|one| (part(None, None, Some(one.link)), &one.figures))
            .collect(),
        Breakdown::Class => (run.classes.iter())
            .map(|one| (part(Some(one.class), None, None), &one.figures))
            .collect(),
        Breakdown::Device => (run.devices.iter())
            .map(|one| (part(None, Some(one.device), None), &one.figures))
            .collect(),
        Breakdown::DeviceLink => (run.devices.iter())
            .flat_map(|device| device.links.iter().map(|one| (device.device, one)))
            .map(|(device, one)| (part(None, Some(device), Some(one.link)), &one.figures))
            .collect(),
        Breakdown::Total | Breakdown::Flow => vec![(Part::default(), &run.total)],
    }
}

pub(crate) fn flow_lines(runs: &[RunFigures]) -> Vec<Line<'_, FlowFigures>> {
    let line = |flow: Flow| {
        let [sender, receiver] = [flow.sender, flow.receiver].map(|name| name.to_string().into());
        Line::named(vec![sender, receiver, flow.category.trace_name().into()])
    };
    // A flow that is starved outright leaves nothing in the trace, but it must not go unseen.
    let expected = runs
        .iter()
        .take(1)
        .flat_map(|run| scenario_flows(&run.info));
    let mut by_flow = BTreeMap::from_iter(expected.map(|flow| (flow, line(flow))));
    for run in runs {
        for figures in &run.flows {
            let line = (by_flow.entry(figures.flow)).or_insert_with(|| line(figures.flow));
            line.runs.push(figures);
            (line.delays).push(RunDelays::of_flows(
                run.info.seed,
                [figures].into_iter(),
                None,
            ));
        }
    }
    by_flow.into_values().collect()
}

fn scenario_flows(info: &RunInfo) -> impl Iterator<Item = Flow> {
    let network = info.spec().and_then(|spec| spec.lower_unchecked().ok());
    let flows = network
        .iter()
        .flat_map(|network| network.streams.iter().map(|stream| network.flow_of(stream)));
    flows.collect::<Vec<_>>().into_iter()
}
