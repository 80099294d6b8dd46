//! The AP's queue: batches of packets, one A-MPDU each, in the order of their age.
//!
//! Both links wait at the same batch for an NSTR station. Serving it is a *visit*, after which each
//! link has to send the batches for its own free stations that lie before the next such batch.

use super::setting::Setting;
use super::state::Head;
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
        let full = (links[0].multi_link.mpdus + links[1].multi_link.mpdus) / 2.0;
        let visits = (queued / (full + aligned_mpdus) + 0.5).clamp(2.0, (queued / full).ceil());
        Batches {
            free,
            nstr: f64::from(scenario.mld) * visits,
        }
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

    /// In random order, the chance that one of `free` batches lies before the next NSTR batch.
    fn free_comes_first(&self, free: f64) -> f64 {
        match self.nstr > 0.0 {
            true => share(free, free + self.nstr - 1.0),
            false => 1.0,
        }
    }

    /// The chance that a frame for a free station is the last before one for an NSTR station.
    ///
    /// The link's backlog of such frames falls by one with each, and a visit adds those that lie
    /// before the next NSTR batch. `overtaken` visits per frame come while there is a backlog. The
    /// flows up and down past each level of the backlog must balance.
    fn backlog_ends(&self, link: usize, overtaken: f64) -> f64 {
        let free = self.free[link];
        if self.nstr == 0.0 {
            return 0.0;
        }
        let (mut level, mut total) = (1.0, 1.0);
        for backlog in 1..free.ceil() as usize {
            level *= (1.0 + overtaken) * self.free_comes_first(free - backlog as f64);
            total += level;
            if level < 1e-9 * total || total > 1e6 {
                break;
            }
        }
        1.0 / total
    }
}

/// How the heads of the queue change.
pub(super) struct Queue {
    /// The chance that each link's next frame after a visit is for an NSTR station too.
    stays: [f64; 2],
    /// The chance that both are.
    both_stay: f64,
    backlog_ends: [f64; 2],
}

impl Queue {
    pub fn new(batches: Batches, overtaken: [f64; 2]) -> Queue {
        let stays = |free: f64| 1.0 - batches.free_comes_first(free);
        Queue {
            stays: batches.free.map(stays),
            both_stay: stays(batches.free[0] + batches.free[1]),
            backlog_ends: [0, 1].map(|link| batches.backlog_ends(link, overtaken[link])),
        }
    }

    /// The head of `link` after it has served a free station.
    pub fn after_free(&self, link: usize) -> [(Head, f64); 2] {
        let ends = self.backlog_ends[link];
        [(Head::Nstr, ends), (Head::Free, 1.0 - ends)]
    }

    /// The heads after a visit on `link`.
    pub fn after_visit(&self, link: usize, heads: [Head; 2]) -> [([Head; 2], f64); 4] {
        let (own, other) = (self.stays[link], self.stays[1 - link]);
        let (both, moved_on, stayed) = match heads[1 - link] {
            Head::Nstr => (self.both_stay, Head::NstrThenFree, Head::Nstr),
            _ => (own * other, Head::Free, Head::Free),
        };
        let place = |own: Head, other: Head| {
            if link == 0 {
                [own, other]
            } else {
                [other, own]
            }
        };
        [
            (place(Head::Nstr, stayed), both),
            (place(Head::Nstr, moved_on), own - both),
            (place(Head::Free, stayed), other - both),
            (place(Head::Free, moved_on), 1.0 - own - other + both),
        ]
    }
}

/// Link 0's share of the frames for STR stations, such that both links go round equally fast.
pub(super) fn str_on_first(setting: &Setting, tally: &Tally) -> f64 {
    let [first, second] =
        [0, 1].map(|link| tally.links[link].ap_free * setting.links[link].free.mpdus);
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
