//! A percentile of the delays of all runs' packets together.

use super::Measured;
use crate::analysis::{DelayDistribution, FlowFigures};

/// A percentile with fewer packets than this beyond it is set by a handful of them.
pub(crate) const FEWEST_BEYOND: f64 = 10.0;
/// Undelivered packets matter if they would raise a percentile by more than this share of it.
pub(crate) const MATERIAL_RISE: f64 = 0.05;
/// How many standard errors a 95% interval reaches when they are known.
const NORMAL_REACH: f64 = 1.96;

/// Why a percentile should not be quoted as it stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Doubts {
    /// Few packets or frames lie beyond it, or too few runs agree on its tail to bound it.
    pub(crate) too_few: bool,
    /// It would be higher if those that never arrived counted as the slowest.
    pub(crate) undelivered: bool,
}

impl Doubts {
    pub(super) fn or(self, other: Doubts) -> Doubts {
        Doubts {
            too_few: self.too_few || other.too_few,
            undelivered: self.undelivered || other.undelivered,
        }
    }
}

/// What one run tells of the delay of some packets, or frames.
#[derive(Clone, Debug, Default)]
pub(crate) struct RunDelays {
    pub seed: u64,
    /// Those that were delivered.
    pub parts: Vec<DelayDistribution>,
    pub offered: u64,
    pub dropped: u64,
    /// If packets come in frames, how many frames: those of one are slow together.
    pub bursts: Option<u64>,
}

impl RunDelays {
    /// Of `flows`, on one link or on all. A packet that never arrived belongs to no link.
    pub fn of_flows<'a>(
        seed: u64,
        flows: impl Iterator<Item = &'a FlowFigures>,
        link: Option<u8>,
    ) -> RunDelays {
        let mut run = RunDelays {
            seed,
            ..RunDelays::default()
        };
        for flow in flows {
            let parts = flow.delays_by_link.iter();
            let parts = parts.filter(|(own, _)| link.is_none_or(|link| link == *own));
            run.parts.extend(parts.map(|(_, part)| part.unpacked()));
            if link.is_none() {
                run.offered = run.offered.saturating_add(flow.offered);
                run.dropped = run.dropped.saturating_add(flow.dropped);
            }
        }
        run
    }

    pub(super) fn delivered(&self) -> f64 {
        self.within(u64::MAX)
    }

    fn within(&self, delay_ns: u64) -> f64 {
        let parts = self.parts.iter();
        parts.map(|part| part.packets_within(delay_ns) as f64).sum()
    }
}

/// The delay in milliseconds that `share` of the packets of all `runs` do not exceed.
pub(crate) fn percentile<'a>(
    runs: impl IntoIterator<Item = &'a RunDelays>,
    share: f64,
) -> Option<Measured> {
    let runs = Vec::from_iter(runs);
    let pool = Pool::of(&runs)?;
    let delay_ns = pool.quantile_ns(share);
    let mut measured = pool.with_interval(delay_ns, share);

    let sum = |count: fn(&RunDelays) -> f64| runs.iter().copied().map(count).sum::<f64>();
    let samples = sum(|run| run.bursts.map_or(run.delivered(), |bursts| bursts as f64));
    let missing = (sum(|it| it.offered as f64) - pool.packets).max(sum(|it| it.dropped as f64));
    let share_of_delivered = share * (pool.packets + missing) / pool.packets;
    measured.doubts = Doubts {
        too_few: measured.doubts.too_few
            || samples.min(pool.packets) < (FEWEST_BEYOND / (1.0 - share)).round(),
        undelivered: share_of_delivered > 1.0
            || pool.quantile_ns(share_of_delivered) as f64
                > (1.0 + MATERIAL_RISE) * delay_ns as f64,
    };
    Some(measured)
}

/// The runs that delivered anything, each with how many packets.
struct Pool<'a> {
    runs: Vec<(&'a RunDelays, f64)>,
    packets: f64,
    longest_ns: u64,
}

