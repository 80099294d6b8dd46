//! Who can hear whom in one run.

use super::{Channel, Fading, Network, Position};

/// ns-3's `WifiPhy::RxSensitivity`. Its Yans PHY takes no notice of a weaker signal.
const WEAKEST_SIGNAL_DBM: f64 = -101.0;
/// Nakagami fading lifts a signal by more than this less than once in 10^10 times.
const FADING_HEADROOM_DB: f64 = 15.0;

/// Where one device stands, and how it sends.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Site {
    /// Its place.
    pub position: Position,
    /// Index into the network's BSSs.
    pub bss: usize,
    /// Its transmit power.
    pub tx_power_dbm: f64,
}

impl Site {
    /// The length of the path to `other`.
    pub fn distance_m(&self, other: &Site) -> f64 {
        let ([x, y], [other_x, other_y]) = (self.position, other.position);
        (x - other_x).hypot(y - other_y)
    }
}

impl Network {
    /// The site of each of its [devices](Self::devices) in the run of `seed`.
    pub fn sites(&self, seed: u64) -> Vec<Site> {
        let stations = self.stations.iter().zip(self.positions(seed));
        let stations = stations.map(|(station, position)| Site {
            position,
            bss: station.bss,
            tx_power_dbm: station.tx_power_dbm,
        });
        let aps = (0..self.bsss.len()).map(|bss| self.site_of_ap(bss));
        aps.chain(stations).collect()
    }

    pub(super) fn site_of_ap(&self, bss: usize) -> Site {
        Site {
            position: self.bsss[bss].position,
            bss,
            tx_power_dbm: self.bsss[bss].tx_power_dbm,
        }
    }
}

impl Channel {
    /// The mean power, over a PPDU's whole width, with which `from` is heard at `to`.
    pub fn received_dbm(&self, from: &Site, to: &Site) -> f64 {
        let extra_db = self.extra_loss_db(from.position, to.position, from.bss == to.bss);
        from.tx_power_dbm - self.path_loss.over_db(from.distance_m(to)) - extra_db
    }

    /// Whether a receiver can ever notice a signal of this mean power.
    pub fn may_be_noticed(&self, received_dbm: f64) -> bool {
        let headroom_db = match self.fading {
            Fading::None => 0.0,
            Fading::Nakagami => FADING_HEADROOM_DB,
        };
        received_dbm + headroom_db >= WEAKEST_SIGNAL_DBM
    }
}
