//! The delays of any set of packets or frames, as a histogram that can be pooled with others.

use std::sync::Arc;

/// How many packets had each delay. A delay is the mean of a bin that is at most 0.8% wide.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct DelayDistribution {
    /// Each delay in nanoseconds, shortest first, with the packets that did not take longer.
    cumulative: Vec<(u64, u64)>,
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

/// The same in a quarter of the memory, as each of a sweep's thousands of runs keeps it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct PackedDelays {
    /// For each bin, the step from the delay before and its packets, as LEB128.
    bytes: Arc<[u8]>,
}

impl PackedDelays {
    /// From delays in nanoseconds, each with its packets. In rising order they take least room.
    pub fn of(bins: impl IntoIterator<Item = (u64, u64)>) -> PackedDelays {
        let (mut bytes, mut before_ns) = (Vec::new(), 0);
        for (delay_ns, packets) in bins {
            for number in [delay_ns.wrapping_sub(before_ns), packets] {
                leb128::write::unsigned(&mut bytes, number).expect("writing to memory cannot fail");
            }
            before_ns = delay_ns;
        }
        PackedDelays {
            bytes: bytes.into(),
        }
    }

    /// Each delay in nanoseconds with its packets.
    pub fn bins(&self) -> impl Iterator<Item = (u64, u64)> {
        let (mut rest, mut delay_ns) = (&self.bytes[..], 0u64);
        std::iter::from_fn(move || {
            delay_ns = delay_ns.wrapping_add(leb128::read::unsigned(&mut rest).ok()?);
            Some((delay_ns, leb128::read::unsigned(&mut rest).ok()?))
        })
    }

    pub fn unpacked(&self) -> DelayDistribution {
        DelayDistribution::of(self.bins())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn packing_loses_nothing() {
        let bins = [(0, 1), (128, u64::MAX), (u64::MAX, 0), (7, 300)];
        assert!(PackedDelays::of(bins).bins().eq(bins));
    }

    #[test]
    fn pooling_weighs_each_packet_alike() {
        let busy = PackedDelays::of([(2_000_000, 8), (1_000_000, 90)]);
        let quiet = PackedDelays::of([(2_000_000, 1), (9_000_000, 1), (5_000_000, 0)]);
        let both = DelayDistribution::of(busy.bins().chain(quiet.bins()));
        let steps = [(1.0, 0.9), (2.0, 0.99), (9.0, 1.0)];
        assert_eq!(Vec::from_iter(both.cdf()), steps);
        assert_eq!(both.quantile_ms(0.99), Some(2.0));
        assert_eq!(both.quantile_ms(0.991), Some(9.0));
        assert_eq!(DelayDistribution::default().quantile_ms(0.5), None);
    }
}
