//! The AP's backoff stage on one link, which depends on what its queue lets it do.
//!
//! A link that waits for a visit has just had a success, or has only tried the few times that its
//! gate was open. One with a backlog stays so for as long as it is stuck in a wide window.

use super::queue::Queue;
use super::setting::{Link, PerStage, STAGES};
use super::state::PerBacklogs;
use super::tally::{Tally, share};
use crate::predict::markov::Transitions;

/// Keeps every state reachable, also where some backlogs never occur.
const TRACE: f64 = 1e-13;

const PASSES: usize = 3;

fn normalised(weights: PerStage) -> PerStage {
    let total: f64 = weights.iter().sum();
    weights.map(|weight| weight / total)
}

/// In what proportions it spends its time in the stages under each value of the backlogs, from the
/// `last` estimate of that.
///
/// The chain's own attempts on `link` are shared out among the stages by their attempt rates. What
/// the other link does changes the backlogs, but not the stage.
pub(super) fn next(
    on: &Link,
    link: usize,
    tally: &Tally,
    queue: &Queue,
    mut last: PerBacklogs<PerStage>,
) -> PerBacklogs<PerStage> {
    let rates = on.windows.map(|window| 1.0 / (window + 1) as f64);
    for _ in 0..PASSES {
        let mut chain = Transitions::new(4 * STAGES);
        for (before, law) in last.iter().enumerate() {
            let unchanged: PerBacklogs<f64> =
                std::array::from_fn(|after| f64::from(after == before));
            let after_visit = queue.after_visit(unchanged);
            let [own, other] = [link, 1 - link].map(|link| {
                let (counts, after_frame) = (
                    tally.links[link].ap[before],
                    queue.after_frame(link, unchanged),
                );
                let flow = |after: usize| {
                    counts.frames * after_frame[after]
                        + counts.visits * after_visit[after]
                        + counts.aligned * unchanged[after]
                };
                [0, 1, 2, 3].map(flow)
            });
            let law = normalised(*law);
            let mean_rate: f64 = law.iter().zip(rates).map(|(time, rate)| time * rate).sum();
            for (stage, rate) in rates.into_iter().enumerate() {
                let (from, pace) = (before * STAGES + stage, share(rate, mean_rate));
                let collisions = pace * tally.links[link].ap[before].collisions;
                chain.add(from, before * STAGES + (stage + 1) % STAGES, collisions);
                for after in 0..4 {
                    chain.add(from, after * STAGES, pace * own[after] + TRACE);
                    chain.add(from, after * STAGES + stage, other[after]);
                }
            }
        }
        let law = chain.stationary_law();
        last = std::array::from_fn(|backlogs| {
            std::array::from_fn(|stage| law[backlogs * STAGES + stage])
        });
    }
    last
}
