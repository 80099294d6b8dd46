//! The row of a point's replications.

use std::collections::BTreeSet;

use nstr_core::trace::{Device, Engine};

use super::{FlowClass, Point, Row, Source, Subject};
use crate::analysis::RunFigures;
use crate::analysis::pooled::{Measured, by_class, by_group};

/// The classes of device, in the order of their columns.
pub(crate) const DEVICE_CLASSES: [&str; 5] = ["sld", "mld", "str", "emlsr", "ap"];

impl From<Engine> for Source {
    fn from(engine: Engine) -> Source {
        match engine {
            Engine::Ns3 => Source::Ns3,
            Engine::Fast => Source::Fast,
        }
    }
}

impl Row {
    /// The means and intervals over `runs`: at least one, all of one scenario and engine.
    pub fn simulated(point: Point, runs: &[RunFigures]) -> Row {
        let mean = |sample: &dyn Fn(&RunFigures) -> Option<f64>| {
            Measured::mean((runs.iter()).filter_map(|run| Some((run.info.seed, sample(run)?))))
        };
        let mut row = Row::new(point, runs[0].info.engine.into(), |_| None);
        for &flow in FlowClass::ALL {
            let mbps = mean(&|run| throughput_mbps(run, flow));
            row.throughputs_mbps.extend(mbps.map(|mbps| (flow, mbps)));
            let delivery = by_class(runs, flow.class(), flow.is_uplink());
            (row.deliveries).extend(delivery.map(|it| (Subject::Class(flow), it)));
        }
        let groups = by_group(runs).into_iter();
        (row.deliveries).extend(groups.map(|(flow, it)| (Subject::Group(flow), it)));
        for class in DEVICE_CLASSES {
            let delay_ms = mean(&|run| {
                let found = run.classes.iter().find(|it| it.class == class);
                found?.figures.access_delay_ms
            });
            row.access_delays_ms.extend(delay_ms.map(|it| (class, it)));
        }
        for name in BTreeSet::from_iter(runs.iter().flat_map(|run| &run.metrics).map(|it| &it.0)) {
            let told = mean(&|run| Some(run.metrics.iter().find(|it| it.0 == *name)?.1));
            row.metrics.extend(told.map(|it| (name.clone(), it)));
        }
        row.runs = Some(runs.len() as u32);
        row.violations = Some(runs.iter().map(|run| run.audit.violations).sum());
        row.total_dl_mbps = mean(&|run| Some(total_dl_mbps(run)));
        row.versions = runs.iter().map(|run| run.info.versions.clone()).collect();
        row.versions.dedup();
        row
    }
}

fn throughput_mbps(run: &RunFigures, flow: FlowClass) -> Option<f64> {
    let throughput = &run.throughput;
    match flow {
        FlowClass::SldUl => throughput.sld_ul_mbps,
        FlowClass::SldDl => throughput.sld_dl_mbps,
        FlowClass::MldUl => throughput.mld_ul_mbps,
        FlowClass::MldDl => throughput.mld_dl_mbps,
        FlowClass::StrUl => throughput.str_ul_mbps,
        FlowClass::StrDl => throughput.str_dl_mbps,
        FlowClass::EmlsrUl => throughput.emlsr_ul_mbps,
        FlowClass::EmlsrDl => throughput.emlsr_dl_mbps,
    }
}

fn total_dl_mbps(run: &RunFigures) -> f64 {
    let of_device = run.info.devices.iter().filter_map(|device| {
        let flow = match device.name {
            Device::Sld(_) => FlowClass::SldDl,
            Device::Mld(_) => FlowClass::MldDl,
            Device::Str(_) => FlowClass::StrDl,
            Device::Emlsr(_) => FlowClass::EmlsrDl,
            Device::Ap(_) | Device::Broadcast => return None,
        };
        Some(throughput_mbps(run, flow)? * device.links.len() as f64)
    });
    of_device.sum()
}
