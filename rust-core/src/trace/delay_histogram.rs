//! Packet delays in bounded memory.

/// Each doubling of the delay is split into `2^PRECISION_BITS` bins, so a bin is at most 0.8% wide.
const PRECISION_BITS: u32 = 7;
const BINS_PER_OCTAVE: usize = 1 << PRECISION_BITS;

#[derive(Clone, Copy, Default)]
struct Bin {
    packets: u64,
    total_ns: u128,
}

/// A histogram whose bins keep their sums, so that the mean stays exact.
#[derive(Default)]
pub(super) struct DelayHistogram {
    /// An octave is empty until it is first used; a flow seldom uses more than a few.
    octaves: Vec<Vec<Bin>>,
}

impl DelayHistogram {
    pub(super) fn add(&mut self, delay_ns: u64, packets: u32) {
        // Octave 0 holds the delays below 2^PRECISION_BITS, one to a bin.
        let octave = (u64::BITS - delay_ns.leading_zeros()).saturating_sub(PRECISION_BITS) as usize;
        let index = (delay_ns >> octave.saturating_sub(1)) as usize % BINS_PER_OCTAVE;
        if self.octaves.len() <= octave {
            self.octaves.resize_with(octave + 1, Vec::new);
        }
        let bins = &mut self.octaves[octave];
        if bins.is_empty() {
            bins.resize(BINS_PER_OCTAVE, Bin::default());
        }
        bins[index].packets += u64::from(packets);
        bins[index].total_ns += u128::from(delay_ns) * u128::from(packets);
    }

    /// The mean delay and the packets of each bin in use, shortest first.
    pub(super) fn bins(&self) -> impl Iterator<Item = (u64, u64)> {
        let used = self.octaves.iter().flatten().filter(|bin| bin.packets > 0);
        used.map(|bin| {
            let packets = u128::from(bin.packets);
            (((bin.total_ns + packets / 2) / packets) as u64, bin.packets)
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn every_rank_is_kept_within_a_bin_width(
            delays in prop::collection::vec((any::<u64>(), 0..64u32), 1..400)
        ) {
            let mut delays: Vec<u64> = delays.iter().map(|(bits, shift)| bits >> shift).collect();
            let mut histogram = DelayHistogram::default();
            delays.iter().for_each(|&delay_ns| histogram.add(delay_ns, 1));
            delays.sort_unstable();
            let kept: Vec<u64> = histogram
                .bins()
                .flat_map(|(delay_ns, packets)| vec![delay_ns; packets as usize])
                .collect();
            prop_assert_eq!(kept.len(), delays.len());
            for (kept_ns, true_ns) in kept.into_iter().zip(delays) {
                prop_assert!(kept_ns.abs_diff(true_ns) <= true_ns / 128);
            }
        }
    }
}
