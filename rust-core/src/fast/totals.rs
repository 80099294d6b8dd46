//! A sink that keeps only what the throughputs need.

use crate::scenario::Scenario;
use crate::trace::{Device, Ppdu, TraceSink};

/// Delivered payload in Mbit/s per device per link; `None` where no such device exists.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Throughput {
    /// From a legacy station.
    pub sld_ul_mbps: Option<f64>,
    /// To a legacy station.
    pub sld_dl_mbps: Option<f64>,
    /// From an NSTR station.
    pub mld_ul_mbps: Option<f64>,
    /// To an NSTR station.
    pub mld_dl_mbps: Option<f64>,
    /// From a multi-link station without the NSTR limit.
    pub str_ul_mbps: Option<f64>,
    /// To such a station.
    pub str_dl_mbps: Option<f64>,
}

/// Adds up the delivered payload of each class of station, for runs too long to trace.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Totals {
    /// Legacy, NSTR and STR stations, each with uplink and downlink.
    bytes: [[u64; 2]; 3],
}

impl TraceSink for Totals {
    fn ppdu(&mut self, ppdu: &Ppdu) {
        let (station, direction) = match ppdu.sender {
            Device::Ap(_) => (ppdu.receiver, 1),
            station => (station, 0),
        };
        let class = match station {
            Device::Sld(_) => 0,
            Device::Mld(_) => 1,
            Device::Str(_) => 2,
            _ => return,
        };
        self.bytes[class][direction] += ppdu.delivered_bytes;
    }
}

impl Totals {
    /// The throughputs, if these are the totals of one run of `scenario`.
    pub fn throughput(&self, scenario: &Scenario) -> Throughput {
        let legacy = scenario.links[0].sld + scenario.links[1].sld;
        let radios = [legacy, 2 * scenario.mld, 2 * scenario.str_mld];
        let mbps = |class: usize, direction: usize| {
            let megabits = self.bytes[class][direction] as f64 * 8e-6;
            (radios[class] > 0).then(|| megabits / scenario.duration_s / f64::from(radios[class]))
        };
        Throughput {
            sld_ul_mbps: mbps(0, 0),
            sld_dl_mbps: mbps(0, 1),
            mld_ul_mbps: mbps(1, 0),
            mld_dl_mbps: mbps(1, 1),
            str_ul_mbps: mbps(2, 0),
            str_dl_mbps: mbps(2, 1),
        }
    }
}
