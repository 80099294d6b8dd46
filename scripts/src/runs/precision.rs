//! Decides how many replications a point needs for the precision that was asked for.

use crate::analysis::RunFigures;
use crate::analysis::pooled::{Delivery, Measured, Quantity, by_class, by_group};

/// Fewer runs than this often agree by chance, and would seem exact.
pub(super) const FEWEST_RUNS: u32 = 4;

/// Of the throughputs and the delays under load, the one whose 95% interval is widest for its size.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Noisiest {
    /// Its column, and for a group's flow its line.
    pub figure: String,
    /// The interval's half-width as a share of the figure; infinite after one run.
    pub spread: f64,
}

impl Noisiest {
    /// Among the figures of the point's usual table, which is by group if it names its groups.
    pub fn of(runs: &[RunFigures]) -> Option<Noisiest> {
        let network = runs.first()?.info.network.as_ref();
        let mut all = Vec::new();
        if network.is_some_and(|network| !network.stations.is_empty()) {
            for (line, delivery) in by_group(runs) {
                let throughput = delivery.get(Quantity::Throughput);
                let figures = throughput.map(|it| (Quantity::Throughput, it)).into_iter();
                all.extend(figures.chain(delays(&delivery)).map(|(quantity, figure)| {
                    Noisiest::new(format!("{} of {line}", quantity.key()), figure)
                }));
            }
        } else {
            for class in ["sld", "mld", "str", "emlsr"] {
                all.extend(
                    [true, false]
                        .into_iter()
                        .flat_map(|up| of_class(runs, class, up)),
                );
            }
        }
        all.into_iter().max_by(|a, b| a.spread.total_cmp(&b.spread))
    }

    fn new(figure: String, measured: &Measured) -> Noisiest {
        let spread = match measured.ci95 {
            None => f64::INFINITY,
            Some(0.0) => 0.0,
            Some(half_width) => half_width / measured.value,
        };
        Noisiest { figure, spread }
    }
}

fn of_class(runs: &[RunFigures], class: &str, uplink: bool) -> Vec<Noisiest> {
    let flow = format!("{class}_{}", if uplink { "ul" } else { "dl" });
    let delivery = by_class(runs, class, uplink).unwrap_or_default();
    // The figure per link is a fixed share of the one per station, and so just as precise.
    let throughput = delivery.get(Quantity::Throughput).map(|it| ("mbps", it));
    let delays = delays(&delivery).map(|(quantity, figure)| (quantity.key(), figure));
    let figures = throughput.into_iter().chain(delays);
    figures
        .map(|(key, figure)| Noisiest::new(format!("{flow}_{key}"), figure))
        .collect()
}

fn delays(delivery: &Delivery) -> impl Iterator<Item = (Quantity, &Measured)> {
    let figures = delivery
        .figures
        .iter()
        .map(|(quantity, it)| (*quantity, it));
    figures.filter(|(quantity, _)| quantity.is_delay() && delivery.has_load())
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
