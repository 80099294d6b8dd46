//! A figure with its 95% interval, and its comparison with another by paired seeds.

use std::collections::BTreeMap;

use distrs::StudentsT;

use super::Doubts;

/// A figure over some runs.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Measured {
    pub value: f64,
    /// Half the width of its interval. One run gives none.
    pub ci95: Option<f64>,
    /// The ends of an interval that is lopsided, of which `ci95` is the longer side.
    pub ends: Option<[f64; 2]>,
    pub doubts: Doubts,
    /// Each run's seed, and how far it pulls the value. The squares sum to the value's variance.
    pulls: Vec<(u64, f64)>,
    /// The narrowest interval that a comparison with it can have.
    blur: f64,
}

/// How many standard errors a 95% interval reaches when `runs`, at least two, estimate them.
fn student_t(runs: usize) -> f64 {
    StudentsT::ppf(0.975, runs as f64 - 1.0)
}

fn length(pulls: impl IntoIterator<Item = f64>) -> f64 {
    pulls
        .into_iter()
        .map(|pull| pull * pull)
        .sum::<f64>()
        .sqrt()
}

/// Equal runs leave a trace of rounding, which is no spread.
fn without_rounding(ci95: f64, size: f64) -> f64 {
    if ci95 < 1e-12 * size.abs() { 0.0 } else { ci95 }
}

impl Measured {
    /// A figure whose runs are not known, such as a prediction.
    pub fn given(value: f64, ci95: Option<f64>) -> Measured {
        Measured {
            value,
            ci95,
            ..Measured::default()
        }
    }

    pub(super) fn of_pulls(value: f64, pulls: Vec<(u64, f64)>) -> Measured {
        if pulls.len() < 2 {
            return Measured::given(value, None);
        }
        let ci95 = student_t(pulls.len()) * length(pulls.iter().map(|run| run.1));
        Measured {
            pulls,
            ..Measured::given(value, Some(without_rounding(ci95, value)))
        }
    }

    /// A mean of counts, in which one more is worth `step`. Paired runs often agree to the last one,
    /// yet what none of n runs shows may still happen in 3 of n (the rule of three).
    pub(super) fn in_steps_of(self, step: f64) -> Measured {
        let blur = step * (3.0 / self.pulls.len() as f64).min(1.0);
        Measured { blur, ..self }
    }

    /// Another figure, which each run pulls the way that it pulls this one.
    pub(super) fn carried_to(self, value: f64, ci95: f64) -> Measured {
        let mut carried = Measured::given(value, Some(ci95));
        if let Some(own) = self.ci95.filter(|&own| own > 1e-12) {
            let pulls = self.pulls.into_iter();
            carried.pulls = pulls
                .map(|(seed, pull)| (seed, pull * ci95 / own))
                .collect();
        }
        carried
    }

    /// The mean of each seed's sample, with Student's interval; none without samples.
    pub fn mean(samples: impl IntoIterator<Item = (u64, f64)>) -> Option<Measured> {
        let samples = samples.into_iter();
        Measured::quotient(samples.map(|(seed, sample)| (seed, sample, 1.0)))
    }

    /// The sum of each seed's part over the sum of its whole, so that every packet weighs alike.
    /// The interval is the jackknife's, which leaves out one run at a time.
    pub fn quotient(runs: impl IntoIterator<Item = (u64, f64, f64)>) -> Option<Measured> {
        let runs: Vec<_> = runs.into_iter().filter(|run| run.2 > 0.0).collect();
        let parts: f64 = runs.iter().map(|run| run.1).sum();
        let wholes: f64 = runs.iter().map(|run| run.2).sum();
        let (value, count) = (parts / wholes, runs.len() as f64);
        let shift = |&(_, part, whole): &(u64, f64, f64)| (part - value * whole) / (wholes - whole);
        let mean_shift = runs.iter().map(shift).sum::<f64>() / count;
        let scale = ((count - 1.0) / count).sqrt();
        let pulls = (runs.iter()).map(|run| (run.0, scale * (shift(run) - mean_shift)));
        (!runs.is_empty()).then(|| Measured::of_pulls(value, pulls.collect()))
    }

    /// Whether zero is a plausible value, so that nothing should be divided by this.
    fn may_be_zero(&self) -> bool {
        self.value.abs() <= self.ci95.unwrap_or(0.0)
    }

    /// This less `other`.
    pub fn minus(&self, other: &Measured) -> Measured {
        let ci95 = self.reaches_with(other).map(|reaches| {
            let ci95 = length(reaches.iter().map(|[own, other]| own - other));
            without_rounding(ci95, self.value).max(self.blur.max(other.blur))
        });
        Measured {
            doubts: self.doubts.or(other.doubts),
            ..Measured::given(self.value - other.value, ci95)
        }
    }

