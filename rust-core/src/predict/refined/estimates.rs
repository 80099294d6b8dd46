//! The long-run averages that the chain both depends on and yields.

use super::batches::str_on_first;
use super::queue::Pace;
use super::setting::{Link, Setting};
use super::spell::Spell;
use super::tally::{LinkTally, Tally, share};
use crate::predict::roots::bisect;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct LinkEstimates {
    /// The chance that a free station's attempt collides.
    pub free_collision: f64,
    /// The same for an NSTR station and for the AP.
    pub nstr_collision: f64,
    pub ap_collision: f64,
    /// The share of collisions among the spells of free stations and such collisions.
    pub station_clash: f64,
    /// The share of NSTR stations that send by themselves among the stations that collide.
    pub lone_share: f64,
    /// How many slots longer than a free station's success the mean data spell and its gap are.
    pub slack: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Estimates {
    pub links: [LinkEstimates; 2],
    pub pace: Pace,
    /// The chances that a synchronous start collides on neither link, link 0, link 1 and both.
    pub sync_outcomes: [f64; 4],
    /// The share of aligned pairs among those and synchronous starts.
    pub pair_goes_on: f64,
    /// What aligned PPDUs add to the mean visit, as a share of the A-MPDU limit.
    pub aligned_fill: f64,
    /// Link 0's share of the frames for STR stations.
    pub str_on_first: f64,
}

impl LinkEstimates {
    fn measured(on: &Link, counts: &LinkTally) -> LinkEstimates {
        let ap = counts.whole_ap();
        let free_lost = counts.free_attempts - counts.free_successes;
        let nstr_lost = counts.nstr_attempts - counts.nstr_successes;
        let stations = counts.free_successes + counts.station_clashes;
        let spells = stations + counts.nstr_successes + ap.attempts();
        let collisions = counts.station_clashes + ap.collisions;
        let slack = share(
            counts.boundaries - spells - collisions * on.free.response,
            spells,
        );
        LinkEstimates {
            free_collision: share(free_lost, counts.free_attempts),
            nstr_collision: share(nstr_lost, counts.nstr_attempts),
            ap_collision: share(ap.collisions, ap.attempts()),
            station_clash: share(counts.station_clashes, stations),
            lone_share: f64::from(on.lone_senders > 0)
                * share(nstr_lost, free_lost + nstr_lost).min(1.0),
            slack: slack.min(on.windows[0] as f64),
        }
    }
}

impl Estimates {
    /// Where the iteration starts. The fixed point does not depend on it.
    pub fn guess(setting: &Setting) -> Estimates {
        let links = setting.links.each_ref().map(|link| {
            let collision = |rivals: u32| bianchi_collision(&link.windows, rivals);
            let stations = link.free_senders + link.lone_senders;
            let among_stations = collision(stations.saturating_sub(1));
            LinkEstimates {
                free_collision: among_stations,
                nstr_collision: among_stations,
                ap_collision: collision(stations),
                station_clash: among_stations / 2.0,
                lone_share: share(link.lone_senders.into(), stations.into()),
                slack: link.windows[0] as f64 / f64::from(2 + stations),
            }
        });
        // Even with no free station, NSTR stations meet each other and the AP.
        let [first, second] = links.map(|link| link.ap_collision.max(0.05));
        Estimates {
            links,
            pace: Pace {
                first_leads: 0.5,
                overtaken: [0.2; 2],
            },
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
        let aps = tally.links.each_ref().map(LinkTally::whole_ap);
        let (visits, aligned) = (
            aps[0].visits + aps[1].visits,
            aps[0].aligned + aps[1].aligned,
        );
        let aligned_mpdus = first.aligned_mpdus + second.aligned_mpdus;
        let starts: f64 = tally.sync_starts.iter().sum();
        let overtaken = |link: usize| {
            let visits = tally.links[1 - link].ap[1 << link].visits;
            share(visits, visits + tally.links[link].ap[1 << link].frames)
        };
        Estimates {
            links: [0, 1]
                .map(|link| LinkEstimates::measured(&setting.links[link], &tally.links[link])),
            pace: Pace {
                first_leads: share(first.ap[3].frames, first.ap[3].frames + second.ap[3].frames),
                overtaken: [0, 1].map(overtaken),
            },
            sync_outcomes: match starts > 0.0 {
                true => tally.sync_starts.map(|count| count / starts),
                false => [1.0, 0.0, 0.0, 0.0],
            },
            pair_goes_on: share(aligned, aligned + starts),
            aligned_fill: share(aligned_mpdus, visits) / f64::from(setting.scenario.ampdu),
            str_on_first: str_on_first(setting, tally),
        }
    }

    /// The mean time from one data PPDU to the next on each link.
    pub fn cycles(&self, setting: &Setting) -> [f64; 2] {
        [0, 1].map(|link| setting.links[link].span(Spell::FREE) + self.links[link].slack)
    }

    fn figures(&mut self) -> impl Iterator<Item = &mut f64> {
        let links = self.links.iter_mut().flat_map(|link| {
            [
                &mut link.free_collision,
                &mut link.nstr_collision,
                &mut link.ap_collision,
                &mut link.station_clash,
                &mut link.lone_share,
                &mut link.slack,
            ]
        });
        let rest = [
            &mut self.pace.first_leads,
            &mut self.pair_goes_on,
            &mut self.aligned_fill,
            &mut self.str_on_first,
        ];
        links
            .chain(&mut self.sync_outcomes)
            .chain(&mut self.pace.overtaken)
            .chain(rest)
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
