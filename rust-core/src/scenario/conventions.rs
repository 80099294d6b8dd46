//! What a scenario leaves open, and both engines settle in the same way.

use super::{Scenario, Traffic};
use crate::airtime::{DataRate, Format, MAX_PPDU_NS};

/// The queue of a flow with an offered load, unless two A-MPDUs need more.
const LOADED_QUEUE_PACKETS: u32 = 1024;

/// All contention windows start at their smallest. They have spread out once every contender has
/// had about this many turns.
const WARM_UP_TURNS: u64 = 10;
const SHORTEST_WARM_UP_NS: u64 = 100_000_000;
/// About ten turns of an NSTR station that starves beside a few others.
const LONGEST_SLOW_WARM_UP_S: f64 = 10.0;

impl Scenario {
    /// Whether all devices hear each other at one power, so that no PPDU is captured or lost in
    /// part. The ns-3 scenario's path loss is flat up to twice this radius.
    pub(crate) fn has_ideal_channel(&self) -> bool {
        self.radius_m <= 5.0
    }

    /// The most packets that one flow has queued, in flight or waiting. A saturated flow always
    /// has this many: a full A-MPDU for each link.
    pub(crate) fn queue_packets(&self) -> u32 {
        match self.traffic {
            Traffic::Saturated => 2 * self.ampdu,
            _ => LOADED_QUEUE_PACKETS.max(2 * self.ampdu),
        }
    }

    /// Time under load before measuring starts.
    pub fn warm_up_ns(&self) -> u64 {
        let nanoseconds = |seconds: f64| (seconds * 1e9).round() as u64;
        match self.warm_up_s {
            Some(seconds) => nanoseconds(seconds),
            // It may take too long to wait for, so at most half of the run goes on it.
            None if self.may_settle_slowly() => {
                (self.fair_turns_ns()).max(nanoseconds(self.duration_s.min(LONGEST_SLOW_WARM_UP_S)))
            }
            None => self.fair_turns_ns(),
        }
    }

    /// A starved NSTR station keeps its first window for seconds, and sends too much meanwhile. An
    /// overloaded queue takes as long to fill. The policy has no say in this, so that all policies
    /// are measured over the same window.
    fn may_settle_slowly(&self) -> bool {
        let others = self.str_mld + self.emlsr_mld + self.links[0].sld + self.links[1].sld;
        let may_starve = self.mld > 0 && others > 0 && self.direction.has_uplink();
        may_starve || self.traffic != Traffic::Saturated
    }

    /// The airtime of `WARM_UP_TURNS` full A-MPDUs per contender, on the slower link.
    fn fair_turns_ns(&self) -> u64 {
        let multi_link = 1 + self.mld + self.str_mld + self.emlsr_mld;
        let per_link = self.links.map(|link| {
            let turn_ns = DataRate::new(Format::Eht, &link)
                .map_or(0, |rate| rate.ampdu_ns(self.ampdu, self.payload_bytes));
            WARM_UP_TURNS * u64::from(multi_link + link.sld) * turn_ns.min(MAX_PPDU_NS)
        });
        per_link.into_iter().fold(SHORTEST_WARM_UP_NS, u64::max)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::Direction;

    fn warm_up_ms(change: impl FnOnce(&mut Scenario)) -> u64 {
        let mut scenario = Scenario::default();
        change(&mut scenario);
        scenario.warm_up_ns() / 1_000_000
    }

    #[test]
    fn the_warm_up_is_long_only_where_a_station_may_starve_or_a_queue_must_fill() {
        assert_eq!(warm_up_ms(|_| ()), 5000);
        assert_eq!(warm_up_ms(|s| s.duration_s = 100.0), 10_000);
        assert_eq!(warm_up_ms(|s| s.duration_s = 0.01), 100);
        assert_eq!(warm_up_ms(|s| s.mld = 0), 100);
        let loaded = Traffic::Constant { load_mbps: 5.0 };
        assert_eq!(warm_up_ms(|s| (s.mld, s.traffic) = (0, loaded)), 5000);
        assert_eq!(warm_up_ms(|s| s.direction = Direction::Dl), 100);
        assert_eq!(
            warm_up_ms(|s| s.links.iter_mut().for_each(|l| l.sld = 0)),
            100
        );
        assert_eq!(warm_up_ms(|s| s.warm_up_s = Some(0.02)), 20);
    }
}
