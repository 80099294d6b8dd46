//! The checks that a cell and a network share, and the error that they give.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::{Band, LinkConfig};
use crate::airtime::{GUARD_INTERVALS_NS, widths_mhz};

pub(crate) const MAX_STATIONS_PER_KIND: u32 = 500;
/// An AP has association IDs 1 to 2007.
pub(crate) const MAX_STATIONS: u32 = 2007;
/// The largest MSDU, 2304 bytes, less the LLC/SNAP header.
pub(crate) const MAX_PAYLOAD_BYTES: u32 = 2296;
pub(crate) const MAX_HE_MCS: u32 = 11;
pub(crate) const MAX_HE_BLOCK_ACK_WINDOW: u32 = 256;
/// The EDCA Parameter Set element carries a window as a four-bit exponent.
pub(crate) const MAX_WINDOW: u32 = (1 << 15) - 1;
/// Several times what three links can carry. Each packet is an event, so far more would never end.
pub(crate) const MAX_PACKETS_PER_S: f64 = 2e6;

/// A value, or a combination of values, that cannot be simulated.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{key} {problem}")]
#[non_exhaustive]
pub struct ScenarioError {
    /// The key at fault as a scenario file spells it, such as `mcs` or `links.1.width`.
    pub key: String,
    /// The rest of the sentence: its value and the valid range.
    pub problem: String,
}

pub(crate) type Checked = Result<(), ScenarioError>;

pub(crate) fn require(holds: bool, key: &str, problem: impl FnOnce() -> String) -> Checked {
    if holds {
        return Ok(());
    }
    Err(ScenarioError {
        key: key.to_owned(),
        problem: problem(),
    })
}

pub(crate) fn within<T: PartialOrd + Display>(
    key: &str,
    value: T,
    range: RangeInclusive<T>,
    unit: &str,
) -> Checked {
    require(range.contains(&value), key, || {
        let (low, high) = range.into_inner();
        format!("is {value}{unit}, but must be from {low} to {high}{unit}")
    })
}

/// Checks a load that is offered `peak_to_mean` times as fast while it is on.
pub(crate) fn check_load(load_mbps: f64, peak_to_mean: f64, payload_bytes: u32) -> Checked {
    within("load", load_mbps, 0.001..=10_000.0, " Mbit/s")?;
    let packets_per_s = load_mbps * peak_to_mean * 1e6 / 8.0 / f64::from(payload_bytes);
    require(packets_per_s <= MAX_PACKETS_PER_S, "load", || {
        format!(
            "is {load_mbps} Mbit/s, which with a payload of {payload_bytes} makes \
             {packets_per_s:.0} packets a second, but the limit is {MAX_PACKETS_PER_S}; \
             for a queue that is always full, use saturated traffic"
        )
    })
}

pub(crate) fn check_legacy_ampdu(ampdu: u32, has_legacy: bool) -> Checked {
    let most = MAX_HE_BLOCK_ACK_WINDOW;
    require(!has_legacy || ampdu <= most, "ampdu", || {
        format!(
            "is {ampdu}, but a legacy (802.11ax) station takes from 1 to {most} MPDUs; more needs \
             sld = 0, and no legacy group"
        )
    })
}

/// A fault that all links have is given under their common key.
pub(crate) fn check_links(links: &[LinkConfig]) -> Checked {
    let results: Vec<Checked> = links.iter().map(LinkConfig::check).collect();
    if results.iter().all(|result| *result == results[0]) {
        results[0].clone()?;
    }
    for (index, result) in results.into_iter().enumerate() {
        result.map_err(|error| ScenarioError {
            key: format!("links.{index}.{}", error.key),
            ..error
        })?;
    }
    // With the wider channel second, ns-3's stations tune it onto the first.
    let at_2_4 = (links.iter().enumerate()).filter(|(_, link)| link.band == Band::Ghz2_4);
    at_2_4.skip(1).try_for_each(|(index, link)| {
        require(
            link.width_mhz == 20,
            &format!("links.{index}.width"),
            || "is 40 MHz, but must be 20 MHz when both links are at 2.4 GHz".to_owned(),
        )
    })
}

impl LinkConfig {
    pub(crate) fn check(&self) -> Checked {
        let (width, mcs, gi) = (self.width_mhz, self.mcs, self.gi_ns);
        within("sld", self.sld, 0..=MAX_STATIONS_PER_KIND, "")?;
        let valid = match self.band {
            Band::Ghz2_4 => "20 or 40 MHz at 2.4 GHz",
            Band::Ghz5 => "20, 40, 80 or 160 MHz; 320 MHz needs the 6 GHz band",
            Band::Ghz6 => "20, 40, 80, 160 or 320 MHz",
        };
        require(widths_mhz(self.band).contains(&width), "width", || {
            format!("is {width} MHz, but must be {valid}")
        })?;
        require(self.sld == 0 || mcs <= MAX_HE_MCS, "mcs", || {
            format!(
                "is {mcs}, but must be from 0 to {MAX_HE_MCS} on a link with legacy (802.11ax) \
                 stations; 12 and 13 need sld = 0"
            )
        })?;
        within("mcs", mcs, 0..=13, "")?;
        // At 2.4 and 5 GHz ns-3 counts a peer's streams from its HT capabilities, which stop at four.
        within("streams", self.streams, 1..=4, "")?;
        require(GUARD_INTERVALS_NS.contains(&gi), "gi", || {
            format!("is {gi} ns, but must be 800, 1600 or 3200 ns")
        })?;
        check_window("cw_min", self.cw_min)?;
        check_window("cw_max", self.cw_max)?;
        require(self.cw_min <= self.cw_max, "cw_min", || {
            let (low, high) = (self.cw_min, self.cw_max);
            format!("is {low}, but must be from 1 to cw_max, which is {high}")
        })
    }
}

fn check_window(key: &str, window: u32) -> Checked {
    let valid = (1..=MAX_WINDOW).contains(&window) && (window + 1).is_power_of_two();
    require(valid, key, || {
        format!(
            "is {window}, but must be one less than a power of two: \
             1, 3, 7, 15, 31 and so on to {MAX_WINDOW}"
        )
    })
}
