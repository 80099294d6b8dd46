//! The laws of backoff counters at the start of an idle gap, and the starts that they lead to.
//!
//! Stage i = 0 … 7 has Wᵢ values, and an eighth failure resets it. A station that collides with
//! chance p makes the share aᵢ ∝ pⁱ of its attempts there. The chance S(n) that a counter outlasts
//! n boundaries depends on its owner's part in the last spell:
//!
//! - winner: 1 − n/W₀;
//! - collider: ⟨1 − (n − d)/Wᵢ₊₁⟩ with weights aᵢ, after a response time-out of d slots;
//! - behind a gate that has just opened: R(n) = ⟨(Wᵢ − n)(Wᵢ − n + 1) / Wᵢ(Wᵢ + 1)⟩ with weights
//!   aᵢ(Wᵢ + 1);
//! - bystander: R(n + 1)/R(1).
//!
//! Nobody waits for EIFS, since a collision of equally strong PPDUs leaves no header to decode.

use super::setting::{Link, PerStage, STAGES};

/// A gap is followed until it has ended with all but this chance.
pub(super) const NEGLIGIBLE: f64 = 1e-3;

/// The chance that a device's counter outlasts 0, 1, 2, … boundaries.
pub(super) type Survival = Vec<f64>;

/// In what proportions a device spends its time in the stages, if its attempts collide with the
/// chance `collision`.
pub(super) fn time_in_stages(link: &Link, collision: f64) -> PerStage {
    std::array::from_fn(|stage| collision.powi(stage as i32) * (link.windows[stage] + 1) as f64)
}

/// The counter of a device that follows plain exponential backoff, by its part in the last PPDU.
pub(super) struct Counters {
    pub winner: Survival,
    pub collider: Survival,
    /// It did not expire at the boundary at which the last PPDU started.
    pub bystander: Survival,
    /// Nothing is known about it.
    pub running: Survival,
}

impl Counters {
    /// Of a device whose attempts collide with the chance `collision`.
    pub fn colliding(link: &Link, collision: f64) -> Counters {
        Counters::new(link, time_in_stages(link, collision))
    }

    /// Of a device that spends its time in the stages in these proportions.
    pub fn new(link: &Link, time_in_stage: PerStage) -> Counters {
        let attempts: PerStage =
            std::array::from_fn(|stage| time_in_stage[stage] / (link.windows[stage] + 1) as f64);
        let mixture = |weights: PerStage, expired: &[PerStage]| -> Survival {
            let total: f64 = weights.iter().sum();
            let outlasts = |expired: &PerStage| {
                let parts = weights
                    .iter()
                    .zip(expired)
                    .map(|(weight, expired)| weight * (1.0 - expired));
                parts.sum::<f64>() / total
            };
            expired.iter().map(outlasts).collect()
        };
        let running = mixture(time_in_stage, &link.running);
        let retries: PerStage =
            std::array::from_fn(|stage| attempts[(stage + STAGES - 1) % STAGES]);
        let retry = mixture(retries, &link.fresh);
        Counters {
            winner: link.fresh.iter().map(|expired| 1.0 - expired[0]).collect(),
            collider: (0..retry.len())
                .map(|n| retry[n.saturating_sub(link.missed())])
                .collect(),
            bystander: running[1..]
                .iter()
                .map(|chance| chance / running[1])
                .collect(),
            running,
        }
    }

    /// The last sender's counter, if its PPDU collided with the chance `clash`.
    pub fn sender(&self, clash: f64) -> Survival {
        let laws = self.winner.iter().zip(&self.collider);
        laws.map(|(won, lost)| won + clash * (lost - won)).collect()
    }
}

/// The chance that a counter expires at each boundary that it reaches.
pub(super) struct Expiries(Vec<f64>);

impl Expiries {
    pub fn new(law: &[f64]) -> Expiries {
        let reached = law.windows(2).take_while(|pair| pair[0] > NEGLIGIBLE);
        Expiries(reached.map(|pair| 1.0 - pair[1] / pair[0]).collect())
    }

