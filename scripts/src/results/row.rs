//! What one source says about one point.

use nstr_core::scenario::{Scenario, Traffic};
use nstr_core::trace::Versions;

use super::{Estimate, FlowClass, Point, Source, Subject};
use crate::analysis::pooled::{Delivery, GroupFlow, Measured, Quantity};

/// What one source says about one point.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub(crate) point: Point,
    pub(crate) source: Source,
    pub(crate) runs: Option<u32>,
    /// Summed over the runs.
    pub(crate) violations: Option<u64>,
    /// What the AP sends to all stations on all links.
    pub(crate) total_dl_mbps: Option<Measured>,
    /// Of what made its runs.
    pub(crate) versions: Vec<Versions>,
    /// Per device per link.
    pub(super) throughputs_mbps: Vec<(FlowClass, Measured)>,
    /// Of each class that has traffic, and of each flow of each group.
    pub(crate) deliveries: Vec<(Subject, Delivery)>,
    /// The mean wait for a TXOP of `sld`, `mld`, `str`, `emlsr` and `ap`.
    pub(crate) access_delays_ms: Vec<(&'static str, Measured)>,
    /// What the policies told, by name.
    pub(crate) metrics: Vec<(String, Measured)>,
    /// Whether the user chose its policy as the one that others are compared with.
    pub(super) is_versus: bool,
    pub(crate) details: Vec<(String, Option<f64>)>,
}

impl Row {
    /// A row of the figures that `throughput_mbps` gives: none where there is no such device.
    pub fn new(
        point: Point,
        source: Source,
        throughput_mbps: impl Fn(FlowClass) -> Option<Estimate>,
    ) -> Row {
        let figure = |&flow: &FlowClass| {
            let Estimate { mean, ci95 } = throughput_mbps(flow)?;
            Some((flow, Measured::given(mean, ci95)))
        };
        let throughputs_mbps: Vec<_> = FlowClass::ALL.iter().filter_map(figure).collect();
        let cell = point
            .network
            .as_ref()
            .filter(|it| it.stations.is_empty() && it.link_count == 2);
        let cell = cell.map(|network| &network.cell);
        Row {
            deliveries: cell.map_or(Vec::new(), |cell| per_station(cell, &throughputs_mbps)),
            access_delays_ms: Vec::new(),
            metrics: Vec::new(),
            is_versus: false,
            point,
            source,
            runs: None,
            violations: None,
            total_dl_mbps: None,
            versions: Vec::new(),
            throughputs_mbps,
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
        found.map(|(_, measured)| Estimate::from_measured(measured))
    }

    /// The same row as a part of its point, on one link, which tells nothing of a station's total.
    pub(crate) fn on_link(mut self, link: usize) -> Row {
        self.deliveries.clear();
        self.point = self.point.with("link", link);
        self
    }

    pub(crate) fn delivery(&self, subject: &Subject) -> Option<&Delivery> {
        let found = self.deliveries.iter().find(|(own, _)| own == subject);
        found.map(|(_, delivery)| delivery)
    }

    pub(crate) fn figure(&self, subject: &Subject, quantity: Quantity) -> Option<&Measured> {
        self.delivery(subject)?.get(quantity)
    }

    /// A user's own program has none.
    pub(crate) fn has_groups(&self) -> bool {
        self.deliveries
            .iter()
            .any(|(subject, _)| subject.is_group())
    }

    /// Whether any of its traffic offers a load.
    pub(crate) fn has_load(&self) -> bool {
        self.deliveries.iter().any(|(_, it)| it.has_load())
    }

    /// What [`Row::shown`] gives, with the runs behind it.
    pub(crate) fn per_link(&self, flow: FlowClass) -> Option<&Measured> {
        let found = self.throughputs_mbps.iter().find(|(own, _)| *own == flow);
        self.shown(flow).and(found).map(|(_, measured)| measured)
    }

    pub(crate) fn detail(&self, key: &str) -> Option<f64> {
        self.details.iter().find(|(own, _)| own == key)?.1
    }

    /// The throughput, unless the scenario has no flow in that direction.
    pub(crate) fn shown(&self, flow: FlowClass) -> Option<Estimate> {
        let exists = (self.point.network.as_ref()).is_none_or(|network| flow.exists_in(network));
        self.throughput_mbps(flow).filter(|_| exists)
    }

    /// The mean wait for a TXOP of the devices of `class`.
    pub(crate) fn access_delay_ms(&self, class: &str) -> Option<Estimate> {
        let found = self.access_delays_ms.iter().find(|(own, _)| *own == class);
        found.map(|(_, measured)| Estimate::from_measured(measured))
    }
}

/// What throughputs per link mean for each station of `cell`, whose groups are its classes.
fn per_station(
    cell: &Scenario,
    per_link_mbps: &[(FlowClass, Measured)],
) -> Vec<(Subject, Delivery)> {
    let categories = Vec::from_iter(cell.access_categories.iter().map(|it| it.trace_name()));
    let offered_mbps = match cell.traffic {
        Traffic::Saturated => None,
        Traffic::Constant { load_mbps } | Traffic::Poisson { load_mbps } => {
            Some(Measured::given(load_mbps * categories.len() as f64, None))
        }
    };
    let exists = |(flow, _): &&(FlowClass, Measured)| match flow.is_uplink() {
        true => cell.direction.has_uplink(),
        false => cell.direction.has_downlink(),
    };
    let mut deliveries = Vec::new();
    for (flow, mbps) in per_link_mbps.iter().filter(exists) {
        let links = if flow.class() == "sld" { 1.0 } else { 2.0 };
        let mbps = Measured::given(links * mbps.value, mbps.ci95.map(|ci95| links * ci95));
        let mut figures = Vec::from_iter(offered_mbps.clone().map(|it| (Quantity::Offered, it)));
        figures.push((Quantity::Throughput, mbps));
        let group = Subject::Group(GroupFlow {
            group: flow.class().to_owned(),
            flow: categories.join("+"),
            uplink: flow.is_uplink(),
        });
        let delivery = Delivery { figures };
        deliveries.extend([(Subject::Class(*flow), delivery.clone()), (group, delivery)]);
    }
    deliveries
}
