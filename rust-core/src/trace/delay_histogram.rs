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
    /// Adds delays that lie `step_ns` apart and end with `last_ns`, a bin at a time.
    pub(super) fn add_in_turn(&mut self, mut last_ns: u64, step_ns: u64, mut packets: u32) {
        while packets > 0 {
            let width_bits =
                (u64::BITS - last_ns.leading_zeros()).saturating_sub(PRECISION_BITS + 1);
            let into_bin_ns = last_ns & ((1 << width_bits) - 1);
            let steps = into_bin_ns.checked_div(step_ns).unwrap_or(u64::MAX);
            let steps = steps.min(u64::from(packets - 1));
            self.add(last_ns - steps * step_ns / 2, steps as u32 + 1);
            packets -= steps as u32 + 1;
            last_ns = last_ns.saturating_sub((steps + 1) * step_ns);
        }
    }

    fn add(&mut self, delay_ns: u64, packets: u32) {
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
        fn delays_in_turn_fall_where_they_would_one_by_one(
            first_ns in 0..50_000_000u64, half_step_ns in 0..200_000u64, packets in 1..300u32
        ) {
            let (mut together, mut singly) = (DelayHistogram::default(), DelayHistogram::default());
            let delay_ns = |packet| first_ns + u64::from(packet) * 2 * half_step_ns;
            together.add_in_turn(delay_ns(packets - 1), 2 * half_step_ns, packets);
            (0..packets).for_each(|packet| singly.add(delay_ns(packet), 1));
            prop_assert!(together.bins().eq(singly.bins()));
        }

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
