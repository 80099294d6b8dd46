//! Decides how many replications a point needs for the precision that was asked for.

use super::interval::mean_and_ci95;
use crate::analysis::RunFigures;

/// Fewer runs than this often agree by chance, and would seem exact.
pub(super) const FEWEST_RUNS: u32 = 4;

/// The throughput whose 95% interval is widest for its size.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Noisiest {
    pub column: String,
    /// The interval's half-width as a share of the mean; infinite after one run.
    pub spread: f64,
}

impl Noisiest {
    pub fn of(runs: &[RunFigures]) -> Option<Noisiest> {
        let rows: Vec<_> = runs
            .iter()
            .filter_map(|run| serde_json::to_value(run.throughput).ok())
            .collect();
        let spread = |column: &String| {
            let samples: Vec<f64> = rows.iter().filter_map(|row| row[column].as_f64()).collect();
            let (mean, ci95) = mean_and_ci95(&samples)?;
            let spread = match ci95 {
                None => f64::INFINITY,
                Some(0.0) => 0.0,
                Some(half_width) => half_width / mean,
            };
            Some(Noisiest {
                column: column.clone(),
                spread,
            })
        };
        let columns = rows.first()?.as_object()?.keys();
        columns
            .filter_map(spread)
            .max_by(|a, b| a.spread.total_cmp(&b.spread))
    }
}

/// How many runs a point should have next, when `done` runs gave `spread` and `wanted` is the aim.
///
/// It depends on the results alone, so that any number of jobs gives the same rows.
pub(super) fn next_count(done: u32, spread: f64, wanted: f64, cap: u32) -> u32 {
    if spread <= wanted || done >= cap {
        return done;
    }
    // An interval narrows with the square root of the count. Few runs judge it poorly, so at most double.
    let needed = (f64::from(done) * (spread / wanted).powi(2)).ceil() as u32;
    needed.clamp(done + 1, 2 * done).min(cap)
}

#[cfg(test)]
mod tests {
    use super::next_count;

    #[test]
    fn the_count_grows_towards_the_need_and_stops_at_the_cap() {
        assert_eq!(next_count(4, 0.01, 0.02, 50), 4);
        assert_eq!(next_count(8, 0.025, 0.02, 50), 13);
        assert_eq!(next_count(8, 0.5, 0.02, 50), 16);
        assert_eq!(next_count(1, f64::INFINITY, 0.02, 50), 2);
        assert_eq!(next_count(32, 0.5, 0.02, 50), 50);
        assert_eq!(next_count(50, 0.5, 0.02, 50), 50);
    }
}