    /// The last chance stands for all later ones.
    pub fn at(&self, boundary: usize) -> f64 {
        self.0[boundary.min(self.0.len() - 1)]
    }
}

/// What a group of devices does at one boundary, given that none has started earlier in the gap.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hazard {
    /// The chance that nobody starts.
    pub none: f64,
    /// The chance that exactly one does.
    pub one: f64,
    /// The mean number that do.
    pub attempts: f64,
}

impl Hazard {
    pub const QUIET: Hazard = Hazard {
        none: 1.0,
        one: 0.0,
        attempts: 0.0,
    };

    /// Of `count` devices that each start with `chance`. A fraction is a device that may be there.
    pub fn of(count: f64, chance: f64) -> Hazard {
        let whole = count as i32;
        let (part, rest) = ((count - f64::from(whole)) * chance, 1.0 - chance);
        let others = rest.powi((whole - 1).max(0));
        let none = if whole > 0 { others * rest } else { 1.0 };
        Hazard {
            none: none * (1.0 - part),
            one: f64::from(whole) * chance * others * (1.0 - part) + none * part,
            attempts: count * chance,
        }
    }

    /// Of this group and `other` together.
    pub fn with(self, other: Hazard) -> Hazard {
        Hazard {
            none: self.none * other.none,
            one: self.one * other.none + self.none * other.one,
            attempts: self.attempts + other.attempts,
        }
    }

    /// The chance that two or more start.
    pub fn several(&self) -> f64 {
        (1.0 - self.none - self.one).max(0.0)
    }
}

/// Devices with independent counters: how many have each law.
pub(super) type Group<'a> = [(u32, &'a [f64]); 2];

/// A group's [`Hazard`] at each boundary of a gap.
pub(super) struct Hazards(Vec<Hazard>);

impl Hazards {
    /// Those of a mixture of groups, each with its weight.
    pub fn new(mixture: &[(f64, Group)]) -> Hazards {
        let laws = mixture.iter().flat_map(|(_, group)| group);
        let length = laws.map(|(_, law)| law.len()).min().unwrap_or(0);
        let mut hazards = Vec::new();
        let mut reached = 1.0;
        for boundary in 0..length - 1 {
            let (mut none, mut one, mut attempts) = (0.0, 0.0, 0.0);
            for (weight, group) in mixture.iter().filter(|(weight, _)| *weight > 0.0) {
                let joint = at_boundary(group, boundary);
                none += weight * joint.none;
                one += weight * joint.one;
                attempts += weight * joint.attempts;
            }
            hazards.push(Hazard {
                none: none / reached,
                one: one / reached,
                attempts: attempts / reached,
            });
            reached = none;
            if reached < NEGLIGIBLE || mixture.iter().all(|(_, group)| is_empty(group)) {
                break;
            }
        }
        Hazards(hazards)
    }

    /// The last hazard stands for all later ones.
    pub fn at(&self, boundary: usize) -> Hazard {
        self.0[boundary.min(self.0.len() - 1)]
    }
}

fn is_empty(group: &Group) -> bool {
    group.iter().all(|(count, _)| *count == 0)
}

/// As a [`Hazard`], but jointly with the group's silence until `boundary`.
fn at_boundary(group: &Group, boundary: usize) -> Hazard {
    let (mut before, mut joint) = (1.0, Hazard::QUIET);
    for &(count, law) in group.iter().filter(|(count, _)| *count > 0) {
        let (reaches, outlasts) = (law[boundary], law[boundary + 1]);
        let expiries = f64::from(count) * (reaches - outlasts);
        let others = count as i32 - 1;
        let (others_reach, others_outlast) = (reaches.powi(others), outlasts.powi(others));
        joint = Hazard {
            none: joint.none * others_outlast * outlasts,
            one: others_outlast * (joint.one * outlasts + joint.none * expiries),
            attempts: others_reach * (joint.attempts * reaches + before * expiries),
        };
        before *= others_reach * reaches;
    }
    joint
}
