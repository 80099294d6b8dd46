//! The backoff stages in which NSTR stations are found, and how old their counters are.
//!
//! A station needs both counters to expire in one gap, so it stays in a pair of stages for a time
//! that grows with the product of their windows.
//!
//! In stages (i, j) it has started within n slots with chance Fᵢ(n)·Fⱼ(n), where F = 1 − S. The
//! outcomes of its starts drive a chain over (i, j) with stationary law qᵢⱼ, and at the rate of
//! starts rᵢⱼ it is found there with weight qᵢⱼ/rᵢⱼ.

use super::opening::History;
use crate::predict::markov::Transitions;
use crate::predict::refined::setting::{PerStage, STAGES, Setting};

/// A figure for each pair of backoff stages, link 0's first.
pub(super) type PerStages = [PerStage; STAGES];

pub(super) struct Stages {
    /// The share of starts that are made from each pair.
    pub entered: PerStages,
    /// The law of a station that did not take part in the last start.
    pub waiting: PerStages,
    /// The chance that a counter was being held when a synchronous start interrupted it.
    pub held: [PerStage; 2],
    /// The chance that a counter that was not has expired after 0, 1, 2, … boundaries.
    pub older: [Vec<PerStage>; 2],
}

pub(super) fn per_stages(figure: impl Fn(usize, usize) -> f64) -> PerStages {
    std::array::from_fn(|i| std::array::from_fn(|j| figure(i, j)))
}

/// `weight` scaled to sum to 1; everything goes to `otherwise` if it is zero throughout.
pub(super) fn law(weight: impl Fn(usize, usize) -> f64, otherwise: [usize; 2]) -> PerStages {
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
}

pub(super) fn not_both_held_inverse(held: &[PerStage; 2], i: usize, j: usize) -> f64 {
    1.0 / (1.0 - held[0][i] * held[1][j])
}

/// The share of starts made from each pair of stages.
pub(super) fn entered(outcomes: [f64; 4]) -> PerStages {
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
