//! The NSTR stations' backoff stages, estimated again from the races that they led to.

use super::opening::History;
use super::races::Race;
use super::stages::{PerStages, Stages, entered, law, not_both_held_inverse, per_stages};
use crate::predict::refined::setting::{PerStage, STAGES, Setting};
use crate::predict::refined::tally::share;

/// What follows from `races` and from the `outcomes` of starts.
pub(super) fn next(
    stages: &Stages,
    setting: &Setting,
    races: &[Race],
    outcomes: [f64; 4],
) -> Stages {
    let entered = entered(outcomes);
    let mirrored =
        |sums: PerStages| per_stages(|i, j| sums[i][j] + f64::from(setting.symmetric) * sums[j][i]);
    let bystander_starts = mirrored(bystander_starts(stages, races));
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
fn bystander_starts(stages: &Stages, races: &[Race]) -> PerStages {
    let mut starts = PerStages::default();
    for race in races {
        let mut sums = PerStages::default();
        for (slot, weight) in race.ends(&race.bystanders) {
            race.bystanders.expired[slot + 1].add_both(&mut sums, weight);
        }
        let held = stages.held(race.opening.history);
        starts = per_stages(|i, j| starts[i][j] + sums[i][j] * not_both_held_inverse(&held, i, j));
    }
    starts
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
