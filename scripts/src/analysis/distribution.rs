//! The delays of any set of packets or frames, as a histogram that can be pooled with others.

use std::sync::Arc;

/// How many packets had each delay. A delay is the mean of a bin that is at most 0.8% wide.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct DelayDistribution {
    /// Each delay in nanoseconds, shortest first, with the packets that did not take longer.
    cumulative: Arc<[(u64, u64)]>,
}

impl DelayDistribution {
    /// From delays in nanoseconds, each with its packets, in any order.
    pub fn of(bins: impl IntoIterator<Item = (u64, u64)>) -> DelayDistribution {
        let mut bins: Vec<_> = bins.into_iter().filter(|bin| bin.1 > 0).collect();
        bins.sort_by_key(|bin| bin.0);
        let mut reached = 0u64;
        let cumulative = bins.chunk_by(|one, next| one.0 == next.0).map(|equal| {
            reached = (equal.iter()).fold(reached, |sum, bin| sum.saturating_add(bin.1));
            (equal[0].0, reached)
        });
        DelayDistribution {
            cumulative: cumulative.collect(),
        }
    }

    /// The packets of all `parts` together.
    pub fn pooled<'a>(parts: impl IntoIterator<Item = &'a DelayDistribution>) -> DelayDistribution {
        DelayDistribution::of(parts.into_iter().flat_map(DelayDistribution::bins))
    }

    /// Each delay in nanoseconds with its packets, shortest first.
    pub fn bins(&self) -> impl Iterator<Item = (u64, u64)> {
        (self.cumulative.iter()).scan(0, |before, &(delay_ns, reached)| {
            Some((delay_ns, reached - std::mem::replace(before, reached)))
        })
    }

    pub fn packets(&self) -> u64 {
        self.cumulative.last().map_or(0, |last| last.1)
    }

    /// How many packets took no longer than `delay_ns`.
    pub fn packets_within(&self, delay_ns: u64) -> u64 {
        let bins = self.cumulative.partition_point(|bin| bin.0 <= delay_ns);
        self.cumulative[..bins].last().map_or(0, |last| last.1)
    }

    pub fn longest_ns(&self) -> Option<u64> {
        self.cumulative.last().map(|last| last.0)
    }

    /// The sum of all the packets' delays.
    pub fn total_ms(&self) -> f64 {
        let totals = self.bins();
        totals
            .map(|(delay_ns, packets)| delay_ns as f64 * packets as f64)
            .sum::<f64>()
            / 1e6
    }

    /// The steps of the CDF: each delay in milliseconds, with the share that did not take longer.
    pub fn cdf(&self) -> impl Iterator<Item = (f64, f64)> {
        let packets = self.packets() as f64;
        (self.cumulative.iter())
            .map(move |&(delay_ns, reached)| (delay_ns as f64 / 1e6, reached as f64 / packets))
    }

    /// The shortest delay that at least `share` of the packets do not exceed; none without packets.
    pub fn quantile_ms(&self, share: f64) -> Option<f64> {
        let packets = self.packets() as f64;
        let place = (self.cumulative).partition_point(|bin| (bin.1 as f64 / packets) < share);
        let bin = self.cumulative.get(place).or(self.cumulative.last())?;
        Some(bin.0 as f64 / 1e6)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pooling_weighs_each_packet_alike() {
        let busy = DelayDistribution::of([(2_000_000, 8), (1_000_000, 90)]);
        let quiet = DelayDistribution::of([(2_000_000, 1), (9_000_000, 1), (5_000_000, 0)]);
        let both = DelayDistribution::pooled([&busy, &quiet]);
        let steps = [(1.0, 0.9), (2.0, 0.99), (9.0, 1.0)];
        assert_eq!(Vec::from_iter(both.cdf()), steps);
        assert_eq!(both.quantile_ms(0.99), Some(2.0));
        assert_eq!(both.quantile_ms(0.991), Some(9.0));
        assert_eq!(DelayDistribution::default().quantile_ms(0.5), None);
    }
}
