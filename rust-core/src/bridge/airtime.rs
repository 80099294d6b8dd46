//! The airtime calculator, for the test that compares it with ns-3's. A rate that does not exist
//! gives 0.

use super::link::band_at;
use crate::airtime::{self, DataRate, Format};
use crate::scenario::LinkConfig;

pub fn data_ppdu_ns(
    eht: bool,
    band_mhz: u32,
    width_mhz: u32,
    mcs: u32,
    streams: u32,
    gi_ns: u32,
    psdu_bytes: u64,
) -> u64 {
    let format = if eht { Format::Eht } else { Format::He };
    band_at(band_mhz)
        .map(|band| LinkConfig {
            width_mhz,
            mcs,
            streams,
            gi_ns,
            ..LinkConfig::in_band(band)
        })
        .and_then(|link| DataRate::new(format, &link))
        .map_or(0, |rate| rate.ppdu_ns(psdu_bytes))
}

pub fn non_ht_ppdu_ns(band_mhz: u32, rate_mbps: u32, bytes: u32) -> u64 {
    band_at(band_mhz)
        .filter(|_| rate_mbps > 0)
        .map_or(0, |band| airtime::non_ht_ns(bytes, rate_mbps, band))
}
