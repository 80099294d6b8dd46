//! When NSTR stations start: at the boundary by which both their counters have expired within one
//! spell in which both links are idle.

use super::opening::Opening;
use super::stages::{PerStages, Stages};
use crate::predict::refined::counters::{Hazards, Survival};
use crate::predict::refined::setting::{PerStage, STAGES, Setting};
use crate::predict::refined::timeline::{first_open, passed};

/// For each link and stage, the chance that a station's counter has expired by some slot.
#[derive(Clone, Copy, Default)]
pub(super) struct Expired {
    pub any: [PerStage; 2],
    /// The part of that in which it was being held, and so drawn again, when the links turned busy.
    pub redrawn: [PerStage; 2],
}

impl Expired {
    /// Adds `weight` times the chance that both have, for each pair of stages. Had both been held,
    /// the station would have sent, so that case is left out.
    pub fn add_both(&self, sums: &mut PerStages, weight: f64) {
        for (i, row) in sums.iter_mut().enumerate() {
            let (any, redrawn) = (weight * self.any[0][i], weight * self.redrawn[0][i]);
            for (j, sum) in row.iter_mut().enumerate() {
                *sum += any * self.any[1][j] - redrawn * self.redrawn[1][j];
            }
        }
    }

    /// The same chance, summed with `weights`.
    fn both(&self, weights: &PerStages) -> f64 {
        let mut sums = [0.0; STAGES];
        for (i, row) in weights.iter().enumerate() {
            for (j, sum) in sums.iter_mut().enumerate() {
                *sum += row[j]
                    * (self.any[0][i] * self.any[1][j] - self.redrawn[0][i] * self.redrawn[1][j]);
            }
        }
        sums.iter().sum()
    }
}

/// The NSTR stations in one kind of opening.
pub(super) struct Race {
    pub opening: Opening,
    pub hazards: Hazards,
    /// The stations that took part in the last start, and the others.
    pub senders: Runners,
    pub bystanders: Runners,
    /// How often the opening lasts to each slot, per step of the chain.
    pub reached: Vec<f64>,
}

/// NSTR stations whose counters have one law.
pub(super) struct Runners {
    pub count: u32,
    /// By slots since the opening.
    pub expired: Vec<Expired>,
    survival: Survival,
}

impl Runners {
    fn new(
        count: u32,
        weights: &PerStages,
        length: usize,
        expired: impl Fn(usize) -> Expired,
    ) -> Runners {
        let expired: Vec<Expired> = (0..=length).filter(|_| count > 0).map(expired).collect();
        let mut survival: Survival = expired
            .iter()
            .map(|by| (1.0 - by.both(weights)).max(0.0))
            .collect();
        survival.resize(length + 1, 1.0);
        Runners {
            count,
            expired,
            survival,
        }
    }
}

impl Race {
    pub fn new(setting: &Setting, stages: &Stages, opening: Opening) -> Race {
        let length = setting.race_length;
        // The opening begins between two boundaries, so a link that is idle by then has its first
        // one inside it only now and then.
        let first_inside = [1, 0].map(|other: usize| {
            let idle = -setting.links[other].aifs;
            passed(idle, first_open(idle))
        });
        let by_slot = |link: usize, lead: i32, slots: usize, table: &dyn Fn(usize) -> PerStage| {
            let boundaries = slots.saturating_sub(lead.max(0) as usize);
            if lead > 0 || boundaries == 0 {
                return table(boundaries);
            }
            let (fewer, more) = (table(boundaries - 1), table(boundaries));
            std::array::from_fn(|stage| {
                fewer[stage] + first_inside[link] * (more[stage] - fewer[stage])
            })
        };
        let collided = opening.history.collided();
        let sender_count = collided.map_or(0, |collided| 1 + u32::from(collided == [true; 2]));
        let sender_count = sender_count.min(setting.pair_senders);
        let collided = collided.unwrap_or_default();
        let senders = Runners::new(sender_count, &stages.after(collided), length, |slots| {
            Expired {
                any: [0, 1].map(|link| {
                    let on = &setting.links[link];
                    let lead = opening.leads[link] + i32::from(collided[link]) * on.missed() as i32;
                    by_slot(link, lead, slots, &|passed| on.fresh[passed])
                }),
                ..Expired::default()
            }
        });
        let held = stages.held(opening.history);
        let weights = stages.bystander_weights(&held);
        let bystanders = Runners::new(
            setting.pair_senders - sender_count,
            &weights,
            length,
            |slots| {
                let mut expired = Expired::default();
                for (link, on) in setting.links.iter().enumerate() {
                    let lead = opening.leads[link];
                    let fresh = by_slot(link, lead, slots, &|passed| on.fresh[passed]);
                    let older = by_slot(link, lead, slots, &|passed| {
                        stages.unheld(setting, opening.history, link, passed)
                    });
                    for stage in 0..STAGES {
                        let redrawn = held[link][stage] * fresh[stage];
                        expired.redrawn[link][stage] = redrawn;
                        expired.any[link][stage] =
                            redrawn + (1.0 - held[link][stage]) * older[stage];
                    }
                }
                expired
            },
        );
        let group = [&senders, &bystanders].map(|runners| (runners.count, &runners.survival[..]));
        Race {
            opening,
            hazards: Hazards::new(&[(1.0, group)]),
            senders,
            bystanders,
            reached: vec![0.0; length],
        }
    }

    /// How often everybody but one of `runners` lets the opening last to each slot and no further.
    pub fn ends<'a>(&'a self, runners: &'a Runners) -> impl Iterator<Item = (usize, f64)> + 'a {
        let lasts = |slot: usize| match self.reached.get(slot) {
            Some(reached) if runners.survival[slot] > 0.0 => reached / runners.survival[slot],
            _ => 0.0,
        };
        let slots = (0..self.reached.len())
            .take_while(|&slot| runners.count > 0 && self.reached[slot] > 0.0);
        slots.map(move |slot| {
            (
                slot,
                f64::from(runners.count) * (lasts(slot) - lasts(slot + 1)).max(0.0),
            )
        })
    }
}
