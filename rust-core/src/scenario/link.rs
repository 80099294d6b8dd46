//! The settings of one link.

use serde::{Deserialize, Serialize};

/// A frequency band.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Band {
    /// 2.4 GHz.
    #[serde(rename = "2.4")]
    Ghz2_4,
    /// 5 GHz.
    #[serde(rename = "5")]
    Ghz5,
    /// 6 GHz.
    #[serde(rename = "6")]
    Ghz6,
}

/// One link, and the legacy stations on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LinkConfig {
    /// Its band.
    pub band: Band,
    /// Channel width.
    pub width_mhz: u32,
    /// Modulation and coding scheme of data frames.
    pub mcs: u32,
    /// Spatial streams.
    pub streams: u32,
    /// Guard interval.
    pub gi_ns: u32,
    /// Smallest contention window of best-effort traffic.
    pub cw_min: u32,
    /// Largest contention window of best-effort traffic.
    pub cw_max: u32,
    /// 802.11ax single-link stations.
    pub sld: u32,
}

impl LinkConfig {
    /// The default link, in `band`.
    pub fn in_band(band: Band) -> LinkConfig {
        LinkConfig {
            band,
            width_mhz: 80,
            mcs: 8,
            streams: 1,
            gi_ns: 800,
            cw_min: 15,
            cw_max: 1023,
            sld: 2,
        }
    }
}
