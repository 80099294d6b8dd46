//! Refuses a station that is out of range of its AP, by what ns-3's receivers need.

use std::f64::consts::TAU;

use super::{Network, NetworkSpec, Pattern, Placement, Position, RateControl, Site, Station, Wall};
use crate::scenario::checks::{Checked, require};
use crate::scenario::{LinkConfig, Phy};

/// The weakest preamble that ns-3's `ThresholdPreambleDetectionModel` detects.
const WEAKEST_PREAMBLE_DBM: f64 = -82.0;
/// Thermal noise at 290 K, and ns-3's noise figure of 7 dB.
const NOISE_PER_MHZ_DBM: f64 = -114.0 + 7.0;
/// By MCS, the SNR at which ns-3's `TableBasedErrorRateModel` loses half of all 1500-byte packets.
const HALF_LOST_SNR_DB: [f64; 14] = [
    0.3, 3.3, 5.8, 8.9, 12.1, 16.2, 17.6, 18.8, 22.8, 24.3, 31.7, 33.7, 37.5, 39.5,
];
/// From here on ns-3 has no table, and its formula shares the signal among the spatial streams.
const FIRST_UNTABLED_MCS: u32 = 10;
/// A response is awaited for one slot more than SIFS, in which light goes 1349 m and back.
const FARTHEST_ANSWER_M: f64 = 1300.0;

impl NetworkSpec {
    pub(super) fn check_reach(&self, network: &Network) -> Checked {
        let mut previous = None;
        for (index, station) in network.stations.iter().enumerate() {
            // The stations of a group are alike, but for the links of a cell's legacy ones.
            let likeness = Some((&station.group, &station.links));
            if std::mem::replace(&mut previous, likeness) != likeness {
                network.check_reach_of(index, &self.key_of_placement(station))?;
            }
        }
        Ok(())
    }

    fn key_of_placement(&self, station: &Station) -> String {
        let group = self.stations.iter().find(|it| it.name == station.group);
        let field = match station.placement {
            Placement::At(_) => "position",
            Placement::Distance(_) => "distance",
            Placement::Within(_) if group.is_some_and(|it| it.radius_m.is_some()) => "radius",
            Placement::Within(_) => return "radius".to_owned(),
        };
        format!("stations.{}.{field}", station.group)
    }
}

impl Network {
    /// The weakest signal, over the width of `link`, whose preamble ns-3 detects. Its Spectrum PHY
    /// listens to the primary 20 MHz alone.
    pub fn weakest_preamble_dbm(&self, link: u8) -> f64 {
        WEAKEST_PREAMBLE_DBM + self.beyond_primary_db(link)
    }

    /// By how much the part of a signal that a PHY's thresholds apply to is weaker than the whole.
    pub fn beyond_primary_db(&self, link: u8) -> f64 {
        /// A little of the power falls outside the channel, and it is not spread quite evenly.
        const UNEVENNESS_DB: f64 = 0.5;
        let width_mhz = self.links[usize::from(link)].width_mhz;
        match self.phy {
            Phy::Yans => 0.0,
            Phy::Spectrum => decibels(f64::from(width_mhz) / 20.0) + UNEVENNESS_DB,
        }
    }

