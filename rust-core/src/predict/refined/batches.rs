//! What the AP's queue holds: batches of packets, one A-MPDU each.

use super::scheme::Scheme;
use super::setting::Setting;
use super::tally::{Tally, share};

/// How many batches the queue holds.
#[derive(Clone, Copy)]
pub(super) struct Batches {
    /// For the free stations that each link serves.
    pub free: [f64; 2],
    pub nstr: f64,
}

impl Batches {
    /// Link 0 serves `str_on_first` of the STR stations' frames, and aligned PPDUs add
    /// `aligned_mpdus` to the mean visit.
    pub fn new(setting: &Setting, str_on_first: f64, aligned_mpdus: f64) -> Batches {
        let (scenario, links) = (setting.scenario, &setting.links);
        // A saturated flow has an A-MPDU for each link.
        let queued = f64::from(2 * scenario.ampdu);
        let str_parts = [str_on_first, 1.0 - str_on_first];
        let free = [0, 1].map(|link| {
            let flows =
                f64::from(scenario.links[link].sld) + str_parts[link] * f64::from(scenario.str_mld);
            flows * (queued / links[link].free.mpdus).ceil()
        });
        // A station is due again with the oldest packet that a visit leaves behind, so its queue
        // takes a whole number of visits: half a visit more than the mean size would say, and
        // two at least, since an aligned PPDU is seldom full.
        let full = match setting.scheme {
            Scheme::SingleLink(link) => links[link].multi_link.mpdus,
            _ => (links[0].multi_link.mpdus + links[1].multi_link.mpdus) / 2.0,
        };
        let visits = (queued / (full + aligned_mpdus) + 0.5).clamp(2.0, (queued / full).ceil());
        Batches {
            free,
            nstr: f64::from(scenario.mld) * visits,
        }
    }

    /// Without the batches that never hold up a visit, because their link serves no NSTR station.
    pub fn ahead_of_visits(self, setting: &Setting) -> Batches {
        let free = [0, 1].map(|link| self.free[link] * f64::from(setting.links[link].serves_nstr));
        Batches { free, ..self }
    }

    /// The same queue with the share `gamma` of its batches for NSTR stations.
    pub fn with_gamma(self, gamma: f64) -> Batches {
        if gamma == 0.0 {
            return Batches { nstr: 0.0, ..self };
        }
        let scale = share(
            self.nstr * (1.0 - gamma) / gamma,
            self.free[0] + self.free[1],
        );
        Batches {
            free: self.free.map(|batches| batches * scale),
            ..self
        }
    }
}

/// Link 0's share of the frames for STR stations, such that both links go round equally fast.
pub(super) fn str_on_first(setting: &Setting, tally: &Tally) -> f64 {
    let [first, second] =
        [0, 1].map(|link| tally.links[link].whole_ap().frames * setting.links[link].free.mpdus);
    let [first_sld, second_sld] = setting.scenario.links.map(|link| f64::from(link.sld));
    let str_flows = f64::from(setting.scenario.str_mld);
    let surplus = first * (second_sld + str_flows) - second * first_sld;
    share(surplus, str_flows * (first + second)).clamp(0.0, 1.0)
}

/// The share of the frames for free stations on `link` that go to STR stations.
pub(super) fn str_share(setting: &Setting, tally: &Tally, link: usize) -> f64 {
    let on_first = str_on_first(setting, tally);
    let flows = [on_first, 1.0 - on_first][link] * f64::from(setting.scenario.str_mld);
    share(flows, flows + f64::from(setting.scenario.links[link].sld))
}
