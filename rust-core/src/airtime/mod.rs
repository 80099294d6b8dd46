//! How long frames last on the air, as ns-3 computes it, and the sizes and gaps of our scenario.
//!
//! The fast engine and both predictors take every duration from here.

mod data_rate;
mod frames;
mod link_timing;

pub use data_rate::{DataRate, Format, GUARD_INTERVALS_NS, MAX_PPDU_NS, MAX_STREAMS, widths_mhz};
pub use frames::{MPDU_OVERHEAD_BYTES, ampdu_bytes, non_ht_ns};
pub(crate) use frames::{NON_HT_PREAMBLE_NS, mpdus_in};
pub(crate) use link_timing::SLOT_NS;
pub use link_timing::{BEACON_INTERVAL_NS, Edca, LinkTiming, RETRY_LIMIT};

use crate::scenario::Band;

/// OFDM PPDUs at 2.4 GHz end with a silent extension, which makes up for the shorter SIFS.
fn signal_extension_ns(band: Band) -> u64 {
    match band {
        Band::Ghz2_4 => 6_000,
        Band::Ghz5 | Band::Ghz6 => 0,
    }
}

/// The SERVICE field and the tail of one encoder, which every OFDM data field carries.
const SERVICE_AND_TAIL_BITS: u64 = 16 + 6;
