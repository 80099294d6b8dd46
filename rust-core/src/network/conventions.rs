//! What a network leaves open, and both engines settle in the same way.

use super::{Network, NetworkSpec, Pattern, Station, StationKind, Stream, nanoseconds};
use crate::airtime::{DataRate, Format, MAX_PPDU_NS, mpdus_in};
use crate::scenario::Scenario;

/// The queue of a stream with an offered load, unless two A-MPDUs need more.
const LOADED_QUEUE_PACKETS: u32 = 1024;

/// All contention windows start at their smallest. They have spread out once every contender has
/// had about this many turns.
const WARM_UP_TURNS: u64 = 10;
const SHORTEST_WARM_UP_NS: u64 = 100_000_000;
/// About ten turns of an NSTR station that starves beside a few others.
const LONGEST_SLOW_WARM_UP_S: f64 = 10.0;

impl Scenario {
    /// Time under load before measuring starts.
    pub fn warm_up_ns(&self) -> u64 {
        let network = NetworkSpec::from(self.clone()).lower_unchecked();
        network.map_or(SHORTEST_WARM_UP_NS, |network| network.warm_up_ns())
    }
}

impl Network {
    /// How many packets of `stream` fill an A-MPDU.
    pub fn ampdu_packets(&self, stream: &Stream) -> u32 {
        let fitting = mpdus_in(self.mac.ampdu_bytes, stream.payload_bytes);
        fitting.min(self.mac.block_ack_window).max(1)
    }

    /// The most packets that `stream` has queued, in flight or waiting. A saturated one always has
    /// this many: a full A-MPDU for each of two links, or of three.
    pub fn queue_packets(&self, stream: &Stream) -> u32 {
        let links = self.stations[stream.station].links.len().max(2) as u32;
        let full = links * self.ampdu_packets(stream);
        match stream.pattern {
            Pattern::Saturated => full,
            _ => LOADED_QUEUE_PACKETS.max(full),
        }
    }

    /// The antennas of `station` on `link`. An EMLSR station's radios move between its links.
    pub(crate) fn antennas_of(&self, station: &Station, link: u8) -> u32 {
        let roams = station.kind == StationKind::Emlsr;
        let served = station.links.iter().filter(|&&it| roams || it == link);
        served.fold(1, |most, &it| most.max(self.link_of(station, it).streams))
    }

    /// An AP has the link's streams, or as many as its best station there.
    pub(crate) fn antennas_of_ap(&self, bss: usize, link: u8) -> u32 {
        let own = (self.stations.iter()).filter(|it| it.bss == bss && it.links.contains(&link));
        let usual = self.links[usize::from(link)].streams;
        own.fold(usual, |most, it| most.max(self.link_of(it, link).streams))
    }

    /// Time under load before measuring starts.
    pub fn warm_up_ns(&self) -> u64 {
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
        let is_nstr = |station: &Station| station.kind == StationKind::Nstr;
        let has_others = !self.stations.iter().all(is_nstr);
        self.streams.iter().any(|stream| {
            let may_starve = has_others && stream.uplink && is_nstr(&self.stations[stream.station]);
            may_starve || stream.pattern != Pattern::Saturated
        })
    }

    /// The airtime of `WARM_UP_TURNS` full A-MPDUs per contender, on the slowest link.
    fn fair_turns_ns(&self) -> u64 {
        let per_link = (0..).zip(&self.links).map(|(index, link)| {
            let of_aps = self.bsss.iter().map(|bss| &bss.links);
            let contenders = of_aps.chain(self.stations.iter().map(|station| &station.links));
            let contenders = contenders.filter(|links| links.contains(&index)).count() as u64;
            let turn_ns = DataRate::new(Format::Eht, link)
                .map_or(0, |rate| rate.ppdu_ns(self.mac.ampdu_bytes));
            WARM_UP_TURNS * contenders * turn_ns.min(MAX_PPDU_NS)
        });
        per_link.fold(SHORTEST_WARM_UP_NS, u64::max)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::{Direction, Traffic};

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
