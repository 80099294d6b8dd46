//! Judges a figure of several runs together, whatever the shape of its distribution.
//!
//! The packets of one run depend on each other, so the unit of chance is the run. If the engines
//! agree, ns-3's runs are like any others, and their pooled figure lies among those of equally many
//! runs that are drawn from both engines' (a permutation test).

use std::fmt;
use std::ops::{Range, RangeInclusive};

use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64;

/// The interval holds the middle 99% of so many draws. That is a little stricter than asking two
/// engines' 95% intervals to overlap.
const DRAWS: usize = 2000;

/// One interval in a hundred misses by chance, so a figure that misses is judged again on three times
/// as many new runs, and once more if need be. Chance does not repeat itself, while a real
/// difference stands out more each time. These are the seeds of the three rounds.
pub fn rounds(first_runs: u64) -> [Range<u64>; 3] {
    [(0, 1), (1, 4), (4, 13)].map(|(from, to)| 1 + from * first_runs..1 + to * first_runs)
}

/// What became of some packets in one run.
#[derive(Clone, Debug)]
pub struct Sample {
    throughput_mbps: f64,
    /// Each delay in nanoseconds, shortest first, with the packets that did not take longer.
    cumulative: Vec<(u64, u64)>,
    total_delay_ns: f64,
}

impl Sample {
    /// `bins` are delays in nanoseconds with their packets, in any order.
    pub fn new(throughput_mbps: f64, mut bins: Vec<(u64, u64)>) -> Sample {
        bins.sort_unstable();
        let (mut packets, mut total_delay_ns) = (0, 0.0);
        for (delay_ns, count) in &mut bins {
            total_delay_ns += *delay_ns as f64 * *count as f64;
            packets += *count;
            *count = packets;
        }
        Sample {
            throughput_mbps,
            cumulative: bins,
            total_delay_ns,
        }
    }

    fn packets_within(&self, delay_ns: u64) -> u64 {
        let bins = self.cumulative.partition_point(|bin| bin.0 <= delay_ns);
        self.cumulative[..bins].last().map_or(0, |bin| bin.1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Figure {
    Throughput,
    MeanDelay,
    /// The delay that this share of the packets does not exceed.
    Percentile(f64),
}

impl Figure {
    /// In Mbit/s or milliseconds. Where nothing has arrived, the delay is endless.
    fn of<'a>(self, runs: impl IntoIterator<Item = &'a Sample>) -> f64 {
        let runs = Vec::from_iter(runs);
        let sum = |part: &dyn Fn(&Sample) -> f64| runs.iter().map(|run| part(run)).sum::<f64>();
        let within = |delay_ns| sum(&|run| run.packets_within(delay_ns) as f64);
        let packets = within(u64::MAX);
        match self {
            Figure::Throughput => sum(&|run| run.throughput_mbps) / runs.len() as f64,
            _ if packets == 0.0 => f64::INFINITY,
            Figure::MeanDelay => sum(&|run| run.total_delay_ns) / packets / 1e6,
            Figure::Percentile(share) => {
                // From a microsecond to over a quarter of an hour, to a hundredth of a bin's width.
                let (mut below_ns, mut above_ns) = (1e3, 1e12_f64);
                while above_ns > 1.0001 * below_ns {
                    let middle_ns = (below_ns * above_ns).sqrt();
                    match within(middle_ns as u64) >= share * packets {
                        true => above_ns = middle_ns,
                        false => below_ns = middle_ns,
                    }
                }
                above_ns / 1e6
            }
        }
    }
}

/// One figure in both engines.
#[derive(Clone, Debug)]
pub struct Comparison {
    ns3: f64,
    fast: f64,
    runs: usize,
    /// Where ns-3's figure belongs. It is worked out only if the two are not close.
    interval: Option<RangeInclusive<f64>>,
}

impl Comparison {
    /// Holds `ns3` against `fast`. If they differ by more than `tolerance`, a share of ns-3's
    /// figure, the fast engine's runs in `reference` tell whether that is chance.
    pub fn new(
        figure: Figure,
        tolerance: f64,
        ns3: &[Sample],
        fast: &[Sample],
        reference: &[Sample],
    ) -> Comparison {
        let (runs, all) = (ns3.len(), Vec::from_iter(ns3.iter().chain(reference)));
        let (ns3, fast) = (figure.of(ns3), figure.of(fast));
        let is_close = ns3 == fast || (fast / ns3 - 1.0).abs() <= tolerance;
        let interval = (!is_close).then(|| {
            let rng = &mut Pcg64::seed_from_u64(0);
            let draws = (0..DRAWS).map(|_| figure.of(all.choose_multiple(rng, runs).copied()));
            let mut draws = Vec::from_iter(draws);
            draws.sort_by(f64::total_cmp);
            draws[DRAWS / 200]..=draws[DRAWS - 1 - DRAWS / 200]
        });
        Comparison {
            ns3,
            fast,
            runs,
            interval,
        }
    }

    pub fn is_close(&self) -> bool {
        self.interval.is_none()
    }

    pub fn agrees(&self) -> bool {
        (self.interval.as_ref()).is_none_or(|interval| interval.contains(&self.ns3))
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Comparison {
            ns3, fast, runs, ..
        } = self;
        write!(formatter, "{runs} runs, ns-3 {ns3:.3}, fast {fast:.3}")?;
        let Some(interval) = &self.interval else {
            return write!(formatter, ", close");
        };
        let side = if self.agrees() { "inside" } else { "OUTSIDE" };
        write!(formatter, ", {side} {interval:.3?}")
    }
}

/// Runs of 200 packets, of which one in ten has a stall that delays 20 of them by up to 100 ms.
fn heavy_tailed(rng: &mut Pcg64, runs: usize, usual_ns: u64) -> Vec<Sample> {
    use rand::Rng;
    let mut run = || {
        let stall_ns = u64::from(rng.random_ratio(1, 10)) * rng.random_range(0..100_000_000);
        let mut delay_ns = || usual_ns + rng.random_range(0..usual_ns);
        Sample::new(0.0, vec![(delay_ns(), 180), (delay_ns() + stall_ns, 20)])
    };
    (0..runs).map(|_| run()).collect()
}

#[test]
fn the_interval_allows_for_a_heavy_tail_but_not_for_a_real_difference() {
    let rng = &mut Pcg64::seed_from_u64(1);
    let fast = heavy_tailed(rng, 100, 1_000_000);
    let mut misses = |figure, usual_ns| {
        let agrees = |ns3: &[Sample]| Comparison::new(figure, 0.0, ns3, &fast, &fast).agrees();
        let trials = (0..20).filter(|_| !agrees(&heavy_tailed(rng, 4, usual_ns)));
        trials.count()
    };
    assert!(misses(Figure::Percentile(0.99), 1_000_000) <= 2);
    assert!(misses(Figure::MeanDelay, 1_000_000) <= 2);
    assert!(misses(Figure::Percentile(0.5), 2_000_000) >= 16);
}
