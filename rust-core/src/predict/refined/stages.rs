//! The backoff stages in which NSTR stations are found, and how old their counters are.
//!
//! A station needs both counters to expire in one gap, so it stays in a pair of stages for a time
//! that grows with the product of their windows.

use super::races::{History, Race};
use super::setting::{PerStage, STAGES, Setting};
use super::tally::share;
use crate::predict::markov::Transitions;

/// A figure for each pair of backoff stages, link 0's first.
pub(super) type PerStages = [PerStage; STAGES];

pub(super) struct Stages {
    /// The share of starts that are made from each pair.
    entered: PerStages,
    /// The law of a station that did not take part in the last start.
    waiting: PerStages,
    /// The chance that a counter was being held when a synchronous start interrupted it.
    held: [PerStage; 2],
    /// The chance that a counter that was not has expired after 0, 1, 2, … boundaries.
    older: [Vec<PerStage>; 2],
}

fn per_stages(figure: impl Fn(usize, usize) -> f64) -> PerStages {
    std::array::from_fn(|i| std::array::from_fn(|j| figure(i, j)))
}

/// `weight` scaled to sum to 1; everything goes to `otherwise` if it is zero throughout.
fn law(weight: impl Fn(usize, usize) -> f64, otherwise: [usize; 2]) -> PerStages {
    let weights = per_stages(weight);
    match weights.as_flattened().iter().sum::<f64>() {
        total if total > 0.0 => weights.map(|row| row.map(|weight| weight / total)),
        _ => per_stages(|i, j| f64::from([i, j] == otherwise)),
    }
}

impl Stages {
    /// A first guess, from the chances that a start collides on neither link, on link 0 only, on
    /// link 1 only and on both.
    pub fn guess(setting: &Setting, outcomes: [f64; 4]) -> Stages {
        let entered = entered(outcomes);
        let [first, second] = setting.links.each_ref().map(|link| link.windows);
        Stages {
            entered,
            waiting: law(|i, j| entered[i][j] * (first[i] * second[j]) as f64, [0, 0]),
            held: [[0.0; STAGES]; 2],
            older: setting.links.each_ref().map(|link| link.running.clone()),
        }
    }

    /// The law of a station whose start has just `collided` on each link, or not.
    pub fn after(&self, collided: [bool; 2]) -> PerStages {
        let weight =
            |i: usize, j: usize| f64::from([i > 0, j > 0] == collided) * self.entered[i][j];
        law(weight, collided.map(usize::from))
    }

    /// The chance that a bystander's counter was drawn again when `history` began.
    pub fn held(&self, history: History) -> [PerStage; 2] {
        history
            .collided()
            .map_or_else(Default::default, |_| self.held)
    }

    /// The chance that a bystander's counter has expired after `passed` boundaries of `link`,
    /// unless it is one of those.
    pub fn unheld(
        &self,
        setting: &Setting,
        history: History,
        link: usize,
        passed: usize,
    ) -> PerStage {
        let (on, older) = (&setting.links[link], self.older[link][passed]);
        match history {
            History::Apart => on.running[passed],
            _ if history.collided().is_some() => older,
            // An aligned pair stops the counters on one link, and those on the other run on a while.
            History::Locked(_) => std::array::from_fn(|stage| {
                let only_this_held = self.held[link][stage] / (1.0 + self.held[link][stage]);
                let stopped =
                    older[stage] + only_this_held * (on.fresh[passed][stage] - older[stage]);
                (stopped + on.running[passed][stage]) / 2.0
            }),
        }
    }

    /// The bystanders' law, divided by the chance that not both counters were `held`.
    pub fn bystander_weights(&self, held: &[PerStage; 2]) -> PerStages {
        per_stages(|i, j| self.waiting[i][j] * not_both_held_inverse(held, i, j))
    }

    /// What follows from `races` and from the `outcomes` of starts.
    pub fn next(&self, setting: &Setting, races: &[Race], outcomes: [f64; 4]) -> Stages {
        let entered = entered(outcomes);
        let mirrored = |sums: PerStages| {
            per_stages(|i, j| sums[i][j] + f64::from(setting.symmetric) * sums[j][i])
        };
        let bystander_starts = mirrored(self.bystander_starts(races));
        let (sender_starts, sender_openings) = sender_starts(races);
        let (sender_starts, sender_openings) = (mirrored(sender_starts), mirrored(sender_openings));
        let stays = |i: usize, j: usize| {
            let at_once = share(sender_starts[i][j], sender_openings[i][j]);
            share((1.0 - at_once).max(1e-9), bystander_starts[i][j])
        };
        let (gaps, held) = interruptions(setting, races);
        Stages {
            entered,
            waiting: law(|i, j| entered[i][j] * stays(i, j), [0, 0]),
            held,
            older: [0, 1].map(|link| older(setting, link, &gaps)),
        }
    }

