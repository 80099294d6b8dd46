//! Packet delays in bounded memory.

use std::collections::BTreeMap;

/// Each doubling of the delay is split into `2^PRECISION_BITS` bins, so a bin is at most 0.8% wide.
const PRECISION_BITS: u32 = 7;
const BINS_PER_OCTAVE: usize = 1 << PRECISION_BITS;

#[derive(Clone, Copy, Default)]
struct Bin {
    packets: u64,
    /// The sum of their delays, modulo 2^64.
    total_ns: u64,
}

type Octave = [Bin; BINS_PER_OCTAVE];

/// A histogram whose bins keep their sums, so that the mean stays exact.
#[derive(Default)]
pub(super) struct DelayHistogram {
    /// An octave is missing until it is first used; a flow seldom uses more than a few.
    octaves: Vec<Option<Box<Octave>>>,
    /// How often a bin's sum has passed 2^64, by octave and bin. Apart, so that bins stay small.
    wraps: BTreeMap<(usize, usize), u64>,
}

impl DelayHistogram {
    /// Adds delays that lie `step_ns` apart and end with `last_ns`, a bin at a time.
    #[inline]
    pub(super) fn add_in_turn(&mut self, mut last_ns: u64, step_ns: u64, mut packets: u32) {
        while packets > 0 {
            // Octave 0 holds the delays below 2^PRECISION_BITS, one to a bin.
            let octave = (u64::BITS - last_ns.leading_zeros()).saturating_sub(PRECISION_BITS);
            let width_bits = octave.saturating_sub(1);
            let lowest_ns = u64::from(octave > 0) << (width_bits + PRECISION_BITS);
            let octave = octave as usize;
            if self.octaves.len() <= octave {
                self.octaves.resize(octave + 1, None);
            }
            let bins = self.octaves[octave].get_or_insert_with(empty_octave);
            let last_in_bin_ns = (1 << width_bits) - 1;
            let steps_in = |span_ns: u64| match packets {
                1 => 0,
                _ => span_ns.checked_div(step_ns).unwrap_or(u64::MAX),
            };
            // Every bin after the first is entered within a step of its top, so it holds one of two
            // numbers of steps. To divide for each bin would take most of the time.
            let (mut room, most) = (steps_in(last_ns & last_in_bin_ns), steps_in(last_in_bin_ns));
            let most_ns = most * step_ns;
            while packets > 0 && last_ns >= lowest_ns {
                let steps = room.min(u64::from(packets - 1)) as u32;
                let (count, span_ns) = (steps + 1, u64::from(steps) * step_ns);
                let index = (last_ns >> width_bits) as usize % BINS_PER_OCTAVE;
                let bin = &mut bins[index];
                let total_ns = u128::from(bin.total_ns)
                    + u128::from(last_ns - span_ns / 2) * u128::from(count);
                bin.packets += u64::from(count);
                bin.total_ns = total_ns as u64;
                if total_ns >> u64::BITS > 0 {
                    *self.wraps.entry((octave, index)).or_default() +=
                        (total_ns >> u64::BITS) as u64;
                }
                packets -= count;
                last_ns = last_ns.saturating_sub(span_ns + step_ns);
                room = most - u64::from(last_ns & last_in_bin_ns < most_ns);
            }
        }
    }

    /// The mean delay and the packets of each bin in use, shortest first.
    pub(super) fn bins(&self) -> impl Iterator<Item = (u64, u64)> {
        let all = self.octaves.iter().enumerate().flat_map(|(octave, bins)| {
            let bins = bins.iter().flat_map(|bins| bins.iter().enumerate());
            bins.map(move |(index, bin)| ((octave, index), bin))
        });
        all.filter(|(_, bin)| bin.packets > 0).map(|(place, bin)| {
            let wraps = u128::from(self.wraps.get(&place).copied().unwrap_or(0));
            let total_ns = (wraps << u64::BITS) + u128::from(bin.total_ns);
            let packets = u128::from(bin.packets);
            (((total_ns + packets / 2) / packets) as u64, bin.packets)
        })
    }
}

#[cold]
fn empty_octave() -> Box<Octave> {
    Box::new([Bin::default(); BINS_PER_OCTAVE])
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
            (0..packets).for_each(|packet| singly.add_in_turn(delay_ns(packet), 0, 1));
            prop_assert!(together.bins().eq(singly.bins()));
        }

        #[test]
        fn every_rank_is_kept_within_a_bin_width(
            delays in prop::collection::vec((any::<u64>(), 0..64u32), 1..400)
        ) {
            let mut delays: Vec<u64> = delays.iter().map(|(bits, shift)| bits >> shift).collect();
            let mut histogram = DelayHistogram::default();
            delays.iter().for_each(|&delay_ns| histogram.add_in_turn(delay_ns, 0, 1));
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
