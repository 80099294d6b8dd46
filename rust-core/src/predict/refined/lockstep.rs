//! Downlink alone on two like links, where the chain's random queue order does not hold.
//!
//! With nobody to contend against, both links send at one pace. Frames that a visit passes move back
//! in the queue, until each link has as many frames as the other before every visit. From then on
//! nothing is passed, and every visit is an aligned pair.

use std::f64::consts::FRAC_2_PI;

use super::batches::Batches;
use super::setting::Setting;
use super::spell::Spell;
use super::tally::{ApTally, LinkTally, Tally};

/// One round of the queue, if the links go in lockstep.
pub(super) fn round(setting: &Setting, gamma: Option<f64>) -> Option<Tally> {
    let (scenario, on) = (setting.scenario, &setting.links[0]);
    if !setting.symmetric || scenario.direction.has_uplink() || scenario.mld == 0 || gamma.is_some()
    {
        return None;
    }
    let (free_span, pair_span) = (on.span(Spell::AP), on.span(Spell::VISIT));
    let window = on.windows[0] as f64;
    let backoff = (window - 1.0) / 2.0;

    let full_pairs = Batches::new(setting, 0.5, f64::from(on.second_mpdus));
    let sends_per_pair = 1.0 + full_pairs.free[0] / full_pairs.nstr;
    // The links drift apart by their backoffs, and by a beacon on either.
    let variance = 2.0 * sends_per_pair * (window * window - 1.0) / 12.0;
    let beacon_chance = sends_per_pair * free_span / on.beacon_interval;
    let lag = (FRAC_2_PI * variance).sqrt()
        + 2.0 * beacon_chance * (1.0 - beacon_chance).max(0.0) * on.beacon;
    if on.second_mpdus == 0 || lag > on.multi_link.ppdu / 2.0 {
        return None;
    }

    let aligned = on.aligned_mpdus(on.multi_link.ppdu - lag);
    let Batches {
        free: [free, _],
        nstr: pairs,
        ..
    } = Batches::new(setting, 0.5, aligned);
    let data = free * (backoff + free_span) + pairs * (backoff + pair_span - lag / 2.0);
    let beacon_span = on.span(Spell::BEACON);
    let mut link = LinkTally {
        clock: data / (1.0 - beacon_span / on.beacon_interval),
        boundaries: (free + pairs) * (backoff + 1.0),
        aligned_slots: (on.multi_link.ppdu - lag) * pairs / 2.0,
        aligned_mpdus: aligned * pairs / 2.0,
        ..LinkTally::default()
    };
    link.ap[0] = ApTally {
        frames: free,
        visits: pairs / 2.0,
        aligned: pairs / 2.0,
        collisions: 0.0,
    };
    Some(Tally {
        links: [link; 2],
        ..Tally::default()
    })
}