    fn check_reach_of(&self, index: usize, key: &str) -> Checked {
        let station = &self.stations[index];
        let (ap, site) = (self.site_of_ap(station.bss), self.worst_site(station));
        let verb = match station.placement {
            Placement::At(_) => "puts",
            _ => "can put",
        };
        let place = format!(
            "{verb} a station of `{}` {:.1} m from the AP of `{}`",
            station.group,
            ap.distance_m(&site),
            self.bsss[station.bss].name
        );
        require(ap.distance_m(&site) <= FARTHEST_ANSWER_M, key, || {
            format!("{place}, but from beyond {FARTHEST_ANSWER_M} m an answer comes too late")
        })?;
        for (uplink, from, to) in [(false, &ap, &site), (true, &site, &ap)] {
            let received_dbm = self.channel.received_dbm(from, to);
            let needs = station
                .links
                .iter()
                .map(|&link| (link, self.need(index, link, uplink)));
            let most = needs.max_by(|(_, one), (_, other)| one.0.total_cmp(&other.0));
            let Some((link, (needed_dbm, purpose))) = most else {
                continue;
            };
            require(received_dbm >= needed_dbm, key, || {
                let hearing = if uplink {
                    "the AP hears it"
                } else {
                    "it hears the AP"
                };
                format!(
                    "{place}, which is out of range: {hearing} at {received_dbm:.1} dBm, but \
                     {purpose} on link {link} needs {needed_dbm:.1} dBm"
                )
            })?;
        }
        Ok(())
    }

    /// The power that must arrive on `link` from or at the station `index`, and what for.
    fn need(&self, index: usize, link: u8, uplink: bool) -> (f64, String) {
        let station = &self.stations[index];
        let mut streams = self.streams.iter().filter(|it| it.station == index);
        let has_data = streams.any(|it| it.uplink == uplink || it.pattern == Pattern::Tcp);
        let LinkConfig {
            mcs,
            streams,
            width_mhz,
            ..
        } = self.link_of(station, link);
        let (mcs, streams, purpose) = match (self.mac.rate_control, has_data) {
            (RateControl::Fixed, true) => (mcs, streams, format!("MCS {mcs}")),
            // It goes at 6, 12 or 24 Mbit/s, with the modulation of MCS 0, 1 or 3.
            (RateControl::Fixed, false) => {
                let like = if mcs < 3 { mcs.min(1) } else { 3 };
                (like, 1, format!("the Block Ack for MCS {mcs}"))
            }
            _ => (0, 1, "MCS 0".to_owned()),
        };
        let antennas = match uplink {
            true => self.antennas_of_ap(station.bss, link),
            false => self.antennas_of(station, link),
        };
        let sharing = if mcs < FIRST_UNTABLED_MCS { 1 } else { streams };
        let snr_db = HALF_LOST_SNR_DB[mcs as usize] + decibels(sharing.into())
            - decibels(f64::from(antennas) / f64::from(streams));
        let for_rate_dbm = NOISE_PER_MHZ_DBM + decibels(width_mhz.into()) + snr_db;
        match self.weakest_preamble_dbm(link) {
            dbm if dbm > for_rate_dbm => (dbm, "any frame".to_owned()),
            _ => (for_rate_dbm, purpose),
        }
    }

    /// Where some seed may put `station`, and its AP hears it least.
    fn worst_site(&self, station: &Station) -> Site {
        let ap = self.site_of_ap(station.bss);
        let at = |position| Site {
            position,
            bss: station.bss,
            tx_power_dbm: station.tx_power_dbm,
        };
        let radius_m = match station.placement {
            Placement::At(position) => return at(position),
            Placement::Distance(metres) | Placement::Within(metres) => metres,
        };
        // The loss grows outwards, and around the rim changes only at the edge of a wall's shadow.
        let walls = self.channel.walls.iter();
        let edges = walls.filter_map(|wall| shadow_edges(wall, ap.position, radius_m));
        let mut angles: Vec<f64> = edges.flatten().chain([0.0, TAU]).collect();
        angles.sort_by(f64::total_cmp);
        let sites = angles.windows(2).map(|edges| {
            let (sin, cos) = edges[0].midpoint(edges[1]).sin_cos();
            at([
                ap.position[0] + radius_m * cos,
                ap.position[1] + radius_m * sin,
            ])
        });
        let power = |site: &Site| self.channel.received_dbm(site, &ap);
        (sites.min_by(|one, other| power(one).total_cmp(&power(other))))
            .expect("there are two angles or more")
    }
}