impl<'a> Pool<'a> {
    fn of(runs: &[&'a RunDelays]) -> Option<Pool<'a>> {
        let parts = runs.iter().flat_map(|run| &run.parts);
        let longest_ns = parts.filter_map(DelayDistribution::longest_ns).max()?;
        let runs = runs.iter().map(|&run| (run, run.delivered()));
        let runs: Vec<_> = runs.filter(|run| run.1 > 0.0).collect();
        Some(Pool {
            packets: runs.iter().map(|run| run.1).sum(),
            runs,
            longest_ns,
        })
    }

    fn share_within(&self, delay_ns: u64) -> f64 {
        let within = self.runs.iter().map(|(run, _)| run.within(delay_ns));
        within.sum::<f64>() / self.packets
    }

    /// The shortest delay of a packet at which `is_reached` holds, or else the longest.
    fn first_ns(&self, is_reached: impl Fn(u64, f64) -> bool) -> u64 {
        let (mut low_ns, mut high_ns) = (0, self.longest_ns);
        while low_ns < high_ns {
            let middle_ns = low_ns + (high_ns - low_ns) / 2;
            match self.share_within(middle_ns) {
                within if within > 0.0 && is_reached(middle_ns, within) => high_ns = middle_ns,
                _ => low_ns = middle_ns + 1,
            }
        }
        low_ns
    }

    fn quantile_ns(&self, share: f64) -> u64 {
        self.first_ns(|_, within| within >= share)
    }

    /// For each seed, how far its packets raise the share that takes longer than `delay_ns`.
    fn share_beyond(&self, delay_ns: u64) -> Measured {
        let (within, count) = (self.share_within(delay_ns), self.runs.len() as f64);
        let scale = (count / (count - 1.0)).sqrt() / self.packets;
        let pull = |&(run, packets): &(&RunDelays, f64)| {
            (run.seed, scale * (within * packets - run.within(delay_ns)))
        };
        Measured::of_pulls(1.0 - within, self.runs.iter().map(pull).collect())
    }

    /// Woodruff's interval: the runs give one for the share of packets within `delay_ns`, and the
    /// pooled distribution turns its ends into delays. Unlike the spread of the runs' own
    /// percentiles, it widens where a long tail lies just beyond.
    fn with_interval(&self, delay_ns: u64, share: f64) -> Measured {
        let (beyond, delay_ms) = (self.share_beyond(delay_ns), delay_ns as f64 / 1e6);
        let Some(of_runs) = beyond.ci95 else {
            return Measured::given(delay_ms, None);
        };
        // Runs that agree by chance cannot make it surer than independent packets would.
        let reach = of_runs.max(NORMAL_REACH * (share * (1.0 - share) / self.packets).sqrt());
        // Where one run holds the whole tail, a delay far shorter cannot be ruled out either.
        let shortest_ns = self.first_ns(|delay_ns, within| {
            within + self.share_beyond(delay_ns).ci95.unwrap_or(0.0) >= share
        });
        let ends_ns = [
            shortest_ns.min(self.quantile_ns(share - reach)),
            self.quantile_ns(share + reach),
        ];
        let ci95_ns = ends_ns
            .map(|end_ns| end_ns.abs_diff(delay_ns))
            .into_iter()
            .max();
        let mut measured = beyond.carried_to(delay_ms, ci95_ns.unwrap_or(0) as f64 / 1e6);
        // Its upper end then lies beyond the longest delay that was seen, and nothing tells how far.
        // The runs cannot disagree about what lies beyond the longest, so they do not vouch for that.
        let is_longest = delay_ns == self.longest_ns && shortest_ns < delay_ns;
        measured.doubts.too_few = share + reach > 1.0 || is_longest;
        let [low_ms, high_ms] = ends_ns.map(|end_ns| end_ns as f64 / 1e6);
        // An end that is unknown must not look near.
        measured.ends = measured.ci95.map(|ci95| match measured.doubts.too_few {
            true => [low_ms, delay_ms + ci95],
            false => [low_ms, high_ms],
        });
        measured
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(seed: u64, bins_ms: &[(u64, u64)]) -> RunDelays {
        let bins = bins_ms.iter().map(|&(ms, count)| (ms * 1_000_000, count));
        RunDelays {
            seed,
            parts: vec![DelayDistribution::of(bins)],
            ..RunDelays::default()
        }
    }

    fn doubts(run: RunDelays) -> [bool; 2] {
        let doubts = percentile(&[run], 0.99).unwrap().doubts;
        [doubts.too_few, doubts.undelivered]
    }

    #[test]
    fn it_is_of_all_packets_and_not_the_mean_of_the_runs() {
        let runs = [
            run(1, &[(1, 900), (2, 95)]),
            run(2, &[(80, 5)]),
            run(3, &[]),
        ];
        let p99 = percentile(&runs, 0.99).unwrap();
        assert_eq!(p99.value, 2.0);
        assert!((p99.ci95.unwrap() - 78.0).abs() < 1e-9, "{p99:?}");
        assert_eq!(percentile(&runs[..1], 0.99).unwrap().ci95, None);
        assert_eq!(percentile(&runs[2..], 0.99), None);
    }

    #[test]
    fn a_tail_that_one_run_holds_does_not_pass_for_certain() {
        let calm = |seed| run(seed, &[(1, 9000), (2, 1000)]);
        let starved = run(4, &[(1, 5000), (900, 2500), (1000, 2500)]);
        let p99 = percentile(&[calm(1), calm(2), calm(3), starved], 0.99).unwrap();
        assert_eq!(p99.value, 1000.0);
        assert!(p99.value - p99.ci95.unwrap() < 2.1, "{p99:?}");
        assert!(p99.doubts.too_few);
    }

    #[test]
    fn a_p99_needs_a_thousand_packets_or_frames() {
        assert_eq!(doubts(run(1, &[(1, 999)])), [true, false]);
        let mut enough = run(1, &[(1, 1000)]);
        assert_eq!(doubts(enough.clone()), [false, false]);
        enough.bursts = Some(100);
        assert_eq!(doubts(enough), [true, false]);
    }

    #[test]
    fn dropped_and_queued_packets_are_noticed_where_they_would_move_it() {
        let with = |offered, dropped| RunDelays {
            offered,
            dropped,
            ..run(1, &[(1, 9950), (9, 50)])
        };
        assert_eq!(doubts(with(10_040, 40)), [false, false]);
        assert_eq!(doubts(with(10_000, 60)), [false, true]);
        assert_eq!(doubts(with(10_060, 0)), [false, true]);
        assert_eq!(doubts(with(20_000, 0)), [false, true]);
    }
}
