//! The gaps, time-outs and control frames of one link, as in the ns-3 scenario.

use super::frames::{
    ACK_BYTES, ADDRESSES_BYTES, BLOCK_ACK_REQUEST_BYTES, CTS_BYTES, NON_HT_PREAMBLE_NS, RTS_BYTES,
    block_ack_bytes,
};
use super::{Format, non_ht_ns};
use crate::scenario::{AccessCategory, Band, LinkConfig};

/// Time between beacons on a link.
pub const BEACON_INTERVAL_NS: u64 = 102_400_000;

/// The window doubles on this many failures in a row, and the next failure resets it. Packets
/// under a Block Ack agreement are never dropped for their retries.
pub const RETRY_LIMIT: u32 = 7;

/// The slot time of OFDM, in every band.
pub(crate) const SLOT_NS: u64 = 9_000;

/// RTS, CTS and beacons use the lowest OFDM rate.
const BASE_RATE_MBPS: u32 = 6;

/// A beacon of ns-3.44's two-link AP MLD. At 6 GHz it has no HT or VHT elements.
fn beacon_bytes(band: Band) -> u32 {
    match band {
        Band::Ghz2_4 | Band::Ghz5 => 263,
        Band::Ghz6 => 188,
    }
}

/// What a beacon says of each other link of its AP, and what it says at all only if there is one.
const NEIGHBOUR_LINK_BYTES: u32 = 20;
const MULTI_LINK_BYTES: u32 = 16;

/// The contention parameters of one access category on one link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edca {
    /// Slots that follow SIFS in the AIFS.
    pub aifsn: u32,
    /// Smallest contention window.
    pub cw_min: u32,
    /// Largest contention window.
    pub cw_max: u32,
}

impl Edca {
    /// Those of `category`. The link sets the window of best-effort traffic; the rest are the
    /// defaults of IEEE 802.11-2020, Table 9-155.
    pub fn new(category: AccessCategory, link: &LinkConfig) -> Edca {
        let (aifsn, cw_min, cw_max) = match category {
            AccessCategory::Be => (3, link.cw_min, link.cw_max),
            AccessCategory::Bk => (7, 15, 1023),
            AccessCategory::Vi => (2, 7, 15),
            AccessCategory::Vo => (2, 3, 7),
        };
        Edca {
            aifsn,
            cw_min,
            cw_max,
        }
    }

    /// The contention window after `failures` failures in a row, at most [`RETRY_LIMIT`].
    #[inline]
    pub fn window_after(&self, failures: u32) -> u32 {
        let doubled = (u64::from(self.cw_min) + 1) << failures.min(RETRY_LIMIT);
        (doubled - 1).min(u64::from(self.cw_max)) as u32
    }
}

/// The fixed durations of one link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LinkTiming {
    /// A backoff slot.
    pub slot_ns: u64,
    /// The short interframe space.
    pub sifs_ns: u64,
    /// What EIFS adds to AIFS after a frame whose header was decoded but whose payload was not.
    pub eifs_extra_ns: u64,
    /// From the end of a PPDU until its sender gives up on a response that has not begun.
    pub response_timeout_ns: u64,
    /// The Ack that answers a lone MPDU.
    pub ack_ns: u64,
    /// A BlockAckReq.
    pub block_ack_request_ns: u64,
    /// An RTS.
    pub rts_ns: u64,
    /// The CTS that answers it.
    pub cts_ns: u64,
    /// A beacon, which is sent after PIFS with no backoff.
    pub beacon_ns: u64,
    band: Band,
    response_rate_mbps: u32,
}

impl LinkTiming {
    /// Those of `link`.
    pub fn new(link: &LinkConfig) -> LinkTiming {
        let band = link.band;
        let slot_ns = SLOT_NS;
        // ns-3.44 assumes an Ack at the band's lowest rate in EIFS.
        let (sifs_ns, slowest_ack_ns) = match band {
            Band::Ghz2_4 => (10_000, 304_000),
            Band::Ghz5 | Band::Ghz6 => (16_000, 44_000),
        };
        // The fastest mandatory rate whose modulation is no denser than the data's.
        let response_rate_mbps = match link.mcs {
            0 => 6,
            1 | 2 => 12,
            _ => 24,
        };
        LinkTiming {
            slot_ns,
            sifs_ns,
            eifs_extra_ns: sifs_ns + slowest_ack_ns,
            response_timeout_ns: sifs_ns + slot_ns + NON_HT_PREAMBLE_NS,
            ack_ns: non_ht_ns(ACK_BYTES, response_rate_mbps, band),
            block_ack_request_ns: non_ht_ns(BLOCK_ACK_REQUEST_BYTES, response_rate_mbps, band),
            rts_ns: non_ht_ns(RTS_BYTES, BASE_RATE_MBPS, band),
            cts_ns: non_ht_ns(CTS_BYTES, BASE_RATE_MBPS, band),
            beacon_ns: non_ht_ns(beacon_bytes(band), BASE_RATE_MBPS, band),
            band,
            response_rate_mbps,
        }
    }

    /// The PCF interframe space.
    pub fn pifs_ns(&self) -> u64 {
        self.aifs_ns(1)
    }

    /// The idle time before a counter with `aifsn` runs.
    pub fn aifs_ns(&self, aifsn: u32) -> u64 {
        self.sifs_ns + u64::from(aifsn) * self.slot_ns
    }

    /// A beacon of an AP that has so many `links`.
    pub(crate) fn beacon_of_ns(&self, links: usize) -> u64 {
        let of_two = beacon_bytes(self.band);
        let bytes = match links {
            1 => of_two - NEIGHBOUR_LINK_BYTES - MULTI_LINK_BYTES,
            _ => of_two + NEIGHBOUR_LINK_BYTES * (links as u32 - 2),
        };
        non_ht_ns(bytes, BASE_RATE_MBPS, self.band)
    }

    /// From the start of an Ack or a Block Ack until it has told who it is between.
    pub(crate) fn response_addresses_ns(&self) -> u64 {
        non_ht_ns(ADDRESSES_BYTES, self.response_rate_mbps, Band::Ghz5)
    }

    /// The same for a frame at the base rate. No band's signal extension comes before that.
    pub(crate) fn base_addresses_ns(&self) -> u64 {
        non_ht_ns(ADDRESSES_BYTES, BASE_RATE_MBPS, Band::Ghz5)
    }

    /// What an RTS and its CTS add to an exchange.
    pub(crate) fn protection_ns(&self) -> u64 {
        self.rts_ns + self.cts_ns + 2 * self.sifs_ns
    }

    /// How long after an RTS a bystander keeps its NAV if nothing follows.
    pub(crate) fn nav_timeout_ns(&self) -> u64 {
        2 * (self.sifs_ns + self.slot_ns) + self.cts_ns + NON_HT_PREAMBLE_NS
    }

    /// A CF-End, which has the size and the rate of an RTS.
    pub(crate) fn cf_end_ns(&self) -> u64 {
        self.rts_ns
    }

    /// The Block Ack that answers data in `format`, in a scenario whose Block Ack window is `window`.
    pub fn block_ack_ns(&self, format: Format, window: u32) -> u64 {
        let bytes = block_ack_bytes(window.min(format.max_block_ack_window()));
        non_ht_ns(bytes, self.response_rate_mbps, self.band)
    }

    /// What answers `mpdus` in `format`: an Ack for one, a Block Ack for more.
    pub fn response_ns(&self, format: Format, mpdus: u32, window: u32) -> u64 {
        match mpdus {
            1 => self.ack_ns,
            _ => self.block_ack_ns(format, window),
        }
    }
}
