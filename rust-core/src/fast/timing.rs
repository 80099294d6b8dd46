//! The data PPDUs of one format on one link, looked up rather than worked out for every exchange.

use crate::airtime::{DataRate, Format, LinkTiming, MAX_PPDU_NS};
use crate::scenario::{LinkConfig, Scenario};

/// A PPDU that may be padded stays half of the longest symbol below the limit.
pub(super) const MAX_PADDED_PPDU_NS: u64 = MAX_PPDU_NS - 8_000;

pub(super) struct DataTiming {
    pub rate: DataRate,
    pub block_ack_ns: u64,
    /// The most MPDUs in one half of a synchronous start.
    pub most_paired_mpdus: u32,
    /// By number of MPDUs, up to the most that one PPDU may carry.
    ppdu_ns: Vec<u64>,
}

impl DataTiming {
    /// `None` if the link's rate does not exist in `format`.
    pub fn new(format: Format, link: &LinkConfig, scenario: &Scenario) -> Option<DataTiming> {
        let rate = DataRate::new(format, link)?;
        let payload_bytes = scenario.payload_bytes;
        let most_mpdus = rate
            .mpdus_within(MAX_PPDU_NS, payload_bytes)
            .min(scenario.ampdu);
        Some(DataTiming {
            rate,
            block_ack_ns: LinkTiming::new(link).block_ack_ns(format, scenario.block_ack_window),
            most_paired_mpdus: rate
                .mpdus_within(MAX_PADDED_PPDU_NS, payload_bytes)
                .min(most_mpdus),
            ppdu_ns: (0..=most_mpdus)
                .map(|mpdus| rate.ampdu_ns(mpdus, payload_bytes))
                .collect(),
        })
    }

    pub fn most_mpdus(&self) -> u32 {
        self.ppdu_ns.len() as u32 - 1
    }

    /// The most MPDUs in a PPDU of at most `limit_ns`.
    pub fn mpdus_within(&self, limit_ns: u64) -> u32 {
        self.ppdu_ns[1..].partition_point(|&ppdu_ns| ppdu_ns <= limit_ns) as u32
    }

    pub fn ppdu_ns(&self, mpdus: u32) -> u64 {
        self.ppdu_ns[mpdus as usize]
    }
}
