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

/// Under a load that needs at most this share of every link, queues settle within the time below.
const LIGHT_SHARE: f64 = 0.25;
const LIGHT_WARM_UP_S: f64 = 1.0;
/// More stations on a link seldom leave it idle even then, and `wait` may stand still for seconds.
const MOST_STATIONS_WITHOUT_STARVING: usize = 4;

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
            None => self.auto_warm_up_ns(self.settling_s()),
        }
    }

    /// How much of the long warm-up a light load goes without. Its arrivals start that far in, so
    /// that a flow is measured on the same packets whatever the load of the others.
    pub(crate) fn spared_warm_up_ns(&self) -> u64 {
        match self.warm_up_s {
            Some(_) => 0,
            None => self.auto_warm_up_ns(LONGEST_SLOW_WARM_UP_S) - self.warm_up_ns(),
        }
    }

    fn auto_warm_up_ns(&self, settling_s: f64) -> u64 {
        // It may take too long to wait for, so at most half of the run goes on it.
        (self.fair_turns_ns()).max(nanoseconds(settling_s.min(self.duration_s)))
    }

    /// A starved NSTR station keeps its first window for seconds, and sends too much meanwhile. An
    /// overloaded queue takes as long to fill. The policy has no say in this, so that all policies
    /// are measured over the same window.
    fn settling_s(&self) -> f64 {
        let is_nstr = |station: &Station| station.kind == StationKind::Nstr;
        let sends_on_pair = |it: &Stream| it.uplink && is_nstr(&self.stations[it.station]);
        let may_starve =
            !self.stations.iter().all(is_nstr) && self.streams.iter().any(sends_on_pair);
        let is_small = |link: u8| {
            let stations = self.stations.iter().filter(|it| it.links.contains(&link));
            stations.count() <= MOST_STATIONS_WITHOUT_STARVING
        };
        let is_light = |link: u8| {
            let share = self.offered_share(link);
            share.is_some_and(|share| share <= LIGHT_SHARE) && (!may_starve || is_small(link))
        };
        if !may_starve && (self.streams.iter()).all(|it| it.pattern == Pattern::Saturated) {
            0.0
        } else if (0..self.links.len() as u8).all(is_light) {
            LIGHT_WARM_UP_S
        } else {
            LONGEST_SLOW_WARM_UP_S
        }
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
        assert_eq!(warm_up_ms(|s| s.direction = Direction::Dl), 100);
        assert_eq!(
            warm_up_ms(|s| s.links.iter_mut().for_each(|l| l.sld = 0)),
            100
        );
        assert_eq!(warm_up_ms(|s| s.warm_up_s = Some(0.02)), 20);
    }

    #[test]
    fn a_light_load_settles_in_a_second() {
        let with = |load_mbps, change: fn(&mut Scenario)| {
            warm_up_ms(|s| {
                s.traffic = Traffic::Poisson { load_mbps };
                change(s);
            })
        };
        assert_eq!(with(10.0, |_| ()), 1000);
        assert_eq!(with(10.0, |s| s.duration_s = 0.5), 500);
        assert_eq!(with(20.0, |_| ()), 5000);
        assert_eq!(with(10.0, |s| s.ampdu = 1), 5000);
        assert_eq!(with(10.0, |s| s.links[1].mcs = 2), 5000);
        assert_eq!(with(1.0, |s| s.mld = 8), 5000);
        let downlink_only = |s: &mut Scenario| (s.mld, s.direction) = (8, Direction::Dl);
        assert_eq!(with(1.0, downlink_only), 1000);
    }
}
