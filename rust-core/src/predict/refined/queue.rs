//! The AP's queue: batches of packets, one A-MPDU each, in the order of their age.
//!
//! Both links wait at the same batch for an NSTR station. Serving it is a *visit*, after which each
//! link has to send the batches for its own free stations that lie before the next such batch.

use super::estimates::Estimates;
use super::setting::Setting;
use super::state::Head;
use super::tally::{Tally, share};
use crate::predict::roots::bisect;

/// A saturated flow keeps this many times the A-MPDU limit queued.
const QUEUED_AMPDUS: f64 = 2.0;

pub(super) struct Queue {
    /// The chance that each link's next frame after a visit is for an NSTR station too.
    stays: [f64; 2],
    /// The chance that both are.
    both_stay: f64,
    /// The chance that a frame for a free station is followed by one for an NSTR station.
    returns: [f64; 2],
    /// The share of each link's frames for free stations that go to STR stations.
    pub str_share: [f64; 2],
}

impl Queue {
    pub fn new(setting: &Setting, estimates: &Estimates, gamma: Option<f64>) -> Queue {
        let scenario = setting.scenario;
        let queued = QUEUED_AMPDUS * f64::from(scenario.ampdu);
        let str_flows = [estimates.str_on_first, 1.0 - estimates.str_on_first]
            .map(|part| part * f64::from(scenario.str_mld));
        let flows = [0, 1].map(|link| f64::from(scenario.links[link].sld) + str_flows[link]);
        let mut free =
            [0, 1].map(|link| flows[link] * (queued / setting.links[link].free.mpdus).ceil());
        let visit_mpdus =
            (setting.links[0].multi_link.mpdus + setting.links[1].multi_link.mpdus) / 2.0;
        let aligned_mpdus = estimates.aligned_fill * f64::from(scenario.ampdu);
        let mut nstr = f64::from(scenario.mld)
            * visits_to_send(queued, visit_mpdus, aligned_mpdus, estimates.joined);
        match gamma {
            Some(0.0) => nstr = 0.0,
            Some(gamma) => {
                let scale = share(nstr * (1.0 - gamma) / gamma, free[0] + free[1]);
                free = free.map(|batches| batches * scale);
            }
            None => {}
        }
        let next_is_nstr = |free: f64| {
            if free > 0.0 {
                (nstr - 1.0).max(0.0) / ((nstr - 1.0).max(0.0) + free)
            } else {
                1.0
            }
        };
        let stays = free.map(next_is_nstr);
        Queue {
            stays,
            both_stay: next_is_nstr(free[0] + free[1]),
            returns: [0, 1].map(|link| {
                returns(
                    nstr,
                    free[link],
                    stays[link],
                    estimates.links[link].overtaken,
                )
            }),
            str_share: [0, 1].map(|link| share(str_flows[link], flows[link])),
        }
    }

    /// The head of `link` after it has served a free station.
    pub fn after_free(&self, link: usize) -> [(Head, f64); 2] {
        [
            (Head::Nstr, self.returns[link]),
            (Head::Free, 1.0 - self.returns[link]),
        ]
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

/// The mean number of visits that send `packets`, if each sends `full` and, with the chance
/// `joined`, `aligned` more.
fn visits_to_send(packets: f64, full: f64, aligned: f64, joined: f64) -> f64 {
    // The law of the number of aligned PPDUs so far, while packets are left.
    let mut law = vec![1.0];
    let mut visits = 0.0;
    for made in 1.. {
        if law.is_empty() {
            break;
        }
        visits += law.iter().sum::<f64>();
        law.push(0.0);
        for count in (1..law.len()).rev() {
            law[count] = law[count] * (1.0 - joined) + law[count - 1] * joined;
        }
        law[0] *= 1.0 - joined;
        for (count, chance) in law.iter_mut().enumerate() {
            // Sizes vary, so the last visit fades out over one aligned PPDU.
            let left = packets - f64::from(made) * full - (count as f64 - 0.5).max(0.0) * aligned;
            *chance *= (left / aligned.max(1.0)).clamp(0.0, 1.0).max(f64::from(
                count < 2 && packets > f64::from(made) * full + count as f64 * aligned * 0.99,
            ));
        }
        while law.last() == Some(&0.0) {
            law.pop();
        }
    }
    visits
}

/// Each of a link's `free` batches comes round once in `nstr` visits, plus those that pass it. This
/// finds the chance of returning to an NSTR head with which the link serves them at that rate.
fn returns(nstr: f64, free: f64, stays: f64, overtaken: f64) -> f64 {
    if nstr == 0.0 || free == 0.0 {
        return f64::from(nstr > 0.0);
    }
    bisect(|returns| {
        let served_per_visit = (1.0 - overtaken) * (1.0 - stays) / returns;
        let backlog = (1.0 - (1.0 - returns).powf(free)) / returns;
        served_per_visit > (free - overtaken * backlog) / nstr
    })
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
