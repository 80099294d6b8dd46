//! The row of a point's replications.

use nstr_core::trace::{Device, Engine};

use super::{Estimate, FlowClass, Point, Row, Source};
use crate::analysis::RunFigures;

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
        let mut row = Row::new(point, runs[0].info.engine.into(), |flow| {
            let samples = runs.iter().filter_map(|run| throughput_mbps(run, flow));
            Estimate::of(&samples.collect::<Vec<_>>())
        });
        row.runs = Some(runs.len() as u32);
        row.violations = Some(runs.iter().map(|run| run.audit.violations).sum());
        row.total_dl_mbps = Estimate::of(&runs.iter().map(total_dl_mbps).collect::<Vec<_>>());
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
