//! The mean and the percentiles of any set of histogram bins.

use super::{Delay, DelayDistribution};
use crate::trace::DelayBin;

/// The delay of the packets in `bins`; none if there are no packets.
pub(super) fn summarize<'a>(bins: impl Iterator<Item = &'a DelayBin> + Clone) -> Option<Delay> {
    // The distribution's counts saturate, and a mean needs the true ones.
    let sum = |part: fn(&DelayBin) -> f64| bins.clone().map(part).sum::<f64>();
    let total_ns = sum(|bin| bin.delay_ns as f64 * bin.packets as f64);
    let mean_ms = total_ns / sum(|bin| bin.packets as f64) / 1e6;
    let delays = DelayDistribution::of(bins.map(|bin| (bin.delay_ns, bin.packets)));
    Some(Delay {
        median_ms: delays.quantile_ms(0.5)?,
        p95_ms: delays.quantile_ms(0.95)?,
        p99_ms: delays.quantile_ms(0.99)?,
        mean_ms,
    })
}
