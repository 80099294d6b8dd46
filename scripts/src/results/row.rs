//! What one source says about one point.

use nstr_core::trace::Versions;

use super::{Estimate, FlowClass, Point, Source};

/// What one source says about one point.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub(crate) point: Point,
    pub(crate) source: Source,
    pub(crate) runs: Option<u32>,
    /// Summed over the runs.
    pub(crate) violations: Option<u64>,
    /// What the AP sends to all stations on all links.
    pub(crate) total_dl_mbps: Option<Estimate>,
    /// Of what made its runs.
    pub(crate) versions: Vec<Versions>,
    throughputs_mbps: Vec<(FlowClass, Estimate)>,
    pub(crate) details: Vec<(String, Option<f64>)>,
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

    pub(crate) fn detail(&self, key: &str) -> Option<f64> {
        self.details.iter().find(|(own, _)| own == key)?.1
    }

    /// The throughput, unless the scenario has no flow in that direction.
    pub(crate) fn shown(&self, flow: FlowClass) -> Option<Estimate> {
        let exists = (self.point.network.as_ref()).is_none_or(|network| flow.exists_in(network));
        self.throughput_mbps(flow).filter(|_| exists)
    }

    /// The error relative to the simulation `reference`, in percent, where that has a meaning.
    pub(crate) fn error_pct(&self, reference: &Row, flow: FlowClass) -> Option<f64> {
        reference.shown(flow)?.error_pct(self.shown(flow)?.mean)
    }
}
