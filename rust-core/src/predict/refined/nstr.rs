//! When NSTR stations start: at the boundary by which both their counters have expired within one
//! spell in which both links are idle.

use super::counters::{Hazards, Survival, fresh_outlasts, running_outlasts};
use super::setting::{STAGES, Setting};
use crate::predict::markov::Transitions;

/// A figure for each pair of backoff stages, link 0's first.
type PerStages = [[f64; STAGES]; STAGES];

/// What ended the last busy spell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum History {
    /// The links were busy at different times, so the counters have been running in vain.
    Apart,
    /// An aligned pair of the AP.
    ApPair,
    /// A synchronous start, with whether it collided on each link.
    Sync([bool; 2]),
}

/// A kind of spell in which both links are idle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Opening {
    pub history: History,
    /// Slots from its start to each link's first boundary; negative if that has passed.
    pub leads: [i32; 2],
}

/// The NSTR stations in one kind of opening.
pub(super) struct Race {
    pub opening: Opening,
    pub hazards: Hazards,
    senders: u32,
    sender: Survival,
    bystander: Survival,
    /// How often the opening lasts to each slot, per step of the chain.
    pub reached: Vec<f64>,
}

/// The stages in which NSTR stations are.
#[derive(Clone)]
pub(super) struct Stages {
    /// Just after a start of their own, which is also the share of starts made from each pair.
    entered: PerStages,
    /// When they did not take part in the last start.
    waiting: PerStages,
    /// The chance that a counter was being held, and so drawn again, when a locked spell began.
    held: [[f64; STAGES]; 2],
}

/// Pairs of stages that are entered less often are left out.
const RARE: f64 = 1e-9;

fn pairs() -> impl Iterator<Item = (usize, usize)> + Clone {
    (0..STAGES).flat_map(|first| (0..STAGES).map(move |second| (first, second)))
}

fn normalised(weight: impl Fn(usize, usize) -> f64) -> PerStages {
    let total: f64 = pairs()
        .map(|(i, j)| weight(i, j))
        .sum::<f64>()
        .max(f64::MIN_POSITIVE);
    std::array::from_fn(|i| std::array::from_fn(|j| weight(i, j) / total))
}

/// For each link and stage, the chance that a counter has expired before some slot.
struct Expired {
    any: [[f64; STAGES]; 2],
    /// The part of that in which it is one that was drawn again after a hold.
    redrawn: [[f64; STAGES]; 2],
    /// Each such counter's chance of being one.
    held: [[f64; STAGES]; 2],
}

impl Expired {
    /// Both counters of one station. Had both been held, it would have sent.
    fn both(&self, i: usize, j: usize) -> f64 {
        (self.any[0][i] * self.any[1][j] - self.redrawn[0][i] * self.redrawn[1][j])
            / (1.0 - self.held[0][i] * self.held[1][j])
    }
}

impl Stages {
    pub fn first() -> Stages {
        let only_first = normalised(|i, j| f64::from(i + j == 0));
        Stages {
            entered: only_first,
            waiting: only_first,
            held: [[0.0; STAGES]; 2],
        }
    }

    fn bystander_expired(&self, setting: &Setting, opening: Opening, slot: usize) -> Expired {
        let scale = match opening.history {
            History::Apart => 0.0,
            History::ApPair => 0.5,
            History::Sync(_) => 1.0,
        };
        let held = self.held.map(|link| link.map(|chance| scale * chance));
        let mut expired = Expired {
            any: held,
            redrawn: held,
            held,
        };
        for link in 0..2 {
            let boundaries = slot.saturating_sub(opening.leads[link].max(0) as usize);
            for (stage, &window) in setting.links[link].windows.iter().enumerate() {
                let held = held[link][stage];
                let redrawn = held * (1.0 - fresh_outlasts(window, boundaries));
                let running = match opening.history {
                    History::Apart => running_outlasts(window, boundaries),
                    _ => running_outlasts(window - 1, boundaries),
                };
                expired.redrawn[link][stage] = redrawn;
                expired.any[link][stage] = redrawn + (1.0 - held) * (1.0 - running);
            }
        }
        expired
    }

    fn sender_expired(
        setting: &Setting,
        opening: Opening,
        collided: [bool; 2],
        slot: usize,
    ) -> Expired {
        let any = [0, 1].map(|link| {
            let on = &setting.links[link];
            let lead = opening.leads[link] + i32::from(collided[link]) * on.timeout as i32;
            let boundaries = slot.saturating_sub(lead.max(0) as usize);
            on.windows
                .map(|window| 1.0 - fresh_outlasts(window, boundaries))
        });
        let never = [[0.0; STAGES]; 2];
        Expired {
            any,
            redrawn: never,
            held: never,
        }
    }

    fn after(&self, collided: [bool; 2]) -> PerStages {
        let weights = normalised(|i, j| f64::from([i > 0, j > 0] == collided) * self.entered[i][j]);
        match weights.as_flattened().iter().sum::<f64>() > 0.5 {
            true => weights,
            false => normalised(|i, j| f64::from([i, j] == collided.map(usize::from))),
        }
    }

