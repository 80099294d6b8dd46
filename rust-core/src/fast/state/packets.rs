//! Packets are handled in runs, so that an A-MPDU costs no more than an MPDU.

use crate::airtime::MPDU_OVERHEAD_BYTES;

/// Consecutive packets of one size, which one stream offered in one instant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Packets {
    /// Index into the network's streams.
    pub stream: u32,
    pub count: u32,
    /// Of each.
    pub payload_bytes: u32,
    pub offered_ns: u64,
}

impl Packets {
    /// So many of them.
    pub fn part(self, count: u32) -> Packets {
        Packets { count, ..self }
    }

    /// Their payload together.
    pub fn bytes(self) -> u64 {
        u64::from(self.count) * u64::from(self.payload_bytes)
    }

    /// What each takes up in an A-MPDU, unless it is the last.
    pub fn subframe_bytes(self) -> u32 {
        (self.payload_bytes + MPDU_OVERHEAD_BYTES).next_multiple_of(4)
    }
}
