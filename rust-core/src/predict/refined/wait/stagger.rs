//! How often the two links' boundaries lie too far apart for their starts to collide.
//!
//! A start is sensed 4 µs later and a slot lasts 9 µs, so boundaries that are 4 to 5 µs apart take
//! turns. An aligned PPDU ends on a whole OFDM symbol, which at some symbol lengths leaves the links
//! at just that offset most of the time.

use crate::predict::refined::setting::{SENSING_NS, Setting};

/// Every duration is a multiple of this.
const TICK_NS: i64 = 200;

/// An aligned PPDU ends at most this many ticks from the other.
const MOST_TICKS: i64 = 40;

/// Longer runs of aligned pairs count as this long.
const LONGEST_RUN: usize = 6;

#[derive(Clone, Copy)]
pub(super) struct Stagger {
    /// The chance when the offset is arbitrary.
    pub at_random: f64,
    /// The chance that such an offset is exactly 0.
    pub coinciding: f64,
    /// The chance after 1, 2, … aligned pairs that follow a synchronous start.
    after_pairs: [f64; LONGEST_RUN],
}

impl Stagger {
    pub fn new(setting: &Setting) -> Stagger {
        let slot_ns = setting.links[0].slot_ns as i64;
        let takes_turns = |offset_ns: i64| {
            let apart_ns = offset_ns.rem_euclid(slot_ns);
            apart_ns.min(slot_ns - apart_ns) > SENSING_NS as i64
        };
        // With 16 µs symbols every offset is whole microseconds. So it is without aligned PPDUs,
        // since the links' other PPDUs are equally long.
        let is_whole = setting.scenario.links.iter().all(|link| link.gi_ns == 3200)
            || setting.symmetric && !setting.links[0].serves_nstr;
        let possible = (0..slot_ns).step_by(if is_whole { 1000 } else { TICK_NS as usize });
        let coinciding = 1.0 / possible.clone().count() as f64;
        let at_random = coinciding * possible.filter(|&it| takes_turns(it)).count() as f64;
        if setting.links.iter().any(|link| link.free_senders > 0) {
            return Stagger {
                at_random,
                coinciding,
                after_pairs: [at_random; LONGEST_RUN],
            };
        }
        let offsets_ns = || (-MOST_TICKS..=MOST_TICKS).map(|ticks| ticks * TICK_NS);
        // The difference of the AP's two fresh counters has a triangular law. Wider windows than
        // 16 only repeat the same offsets.
        let window = setting.first_window.min(16) as i64;
        let mut law: Vec<f64> = offsets_ns()
            .map(|offset_ns| f64::from(offset_ns == 0))
            .collect();
        let after_pairs = std::array::from_fn(|_| {
            let mut next = vec![0.0; law.len()];
            for (offset_ns, chance) in offsets_ns().zip(&law).filter(|(_, chance)| **chance > 0.0) {
                for slots in 1 - window..window {
                    let ticks = setting.aligned_offset_ns(offset_ns + slots * slot_ns) / TICK_NS;
                    next[(ticks.clamp(-MOST_TICKS, MOST_TICKS) + MOST_TICKS) as usize] +=
                        chance * (window - slots.abs()) as f64 / (window * window) as f64;
                }
            }
            law = next;
            let turns = offsets_ns()
                .zip(&law)
                .filter(|(offset_ns, _)| takes_turns(*offset_ns));
            turns.map(|(_, chance)| chance).sum()
        });
        Stagger {
            at_random,
            coinciding,
            after_pairs,
        }
    }

    /// The chance after an aligned pair, if one pair follows another with the chance `goes_on`.
    pub fn after_pair(&self, goes_on: f64) -> f64 {
        let earlier = self.after_pairs.iter().rev().copied();
        earlier
            .reduce(|later, first| first + goes_on * (later - first))
            .unwrap_or(self.at_random)
    }
}