    /// The race in `opening`, followed for `length` slots.
    pub fn race(&self, setting: &Setting, opening: Opening, length: usize) -> Race {
        let survival = |weights: &PerStages, expired: &dyn Fn(usize) -> Expired| -> Survival {
            let used: Vec<_> = pairs().filter(|&(i, j)| weights[i][j] > 0.0).collect();
            let outlasts = |slot| {
                let expired = expired(slot);
                let started = used
                    .iter()
                    .map(|&(i, j)| weights[i][j] * expired.both(i, j));
                (1.0 - started.sum::<f64>()).max(0.0)
            };
            (0..=length).map(outlasts).collect()
        };
        let bystander = survival(&self.waiting, &|slot| {
            self.bystander_expired(setting, opening, slot)
        });
        let (senders, sender) = match opening.history {
            History::Sync(collided) => (
                setting
                    .nstr_senders
                    .min(if collided == [true; 2] { 2 } else { 1 }),
                survival(&self.after(collided), &|slot| {
                    Stages::sender_expired(setting, opening, collided, slot)
                }),
            ),
            _ => (0, bystander.clone()),
        };
        let group = [
            (senders, &sender[..]),
            (setting.nstr_senders - senders, &bystander[..]),
        ];
        Race {
            opening,
            hazards: Hazards::new(&[(1.0, group)]),
            senders,
            reached: vec![0.0; length],
            sender,
            bystander,
        }
    }

    /// The stages that follow from `races`, and from the chances that a start collides on neither
    /// link, on link 0 only, on link 1 only and on both.
    pub fn next(&self, setting: &Setting, races: &[Race], outcomes: [f64; 4]) -> Stages {
        let entered = entered(outcomes);
        let used: Vec<_> = pairs().filter(|&(i, j)| entered[i][j] > RARE).collect();
        // Starts per opening of one station in each pair of stages, as a bystander and as a sender.
        let mut bystander_starts = [[0.0; STAGES]; STAGES];
        let mut sender_starts = [[0.0; STAGES]; STAGES];
        let mut sender_openings = [[0.0; STAGES]; STAGES];
        let mut held = [[0.0; STAGES]; 2];
        let mut interruptions = 0.0;
        for race in races {
            let slots = race
                .reached
                .iter()
                .take_while(|&&reached| reached > 0.0)
                .count();
            let bystanders = f64::from(setting.nstr_senders - race.senders);
            // How often the others let the opening last to a slot, and no further.
            let ends = |law: &Survival, slot: usize| {
                let lasts = |slot: usize| match race.reached.get(slot) {
                    Some(reached) if law[slot] > 0.0 => reached / law[slot],
                    _ => 0.0,
                };
                (lasts(slot) - lasts(slot + 1)).max(0.0)
            };
            for slot in 0..slots {
                let weight = bystanders * ends(&race.bystander, slot);
                let expired = self.bystander_expired(setting, race.opening, slot + 1);
                for &(i, j) in &used {
                    bystander_starts[i][j] += weight * expired.both(i, j);
                }
                if race.opening.history != History::Apart {
                    interruptions += weight;
                    for (sum, any) in held
                        .as_flattened_mut()
                        .iter_mut()
                        .zip(expired.any.as_flattened())
                    {
                        *sum += weight * any;
                    }
                }
                if let History::Sync(collided) = race.opening.history {
                    let weight = ends(&race.sender, slot);
                    let expired = Stages::sender_expired(setting, race.opening, collided, slot + 1);
                    for &(i, j) in used.iter().filter(|&&(i, j)| [i > 0, j > 0] == collided) {
                        sender_starts[i][j] += weight * expired.both(i, j);
                        sender_openings[i][j] += weight;
                    }
                }
            }
        }
        let waiting = normalised(|i, j| {
            let at_once = sender_starts[i][j] / f64::max(sender_openings[i][j], f64::MIN_POSITIVE);
            match bystander_starts[i][j] > 0.0 {
                true => entered[i][j] * (1.0 - at_once).max(RARE) / bystander_starts[i][j],
                false => 0.0,
            }
        });
        let held = held.map(|link| {
            link.map(|sum| (sum / f64::max(interruptions, f64::MIN_POSITIVE)).min(0.99))
        });
        Stages {
            entered,
            waiting,
            held,
        }
    }
}

/// The share of starts made from each pair of stages.
fn entered(outcomes: [f64; 4]) -> PerStages {
    let mut chain = Transitions::new(STAGES * STAGES);
    for (i, j) in pairs() {
        for (outcome, &chance) in outcomes.iter().enumerate() {
            let next = |stage: usize, link: usize| (outcome >> link & 1) * (stage + 1) % STAGES;
            chain.add(i * STAGES + j, next(i, 0) * STAGES + next(j, 1), chance);
        }
    }
    let law = chain.stationary_law();
    normalised(|i, j| law[i * STAGES + j])
}
