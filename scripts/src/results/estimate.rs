//! The mean of replications, and how far it can be trusted.

use crate::analysis::pooled::Measured;

/// An interval is marked as wide when it reaches further than this share of its mean.
pub(crate) const WIDE_INTERVAL: f64 = 0.2;

/// A mean with its 95% confidence interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    /// The mean of the samples.
    pub mean: f64,
    /// Half the width of the Student t interval. One sample gives none.
    pub ci95: Option<f64>,
}

impl Estimate {
    /// The estimate from independent `samples`, if there are any.
    pub fn of(samples: &[f64]) -> Option<Estimate> {
        Measured::mean((0..).zip(samples.iter().copied()))
            .map(|mean| Estimate::from_measured(&mean))
    }

    pub(crate) fn from_measured(measured: &Measured) -> Estimate {
        Estimate {
            mean: measured.value,
            ci95: measured.ci95,
        }
    }

    /// A value that comes without an interval, such as a prediction.
    pub(crate) fn bare(mean: f64) -> Estimate {
        Estimate { mean, ci95: None }
    }

    /// Whether the interval is too wide for the mean to be quoted alone.
    pub(crate) fn is_wide(self) -> bool {
        self.ci95
            .is_some_and(|ci95| ci95 > WIDE_INTERVAL * self.mean.abs())
    }

    /// Whether zero is a plausible value, so that nothing should be divided by this.
    pub(crate) fn may_be_zero(self) -> bool {
        self.mean.abs() <= self.ci95.unwrap_or(0.0)
    }

    /// How far `value` lies above this mean, in percent of it.
    pub(crate) fn error_pct(self, value: f64) -> Option<f64> {
        (!self.may_be_zero()).then(|| 100.0 * (value - self.mean) / self.mean)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_interval(mean: f64, ci95: f64) -> Estimate {
        let ci95 = Some(ci95);
        Estimate { mean, ci95 }
    }

    #[test]
    fn intervals_use_the_tabulated_t_values() {
        // Both samples have a standard error of exactly 1.
        let two = Estimate::of(&[9.0, 11.0]).unwrap();
        assert!((two.ci95.unwrap() - 12.7062).abs() < 1e-4);
        let five = Estimate::of(&[7.0, 9.0, 10.0, 11.0, 13.0]).unwrap();
        assert_eq!(five.mean, 10.0);
        assert!((five.ci95.unwrap() - 2.7764).abs() < 1e-4);
    }

    #[test]
    fn one_sample_has_no_interval_and_none_has_no_mean() {
        assert_eq!(Estimate::of(&[3.0]), Some(Estimate::bare(3.0)));
        assert_eq!(Estimate::of(&[]), None);
    }

    #[test]
    fn equal_samples_have_an_interval_of_exactly_zero() {
        assert_eq!(Estimate::of(&[0.1; 3]).unwrap().ci95, Some(0.0));
    }

    #[test]
    fn nothing_is_divided_by_what_may_be_zero() {
        assert_eq!(with_interval(8.0, 1.0).error_pct(6.0), Some(-25.0));
        assert_eq!(with_interval(8.0, 9.0).error_pct(6.0), None);
        assert_eq!(Estimate::bare(0.0).error_pct(6.0), None);
    }
}
