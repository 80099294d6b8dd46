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

type Bins = [Bin; BINS_PER_OCTAVE];

#[cold]
fn empty_bins() -> Box<Bins> {
    Box::new([Bin::default(); BINS_PER_OCTAVE])
}

/// How often a bin's sum has passed 2^64, by octave and bin. Apart, so that bins stay small.
type Wraps = BTreeMap<(usize, usize), u64>;

#[cold]
fn wrap(wraps: &mut Wraps, place: (usize, usize), times: u64) {
    *wraps.entry(place).or_default() += times;
}

/// The bins from one delay to its double, which are all `2^width_bits` ns wide.
struct Octave<'a> {
    number: usize,
    width_bits: u32,
    bins: &'a mut Bins,
    wraps: &'a mut Wraps,
}

impl Octave<'_> {
    #[inline(always)]
    fn add(&mut self, delay_ns: u64, packets: u64) {
        let index = (delay_ns >> self.width_bits) as usize % BINS_PER_OCTAVE;
        let bin = &mut self.bins[index];
        let total_ns = u128::from(bin.total_ns) + u128::from(delay_ns) * u128::from(packets);
        bin.packets += packets;
        bin.total_ns = total_ns as u64;
        if total_ns >> u64::BITS > 0 {
            wrap(
                self.wraps,
                (self.number, index),
                (total_ns >> u64::BITS) as u64,
            );
        }
    }

    /// All must fall in this octave.
    #[inline(always)]
    fn add_in_turn(&mut self, mut last_ns: u64, step_ns: u64, mut packets: u64) {
        let last_in_bin_ns = (1 << self.width_bits) - 1;
        if last_in_bin_ns < step_ns {
            return (0..packets).for_each(|before| self.add(last_ns - before * step_ns, 1));
        }
        // Every bin after the first is entered within a step of its top, so it holds one of two
        // numbers of steps. To divide for each bin would take most of the time.
        let (mut room, most) = (
            (last_ns & last_in_bin_ns) / step_ns,
            last_in_bin_ns / step_ns,
        );
        while packets > 0 {
            let steps = room.min(packets - 1);
            self.add(last_ns - steps * step_ns / 2, steps + 1);
            packets -= steps + 1;
            last_ns = last_ns.wrapping_sub((steps + 1) * step_ns);
            room = most - u64::from(last_ns & last_in_bin_ns < most * step_ns);
        }
    }
}

/// A histogram whose bins keep their sums, so that the mean stays exact.
#[derive(Default)]
pub(super) struct DelayHistogram {
    /// An octave is missing until it is first used; a flow seldom uses more than a few.
    octaves: Vec<Option<Box<Bins>>>,
    wraps: Wraps,
}

impl DelayHistogram {
    /// Adds delays that lie `step_ns` apart and end with `last_ns`.
    #[inline]
    pub(super) fn add_in_turn(&mut self, last_ns: u64, step_ns: u64, packets: u32) {
        match packets {
            0 => {}
            1 => self.add(last_ns, 1),
            _ => self.add_several(last_ns, step_ns, packets),
        }
    }

    #[inline]
    fn add(&mut self, delay_ns: u64, packets: u64) {
        self.octave_of(delay_ns).add(delay_ns, packets);
    }

    fn add_several(&mut self, mut last_ns: u64, step_ns: u64, packets: u32) {
        if step_ns == 0 {
            return self.add(last_ns, packets.into());
        }
        let mut left = u64::from(packets);
        while left > 0 {
            let mut octave = self.octave_of(last_ns);
            let above_ns = last_ns % (1 << (octave.width_bits + PRECISION_BITS));
            let packets = left.min(above_ns / step_ns + 1);
            octave.add_in_turn(last_ns, step_ns, packets);
            left -= packets;
            last_ns = last_ns.saturating_sub(packets * step_ns);
        }
    }

    #[inline]
    fn octave_of(&mut self, delay_ns: u64) -> Octave<'_> {
        // Octave 0 holds the delays below 2^PRECISION_BITS, one to a bin.
        let number = (u64::BITS - (delay_ns >> PRECISION_BITS).leading_zeros()) as usize;
        if self.octaves.len() <= number {
            self.octaves.resize(number + 1, None);
        }
        Octave {
            number,
            width_bits: (number as u32).saturating_sub(1),
            bins: self.octaves[number].get_or_insert_with(empty_bins),
            wraps: &mut self.wraps,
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
