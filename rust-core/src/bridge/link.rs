//! A link's settings and the access categories, as C++ sees them.

use super::ffi::LinkSettings;
use crate::scenario::{AccessCategory, Band, LinkConfig};

/// In the order of ns-3's `AcIndex`.
pub const CATEGORIES: [AccessCategory; 4] = [
    AccessCategory::Be,
    AccessCategory::Bk,
    AccessCategory::Vi,
    AccessCategory::Vo,
];

fn band_mhz(band: Band) -> u32 {
    match band {
        Band::Ghz2_4 => 2400,
        Band::Ghz5 => 5000,
        Band::Ghz6 => 6000,
    }
}

pub fn band_at(mhz: u32) -> Option<Band> {
    [Band::Ghz2_4, Band::Ghz5, Band::Ghz6]
        .into_iter()
        .find(|&band| band_mhz(band) == mhz)
}

impl From<LinkConfig> for LinkSettings {
    fn from(link: LinkConfig) -> LinkSettings {
        LinkSettings {
            band_mhz: band_mhz(link.band),
            width_mhz: link.width_mhz,
            mcs: link.mcs,
            streams: link.streams,
            gi_ns: link.gi_ns,
            cw_min: link.cw_min,
            cw_max: link.cw_max,
            sld: link.sld,
        }
    }
}

impl TryFrom<&LinkSettings> for LinkConfig {
    type Error = &'static str;

    fn try_from(link: &LinkSettings) -> Result<LinkConfig, Self::Error> {
        Ok(LinkConfig {
            band: band_at(link.band_mhz).ok_or("a link's band must be 2.4, 5 or 6 GHz")?,
            width_mhz: link.width_mhz,
            mcs: link.mcs,
            streams: link.streams,
            gi_ns: link.gi_ns,
            cw_min: link.cw_min,
            cw_max: link.cw_max,
            sld: link.sld,
        })
    }
}