    /// Starts of a bystander in each pair of stages, per step of the chain.
    fn bystander_starts(&self, races: &[Race]) -> PerStages {
        let mut starts = PerStages::default();
        for race in races {
            let mut sums = PerStages::default();
            for (slot, weight) in race.ends(&race.bystanders) {
                race.bystanders.expired[slot + 1].add_both(&mut sums, weight);
            }
            let held = self.held(race.opening.history);
            starts =
                per_stages(|i, j| starts[i][j] + sums[i][j] * not_both_held_inverse(&held, i, j));
        }
        starts
    }
}

fn not_both_held_inverse(held: &[PerStage; 2], i: usize, j: usize) -> f64 {
    1.0 / (1.0 - held[0][i] * held[1][j])
}

/// Starts of a station straight after its last one, and its chances to make them.
fn sender_starts(races: &[Race]) -> (PerStages, PerStages) {
    let (mut starts, mut openings) = <(PerStages, PerStages)>::default();
    for race in races {
        let Some(collided) = race.opening.history.collided() else {
            continue;
        };
        let (mut sums, mut total) = (PerStages::default(), 0.0);
        for (slot, weight) in race.ends(&race.senders) {
            race.senders.expired[slot + 1].add_both(&mut sums, weight);
            total += weight;
        }
        let applies = |i, j| f64::from([i > 0, j > 0] == collided);
        starts = per_stages(|i, j| starts[i][j] + applies(i, j) * sums[i][j]);
        openings = per_stages(|i, j| openings[i][j] + applies(i, j) * total);
    }
    (starts, openings)
}

/// Of the locked gaps that others end: the law of the boundaries that they last, and the chance
/// that a bystander's counter is being held by then.
fn interruptions(setting: &Setting, races: &[Race]) -> (Vec<f64>, [PerStage; 2]) {
    let mut gaps = vec![0.0; setting.race_length + 1];
    let mut held = [[0.0; STAGES]; 2];
    for race in races
        .iter()
        .filter(|race| race.opening.history != History::Apart)
    {
        let lead = race.opening.leads[0].max(race.opening.leads[1]).max(0) as usize;
        for (slot, weight) in race.ends(&race.bystanders) {
            gaps[(slot + 1).saturating_sub(lead).max(1)] += weight;
            let expired = race.bystanders.expired[slot + 1].any;
            for (sum, chance) in held
                .as_flattened_mut()
                .iter_mut()
                .zip(expired.as_flattened())
            {
                *sum += weight * chance;
            }
        }
    }
    if setting.symmetric {
        held = [std::array::from_fn(|stage| (held[0][stage] + held[1][stage]) / 2.0); 2];
    }
    let total: f64 = gaps.iter().sum();
    let held = held.map(|link| link.map(|sum| share(sum, total).min(0.99)));
    (
        gaps.iter().map(|&count| share(count, total)).collect(),
        held,
    )
}

/// The chances that a counter has expired, if it was drawn one or more whole `gaps` ago and has not
/// expired in those. For wide windows that is the law of a running counter.
fn older(setting: &Setting, link: usize, gaps: &[f64]) -> Vec<PerStage> {
    let on = &setting.links[link];
    let oldest = (2 * on.windows[0]).min(gaps.len());
    // The mean number of gaps that end when a counter has each age, and then at most that age.
    let mut ends = vec![0.0; oldest];
    for age in 1..oldest {
        ends[age] = gaps[age]
            + (1..age)
                .map(|last| gaps[last] * ends[age - last])
                .sum::<f64>();
    }
    for age in 1..oldest {
        ends[age] += ends[age - 1];
    }
    let mut expired = on.running.clone();
    for (stage, &window) in on
        .windows
        .iter()
        .enumerate()
        .filter(|(_, window)| **window <= oldest)
    {
        // A counter can be k only if its age is below window − k.
        let total: f64 = ends[..window].iter().sum();
        let mut below = 0.0;
        for (chances, at_value) in expired[1..]
            .iter_mut()
            .zip(ends[..window].iter().rev())
            .filter(|_| total > 0.0)
        {
            below += at_value / total;
            chances[stage] = below;
        }
    }
    expired
}

/// The share of starts made from each pair of stages.
fn entered(outcomes: [f64; 4]) -> PerStages {
    let mut chain = Transitions::new(STAGES * STAGES);
    for pair in 0..STAGES * STAGES {
        for (outcome, &chance) in outcomes.iter().enumerate() {
            let next = |stage: usize, link: usize| ((outcome >> link) & 1) * (stage + 1) % STAGES;
            chain.add(
                pair,
                next(pair / STAGES, 0) * STAGES + next(pair % STAGES, 1),
                chance,
            );
        }
    }
    let law = chain.stationary_law();
    per_stages(|i, j| law[i * STAGES + j])
}