    /// This over `whole`, unless that may be zero. The interval is the longer side of Fieller's.
    pub fn over(&self, whole: &Measured) -> Option<Measured> {
        if whole.may_be_zero() {
            return None;
        }
        let ratio = self.value / whole.value;
        let Some(reaches) = self.reaches_with(whole) else {
            return Some(Measured::given(ratio, None));
        };
        let (mut excess, mut mixed, mut room) = (0.0, 0.0, whole.value.powi(2));
        for [own, other] in reaches {
            excess += (own - ratio * other).powi(2);
            mixed += (own - ratio * other) * other;
            room -= other * other;
        }
        let ci95 = (mixed.abs() + (mixed * mixed + room * excess).sqrt()) / room;
        let blur = self.blur.max(ratio.abs() * whole.blur) / whole.value.abs();
        let ci95 = without_rounding(ci95, ratio).max(blur);
        (room > 0.0).then(|| Measured::given(ratio, Some(ci95)))
    }

    /// For each seed, how far it widens this interval and the `other`. What a seed does to both
    /// cancels in a comparison. Figures whose runs are not known count as independent.
    fn reaches_with(&self, other: &Measured) -> Option<Vec<[f64; 2]>> {
        let (own_ci95, other_ci95) = self.ci95.zip(other.ci95)?;
        let fewest = self.pulls.len().min(other.pulls.len());
        if fewest == 0 {
            return Some(vec![[own_ci95, 0.0], [0.0, other_ci95]]);
        }
        let t = student_t(fewest);
        let mut by_seed = BTreeMap::<u64, [f64; 2]>::new();
        for (side, figure) in [self, other].into_iter().enumerate() {
            for &(seed, pull) in &figure.pulls {
                by_seed.entry(seed).or_default()[side] = t * pull;
            }
        }
        Some(by_seed.into_values().collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn mean(first_seed: u64, samples: &[f64]) -> Measured {
        Measured::mean((first_seed..).zip(samples.iter().copied())).unwrap()
    }

    #[test]
    fn a_difference_is_the_paired_t_interval() {
        let difference = mean(1, &[109.0, 211.0]).minus(&mean(1, &[100.0, 200.0]));
        assert_eq!(difference.value, 10.0);
        assert!((difference.ci95.unwrap() - 12.7062).abs() < 1e-4);
    }

    #[test]
    fn other_seeds_are_not_paired() {
        let difference = mean(1, &[7.0, 13.0]).minus(&mean(3, &[6.0, 14.0]));
        assert!((difference.ci95.unwrap() - 5.0 * 12.7062).abs() < 1e-3);
        let given = Measured::given(9.0, Some(3.0)).minus(&Measured::given(1.0, Some(4.0)));
        assert_eq!(given, Measured::given(8.0, Some(5.0)));
    }

    #[test]
    fn a_ratio_that_every_seed_agrees_on_is_exact() {
        let ratio = mean(1, &[50.0, 55.0, 60.0]).over(&mean(1, &[100.0, 110.0, 120.0]));
        assert_eq!(ratio, Some(Measured::given(0.5, Some(0.0))));
    }

    #[test]
    fn counts_that_agree_in_every_run_may_still_differ_in_others() {
        let counts = mean(1, &[98.0, 102.0].repeat(3)).in_steps_of(1.0);
        assert_eq!(counts.minus(&counts), Measured::given(0.0, Some(0.5)));
        assert_eq!(counts.over(&counts).unwrap().ci95, Some(0.005));
        let doubled = mean(1, &[196.0, 204.0].repeat(3)).in_steps_of(1.0);
        assert_eq!(doubled.over(&counts).unwrap().ci95, Some(0.01));
    }

    #[test]
    fn nothing_is_divided_by_what_may_be_zero() {
        assert_eq!(mean(1, &[1.0, 1.0]).over(&mean(1, &[1.0, 9.0])), None);
        assert_eq!(mean(1, &[1.0]).over(&mean(1, &[0.0])), None);
    }

    #[test]
    fn a_quotient_weighs_runs_by_their_size_and_leaves_out_empty_ones() {
        let pooled = Measured::quotient([(1, 9.0, 9.0), (2, 11.0, 1.0), (3, 0.0, 0.0)]).unwrap();
        assert_eq!((pooled.value, pooled.pulls.len()), (2.0, 2));
        let lone = Measured::quotient([(1, 4.0, 2.0), (2, 0.0, 0.0)]);
        assert_eq!(lone, Some(Measured::given(2.0, None)));
    }
}
