//! A sink that keeps only what the throughputs need.

use crate::network::NetworkSpec;
use crate::scenario::Scenario;
use crate::trace::classes::ClassTotals;
use crate::trace::{Ppdu, TraceSink};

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
pub struct Totals(ClassTotals);

impl TraceSink for Totals {
    fn ppdu(&mut self, ppdu: &Ppdu) {
        self.0.add_bytes(ppdu.sender, ppdu.delivered_bytes, 0);
        self.0.add_bytes(ppdu.receiver, 0, ppdu.delivered_bytes);
    }
}

impl Totals {
    /// The throughputs, if these are the totals of one run of `scenario`.
    pub fn throughput(&self, scenario: &Scenario) -> Throughput {
        let Ok(network) = NetworkSpec::from(scenario.clone()).lower_unchecked() else {
            return Throughput::default();
        };
        let mut totals = self.0.clone();
        for station in &network.stations {
            (station.links.iter()).for_each(|_| totals.add_radio(station.device()));
        }
        let [sld, mld, str_mld, _] = totals.mbps(network.duration_ns());
        Throughput {
            sld_ul_mbps: sld[0],
            sld_dl_mbps: sld[1],
            mld_ul_mbps: mld[0],
            mld_dl_mbps: mld[1],
            str_ul_mbps: str_mld[0],
            str_dl_mbps: str_mld[1],
        }
    }
}
