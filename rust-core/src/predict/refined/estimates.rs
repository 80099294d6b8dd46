//! The long-run averages that the chain both depends on and yields.

use super::queue::str_on_first;
use super::setting::Setting;
use super::tally::{Tally, share};
use crate::predict::roots::bisect;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct LinkEstimates {
    /// The chance that a free station's attempt collides.
    pub free_collision: f64,
    /// The chance that the AP's does.
    pub ap_collision: f64,
    /// The share of collisions among the busy spells of free stations alone.
    pub free_clash: f64,
    /// The share of collisions among the AP's busy spells without NSTR senders.
    pub ap_clash: f64,
    /// Visits on the other link that pass frames for this link's free stations, per such frame.
    pub overtaken: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Estimates {
    pub links: [LinkEstimates; 2],
    /// The chances that a synchronous start collides on neither link, link 0, link 1 and both.
    pub sync_outcomes: [f64; 4],
    /// The share of aligned pairs among those and synchronous starts.
    pub pair_goes_on: f64,
    /// What aligned PPDUs add to the mean visit, as a share of the A-MPDU limit.
    pub aligned_fill: f64,
    /// Link 0's share of the frames for STR stations.
    pub str_on_first: f64,
}

impl Estimates {
    /// Where the iteration starts. The fixed point does not depend on it.
    pub fn guess(setting: &Setting) -> Estimates {
        let links = setting.links.each_ref().map(|link| {
            let collision = |rivals: u32| bianchi_collision(&link.windows, rivals);
            LinkEstimates {
                free_collision: collision(link.free_senders.saturating_sub(1)),
                ap_collision: collision(link.free_senders),
                free_clash: collision(link.free_senders.saturating_sub(1)) / 2.0,
                ap_clash: collision(link.free_senders),
                overtaken: 0.2,
            }
        });
        // Even with no free station, NSTR stations meet each other and the AP.
        let [first, second] = links.map(|link| link.ap_collision.max(0.05));
        Estimates {
            links,
            sync_outcomes: [
                (1.0 - first) * (1.0 - second),
                first * (1.0 - second),
                (1.0 - first) * second,
                first * second,
            ],
            pair_goes_on: 0.5,
            aligned_fill: 0.3,
            str_on_first: 0.5,
        }
    }

    /// The averages over the chain's stationary law.
    pub fn measured(setting: &Setting, tally: &Tally) -> Estimates {
        let [first, second] = &tally.links;
        let visits = first.ap_visits + second.ap_visits;
        let aligned = first.ap_aligned + second.ap_aligned;
        let aligned_mpdus = first.aligned_mpdus + second.aligned_mpdus;
        let starts: f64 = tally.sync_starts.iter().sum();
        Estimates {
            links: tally.links.map(|link| LinkEstimates {
                free_collision: share(link.free_attempts - link.free_successes, link.free_attempts),
                ap_collision: share(link.ap_attempts - link.ap_successes(), link.ap_attempts),
                free_clash: share(link.free_clashes, link.free_clashes + link.free_successes),
                ap_clash: share(link.ap_clashes, link.ap_clashes + link.ap_successes()),
                overtaken: share(link.overtaken, link.ap_free),
            }),
            sync_outcomes: match starts > 0.0 {
                true => tally.sync_starts.map(|count| count / starts),
                false => [1.0, 0.0, 0.0, 0.0],
            },
            pair_goes_on: share(aligned, aligned + starts),
            aligned_fill: share(aligned_mpdus, visits) / f64::from(setting.scenario.ampdu),
            str_on_first: str_on_first(setting, tally),
        }
    }

    fn figures(&mut self) -> impl Iterator<Item = &mut f64> {
        let links = self.links.iter_mut().flat_map(|link| {
            [
                &mut link.free_collision,
                &mut link.ap_collision,
                &mut link.free_clash,
                &mut link.ap_clash,
                &mut link.overtaken,
            ]
        });
        let rest = [
            &mut self.pair_goes_on,
            &mut self.aligned_fill,
            &mut self.str_on_first,
        ];
        links.chain(&mut self.sync_outcomes).chain(rest)
    }
}

/// Moves estimates towards what was measured, with shorter steps for those that overshoot.
#[derive(Default)]
pub(super) struct Relaxation {
    /// For each figure, how far it was from its target and what share of that it moved.
    last: Vec<(f64, f64)>,
}

impl Relaxation {
    pub fn step(&mut self, estimates: &mut Estimates, mut measured: Estimates) {
        const SLOWEST: f64 = 0.05;
        let last = std::mem::take(&mut self.last);
        for (index, (value, target)) in estimates.figures().zip(measured.figures()).enumerate() {
            let gap = *target - *value;
            let (last_gap, last_pace) = last.get(index).copied().unwrap_or((0.0, 1.0));
            let pace = match gap * last_gap < 0.0 {
                // The secant through the last two gaps.
                true => last_pace * last_gap / (last_gap - gap),
                false => 1.5 * last_pace,
            };
            let pace = pace.clamp(SLOWEST, 1.0);
            self.last.push((gap, pace));
            *value = (*value + pace * gap).max(0.0);
        }
        let total: f64 = estimates.sync_outcomes.iter().sum();
        estimates.sync_outcomes = estimates.sync_outcomes.map(|chance| chance / total);
    }
}

/// The collision probability of plain backoff against `rivals` others, as a starting point.
fn bianchi_collision(windows: &[usize], rivals: u32) -> f64 {
    bisect(|collision| {
        let stages = || {
            windows
                .iter()
                .zip(0..)
                .map(|(&window, stage)| (window, collision.powi(stage)))
        };
        let attempts: f64 = stages().map(|(_, reached)| reached).sum();
        let slots: f64 = stages()
            .map(|(window, reached)| reached * (window + 1) as f64 / 2.0)
            .sum();
        1.0 - (1.0 - attempts / slots).powi(rivals as i32) > collision
    })
}
