//! What one source says about one point.

use nstr_core::trace::Versions;

use super::{FlowClass, Point, Source};
use crate::report::{Cell, Estimate};

/// What one source says about one point.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub(in crate::report) point: Point,
    pub(in crate::report) source: Source,
    pub(in crate::report) runs: Option<u32>,
    /// Summed over the runs.
    pub(in crate::report) violations: Option<u64>,
    /// What the AP sends to all stations on all links.
    pub(in crate::report) total_dl_mbps: Option<Estimate>,
    /// Of what made its runs.
    pub(in crate::report) versions: Vec<Versions>,
    throughputs_mbps: Vec<(FlowClass, Estimate)>,
    pub(super) details: Vec<(String, Option<f64>)>,
}

impl Row {
    /// A row of the figures that `throughput_mbps` gives: none where there is no such device.
    pub fn new(
        point: Point,
        source: Source,
        throughput_mbps: impl Fn(FlowClass) -> Option<Estimate>,
    ) -> Row {
        let figure = |&flow: &FlowClass| Some((flow, throughput_mbps(flow)?));
        Row {
            point,
            source,
            runs: None,
            violations: None,
            total_dl_mbps: None,
            versions: Vec::new(),
            throughputs_mbps: FlowClass::ALL.iter().filter_map(figure).collect(),
            details: Vec::new(),
        }
    }

    /// The same figures under another source's name.
    pub fn with_source(self, source: Source) -> Row {
        Row { source, ..self }
    }

    /// Adds a figure other than a throughput.
    pub(super) fn with_detail(mut self, key: impl Into<String>, value: Option<f64>) -> Row {
        self.details.push((key.into(), value));
        self
    }

    /// The throughput per device per link, if there is such a device.
    pub fn throughput_mbps(&self, flow: FlowClass) -> Option<Estimate> {
        let found = self.throughputs_mbps.iter().find(|(own, _)| *own == flow);
        found.map(|&(_, estimate)| estimate)
    }

    pub(in crate::report) fn detail(&self, key: &str) -> Option<f64> {
        self.details.iter().find(|(own, _)| own == key)?.1
    }

    /// The throughput, unless the scenario has no flow in that direction.
    pub(in crate::report) fn shown(&self, flow: FlowClass) -> Option<Estimate> {
        let scenario = self.point.scenario.as_ref();
        let exists = scenario.is_none_or(|scenario| flow.exists_in(scenario.direction));
        self.throughput_mbps(flow).filter(|_| exists)
    }

    pub(in crate::report) fn cell(&self, flow: FlowClass) -> Cell {
        match (self.shown(flow), self.source) {
            (Some(printed), Source::PublishedSimulation | Source::PublishedAnalysis) => {
                Cell::Exact(printed.mean)
            }
            (estimate, _) => estimate.into(),
        }
    }

    /// The error relative to the simulation `reference`, in percent, where that has a meaning.
    pub(in crate::report) fn error_pct(&self, reference: &Row, flow: FlowClass) -> Option<f64> {
        reference.shown(flow)?.error_pct(self.shown(flow)?.mean)
    }

    pub(in crate::report) fn error(&self, reference: Option<&Row>, flow: FlowClass) -> Cell {
        let is_wide = |row: &Row| row.shown(flow).is_some_and(Estimate::is_wide);
        let error = reference.and_then(|reference| {
            Some(Cell::Difference {
                percent: self.error_pct(reference, flow)?,
                noisy: is_wide(self) || is_wide(reference),
            })
        });
        error.unwrap_or(Cell::Missing)
    }
}
