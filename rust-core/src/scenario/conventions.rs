//! What a scenario leaves open, and both engines settle in the same way.

use super::{Scenario, Traffic};
use crate::airtime::{DataRate, Format, MAX_PPDU_NS};

/// The queue of a flow with an offered load, unless two A-MPDUs need more.
const LOADED_QUEUE_PACKETS: u32 = 1024;

/// All contention windows start at their smallest. They have spread out once every contender has
/// had about this many turns.
const WARM_UP_TURNS: u64 = 10;
const SHORTEST_WARM_UP_NS: u64 = 100_000_000;

impl Scenario {
    /// The most packets that one flow has queued, in flight or waiting. A saturated flow always
    /// has this many: a full A-MPDU for each link.
    pub(crate) fn queue_packets(&self) -> u32 {
        match self.traffic {
            Traffic::Saturated => 2 * self.ampdu,
            _ => LOADED_QUEUE_PACKETS.max(2 * self.ampdu),
        }
    }

    /// Time under full load before measuring starts.
    pub(crate) fn warm_up_ns(&self) -> u64 {
        let multi_link = 1 + self.mld + self.str_mld + self.emlsr_mld;
        let per_link = self.links.map(|link| {
            let turn_ns = DataRate::new(Format::Eht, &link)
                .map_or(0, |rate| rate.ampdu_ns(self.ampdu, self.payload_bytes));
            WARM_UP_TURNS * u64::from(multi_link + link.sld) * turn_ns.min(MAX_PPDU_NS)
        });
        per_link.into_iter().fold(SHORTEST_WARM_UP_NS, u64::max)
    }
}
