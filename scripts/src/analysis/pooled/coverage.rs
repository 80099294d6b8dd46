//! How often the intervals hold the truth, on made-up runs whose truth is known.
//! `tests/reports/coverage.rs` does the same with simulated ones.

use std::ops::RangeInclusive;

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::{Measured, RunDelays, percentile};
use crate::analysis::DelayDistribution;

/// With these, a coverage of 95% is measured to within ±2.5 points, at 2.8 standard errors.
const TRIALS: u32 = 600;

fn coverage(truth: f64, mut trial: impl FnMut(&mut Pcg64) -> Measured) -> f64 {
    let mut random = Pcg64::seed_from_u64(1);
    let figures = (0..TRIALS).map(|_| trial(&mut random));
    let holds = figures.filter(|it| (it.value - truth).abs() <= it.ci95.unwrap());
    holds.count() as f64 / f64::from(TRIALS)
}

#[track_caller]
fn assert_within(range: RangeInclusive<f64>, coverage: f64) {
    assert!(range.contains(&coverage), "{coverage}");
}

/// About normal, with a mean of 0 and a variance of 1.
fn noise(random: &mut Pcg64) -> f64 {
    (0..12).map(|_| random.random::<f64>()).sum::<f64>() - 6.0
}

/// Two policies whose means are 50 and 100, and which a seed's traffic moves together.
fn policies(random: &mut Pcg64, runs: [usize; 2]) -> [Measured; 2] {
    let traffic: Vec<f64> = (0..runs[0].max(runs[1])).map(|_| noise(random)).collect();
    [(50.0, runs[0]), (100.0, runs[1])].map(|(mean, runs)| {
        let samples = traffic[..runs].iter();
        let samples = samples.map(|shared| mean * (1.0 + 0.05 * shared) + 0.5 * noise(random));
        Measured::mean((0..).zip(samples)).unwrap()
    })
}

#[test]
fn paired_intervals_hold_the_truth_as_often_as_they_say() {
    let difference = |random: &mut Pcg64, runs| {
        let [own, other] = policies(random, runs);
        own.minus(&other)
    };
    let ratio = |random: &mut Pcg64, runs| {
        let [own, other] = policies(random, runs);
        own.over(&other).unwrap()
    };
    for runs in [[4, 4], [12, 12]] {
        assert_within(0.925..=0.975, coverage(-50.0, |it| difference(it, runs)));
        assert_within(0.925..=0.975, coverage(0.5, |it| ratio(it, runs)));
    }
    // As under --precision. The fewer runs set the degrees of freedom, which is cautious.
    assert_within(0.925..=1.0, coverage(-50.0, |it| difference(it, [4, 12])));
    assert_within(0.925..=1.0, coverage(0.5, |it| ratio(it, [12, 4])));
}

#[test]
fn pairing_narrows_the_interval() {
    let [own, other] = policies(&mut Pcg64::seed_from_u64(1), [12, 12]);
    let apart = |it: &Measured| Measured::given(it.value, it.ci95);
    let independent = apart(&own).over(&apart(&other)).unwrap();
    assert!(own.over(&other).unwrap().ci95.unwrap() < 0.3 * independent.ci95.unwrap());
}

#[test]
fn a_p99s_interval_holds_the_truth_though_packets_are_slow_together() {
    // Bursts of 50 packets share an exponential delay with a mean of 1 ms.
    let run = |random: &mut Pcg64, seed| {
        let bursts = (0..400).map(|_| ((-1e6 * (1.0 - random.random::<f64>()).ln()) as u64, 50));
        RunDelays {
            seed,
            parts: vec![DelayDistribution::of(bursts)],
            ..RunDelays::default()
        }
    };
    let p99 = |random: &mut Pcg64| {
        percentile(&Vec::from_iter((0..4).map(|seed| run(random, seed))), 0.99).unwrap()
    };
    // Keeping the longer side errs towards too wide.
    assert_within(0.925..=0.995, coverage(100f64.ln(), p99));
}
