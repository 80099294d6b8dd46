//! The mean and the percentiles of any set of histogram bins.

use super::Delay;
use crate::trace::DelayBin;

/// The delay of the packets in `bins`, which come shortest first; none if there are no packets.
pub(super) fn summarize<'a>(bins: impl Iterator<Item = &'a DelayBin> + Clone) -> Option<Delay> {
    let packets: u128 = bins.clone().map(|bin| u128::from(bin.packets)).sum();
    let total_ns = (bins.clone()).map(|bin| bin.delay_ns as f64 * bin.packets as f64);
    // By nearest rank: the shortest delay that at least `percent` of the packets do not exceed.
    let percentile_ms = |percent: u128| {
        let mut reached = 0;
        let bin = bins.clone().find(|bin| {
            reached += u128::from(bin.packets);
            reached > 0 && reached * 100 >= packets * percent
        })?;
        Some(bin.delay_ns as f64 / 1e6)
    };
    Some(Delay {
        median_ms: percentile_ms(50)?,
        p95_ms: percentile_ms(95)?,
        p99_ms: percentile_ms(99)?,
        mean_ms: total_ns.sum::<f64>() / packets as f64 / 1e6,
    })
}
