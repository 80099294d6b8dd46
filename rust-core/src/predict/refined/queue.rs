//! How the heads of the AP's queue change.
//!
//! Both links wait at the same batch for an NSTR station. Serving it is a *visit*, after which each
//! link has a *backlog*: the batches for its own free stations that lie before the next such batch.
//! The main chain knows only whether there is one. This small chain over the backlogs' lengths tells
//! it how often they begin and end.
//!
//! Of J batches for NSTR stations and Kₗ for link l's free ones, a visit uncovers one after
//! another. With a backlog of bₗ, the next is for link l, or ends the uncovering, in the
//! proportion Kₗ − bₗ to J − 1.

use super::batches::Batches;
use super::state::{Backlogs, PerBacklogs};
use super::tally::share;

/// A queue with more batches for one link's free stations is scaled down to this.
const LONGEST: f64 = 24.0;

/// The change in the backlogs' law, in all, at which it counts as stationary.
const SETTLED: f64 = 1e-4;
const MOST_VISITS: u32 = 200;

/// What the main chain says about the AP's next success.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pace {
    /// The chance that it is on link 0, when both links have a backlog.
    pub first_leads: f64,
    /// When only this link has one, the chance that it is a visit on the other.
    pub overtaken: [f64; 2],
}

pub(super) struct Queue {
    /// By link and backlogs, the chance that a frame for a free station ends that link's backlog.
    ends: [PerBacklogs<f64>; 2],
    /// From the backlogs before a visit to those after it.
    visits: PerBacklogs<PerBacklogs<f64>>,
}

/// A mass for each pair of backlogs' lengths.
#[derive(Clone)]
struct Lengths {
    most: [usize; 2],
    masses: Vec<f64>,
}

impl Lengths {
    fn empty(most: [usize; 2]) -> Lengths {
        let masses = vec![0.0; (most[0] + 1) * (most[1] + 1)];
        Lengths { most, masses }
    }

    /// Every pair and its place in `masses`, after those that it can grow from.
    fn places(&self) -> impl DoubleEndedIterator<Item = (usize, [usize; 2])> + use<> {
        let [first, second] = self.most;
        let row = move |a| (0..second + 1).map(move |b| (a * (second + 1) + b, [a, b]));
        (0..first + 1).flat_map(row)
    }

    /// How far apart two places lie whose lengths differ by one on each link.
    fn strides(&self) -> [usize; 2] {
        [self.most[1] + 1, 1]
    }
}

fn backlogs(lengths: [usize; 2]) -> Backlogs {
    usize::from(lengths[0] > 0) | usize::from(lengths[1] > 0) << 1
}

impl Queue {
    pub fn new(batches: Batches, pace: Pace) -> Queue {
        let shrink = (LONGEST / batches.free[0].max(batches.free[1])).min(1.0);
        let scaled = Batches {
            free: batches.free.map(|free| shrink * free),
            nstr: (shrink * batches.nstr).max(batches.nstr.min(2.0)),
        };
        let mut visited = Lengths::empty(scaled.free.map(|free| free.ceil() as usize));
        visited.masses[0] = 1.0;
        let mut ends = Default::default();
        for _ in 0..MOST_VISITS {
            let next;
            (next, ends) = serve(uncover(visited.clone(), scaled), pace);
            let pairs = next.masses.iter().zip(&visited.masses);
            let change: f64 = pairs.map(|(next, last)| (next - last).abs()).sum();
            visited = next;
            if change < SETTLED {
                break;
            }
        }
        // Scaling down must leave as many frames per visit as there were.
        let stretch = share(scaled.nstr, shrink * batches.nstr).max(1.0);
        Queue {
            ends: ends.map(|ends: PerBacklogs<f64>| ends.map(|chance| chance / stretch)),
            visits: std::array::from_fn(|before| after_visits(&visited, before, scaled)),
        }
    }

    /// The law of the backlogs after a frame for a free station on `link`, from the one before.
    pub fn after_frame(&self, link: usize, mut law: PerBacklogs<f64>) -> PerBacklogs<f64> {
        for before in [1 << link, 3] {
            let ended = law[before] * self.ends[link][before];
            law[before] -= ended;
            law[before ^ 1 << link] += ended;
        }
        law
    }

    /// The same for a visit.
    pub fn after_visit(&self, law: PerBacklogs<f64>) -> PerBacklogs<f64> {
        std::array::from_fn(|after| {
            (0..4)
                .map(|before| law[before] * self.visits[before][after])
                .sum()
        })
    }
}

/// The law of the backlogs after the visits that found them to be `before`.
fn after_visits(visited: &Lengths, before: Backlogs, batches: Batches) -> PerBacklogs<f64> {
    let mut found = visited.clone();
    for (place, lengths) in visited.places() {
        found.masses[place] *= f64::from(backlogs(lengths) == before);
    }
    let (found, mut law) = (uncover(found, batches), [0.0; 4]);
    for (place, lengths) in found.places() {
        law[backlogs(lengths)] += found.masses[place];
    }
    match law.iter().sum::<f64>() {
        total if total > 0.0 => law.map(|mass| mass / total),
        _ => std::array::from_fn(|after| f64::from(after == before)),
    }
}

/// A visit uncovers batch after batch, in random order, until one is for an NSTR station.
fn uncover(mut law: Lengths, batches: Batches) -> Lengths {
    let strides = law.strides();
    for (place, lengths) in law.places() {
        let left = [0, 1].map(|link| (batches.free[link] - lengths[link] as f64).max(0.0));
        let each = share(law.masses[place], left[0] + left[1] + batches.nstr - 1.0);
        for link in (0..2).filter(|&link| left[link] > 0.0) {
            law.masses[place + strides[link]] += each * left[link];
        }
        law.masses[place] = each * (batches.nstr - 1.0);
    }
    law
}

/// The links work off their backlogs until the next visit. Returns what that finds, and how often
/// a frame ends a backlog.
fn serve(mut law: Lengths, pace: Pace) -> (Lengths, [PerBacklogs<f64>; 2]) {
    let strides = law.strides();
    let (mut frames, mut last_frames) = ([[0.0; 4]; 2], [[0.0; 4]; 2]);
    for (place, lengths) in law.places().rev() {
        let (mass, backlogs) = (law.masses[place], backlogs(lengths));
        let chances = match backlogs {
            3 => [pace.first_leads, 1.0 - pace.first_leads],
            _ => [0, 1].map(|link| f64::from(lengths[link] > 0) * (1.0 - pace.overtaken[link])),
        };
        for link in (0..2).filter(|&link| lengths[link] > 0) {
            let sent = mass * chances[link];
            law.masses[place - strides[link]] += sent;
            frames[link][backlogs] += sent;
            last_frames[link][backlogs] += f64::from(lengths[link] == 1) * sent;
        }
        law.masses[place] = mass * (1.0 - chances[0] - chances[1]).max(0.0);
    }
    let ends = |link: usize, backlogs: usize| match frames[link][backlogs] {
        0.0 => 1.0,
        all => last_frames[link][backlogs] / all,
    };
    (
        law,
        [0, 1].map(|link| std::array::from_fn(|backlogs| ends(link, backlogs))),
    )
}
