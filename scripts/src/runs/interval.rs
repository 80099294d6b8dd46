//! The confidence interval of a mean over replications.

use distrs::StudentsT;

/// The mean of independent `samples` and, if they are several, half the width of its 95% interval.
pub(crate) fn mean_and_ci95(samples: &[f64]) -> Option<(f64, Option<f64>)> {
    if samples.is_empty() {
        return None;
    }
    let count = samples.len() as f64;
    let mean = samples.iter().sum::<f64>() / count;
    let ci95 = (samples.len() > 1).then(|| {
        let squares: f64 = samples.iter().map(|sample| (sample - mean).powi(2)).sum();
        let half = StudentsT::ppf(0.975, count - 1.0) * (squares / (count - 1.0) / count).sqrt();
        // Equal samples leave a trace of rounding, which is no spread.
        if half < 1e-12 * mean.abs() { 0.0 } else { half }
    });
    Some((mean, ci95))
}