/// The directions from `centre` to the ends of the part of `wall` within `radius_m`, if it has one.
fn shadow_edges(wall: &Wall, centre: Position, radius_m: f64) -> Option<[f64; 2]> {
    let [x, y] = [wall.from[0] - centre[0], wall.from[1] - centre[1]];
    let [dx, dy] = [wall.to[0] - wall.from[0], wall.to[1] - wall.from[1]];
    // As shares of the way along the wall: its line's nearest point, and half of its chord.
    let length_squared = dx * dx + dy * dy;
    let nearest = -(x * dx + y * dy) / length_squared;
    let half_squared = nearest * nearest + (radius_m * radius_m - x * x - y * y) / length_squared;
    let half = half_squared.max(0.0).sqrt();
    let ends = [(nearest - half).max(0.0), (nearest + half).min(1.0)];
    (ends[0] < ends[1]).then(|| ends.map(|t| (y + t * dy).atan2(x + t * dx).rem_euclid(TAU)))
}

fn decibels(ratio: f64) -> f64 {
    10.0 * ratio.log10()
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use crate::network::NetworkSpec;

    /// The error of a log-distance network with one group, both changed by the given fields.
    fn refusal(network: Value, group: Value) -> Option<String> {
        let with = |mut fields: Value, more: Value| {
            let more = more.as_object().unwrap().clone();
            fields.as_object_mut().unwrap().extend(more);
            fields
        };
        let stations = [with(json!({"name": "far"}), group)];
        let usual = json!({"cell": {"mld": 0}, "channel": "log-distance", "stations": stations});
        let mut spec: NetworkSpec = serde_json::from_value(with(usual, network)).unwrap();
        spec.cell.links.iter_mut().for_each(|link| link.sld = 0);
        spec.lower().err().map(|error| error.to_string())
    }

    #[test]
    fn the_error_gives_the_power_that_arrives_and_the_one_that_is_needed() {
        assert_eq!(refusal(json!({}), json!({"distance_m": 14})), None);
        assert_eq!(
            refusal(json!({}), json!({"position": [0, 20]})).unwrap(),
            "stations.far.position puts a station of `far` 20.0 m from the AP of `home`, which is \
             out of range: it hears the AP at -69.7 dBm, but MCS 8 on link 1 needs -65.2 dBm"
        );
    }

    #[test]
    fn rate_control_reaches_as_far_as_a_preamble_is_detected() {
        let at = |metres| {
            refusal(
                json!({"rate_control": "ideal"}),
                json!({"radius_m": metres}),
            )
        };
        assert_eq!(at(51), None);
        let error = at(52).unwrap();
        assert!(error.starts_with("stations.far.radius can put"), "{error}");
        assert!(error.ends_with("needs -82.0 dBm"), "{error}");
    }

    #[test]
    fn a_weak_station_that_only_receives_must_get_its_block_acks_across() {
        let weak = |dbm, direction| {
            let flows = [json!({"name": "data", "direction": direction})];
            let group = json!({"distance_m": 10, "tx_power_dbm": dbm, "flows": flows});
            refusal(json!({}), group)
        };
        assert_eq!(weak(0, "dl"), None);
        assert!(weak(0, "ul").unwrap().contains("the AP hears it at -76.7"));
        assert!(weak(-5, "dl").unwrap().contains("the Block Ack for MCS 8"));
    }

    #[test]
    fn the_narrowest_shadow_of_a_wall_counts_if_a_station_can_stand_in_it() {
        let walls = [json!({"name": "post", "from": [-5, 3], "to": [-5, 3.001], "loss_db": 30})];
        let within = |metres| refusal(json!({"walls": walls}), json!({"radius_m": metres}));
        assert_eq!(within(5.8), None);
        assert!(within(5.9).is_some());
    }

    #[test]
    fn on_the_ideal_channel_only_the_delay_limits_the_range() {
        let at = |metres| refusal(json!({"channel": "ideal"}), json!({"distance_m": metres}));
        assert_eq!(at(1200), None);
        assert!(at(1400).unwrap().contains("too late"));
    }
}
