//! The scenarios on which the models are judged.

use nstr_core::scenario::{Direction, LinkConfig, Scenario};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

/// The default scenario with these counts, MCS and A-MPDU limit.
pub fn point(mld: u32, sld: u32, mcs: u32, ampdu: u32) -> Scenario {
    let defaults = Scenario::default();
    Scenario {
        mld,
        ampdu,
        links: defaults.links.map(|link| LinkConfig { sld, mcs, ..link }),
        ..defaults
    }
}

/// 1 to 10 NSTR stations with 0 to 10 legacy stations per link, at the default rate.
pub fn station_counts(ampdu: u32) -> Vec<Scenario> {
    (0..=10)
        .flat_map(|sld| (1..=10).map(move |mld| point(mld, sld, 8, ampdu)))
        .collect()
}

/// A thinner grid of counts at four other rates and A-MPDU lengths.
pub fn rates() -> Vec<Scenario> {
    let mut scenarios = Vec::new();
    for (mcs, ampdu) in [(2, 128), (4, 32), (8, 16), (11, 64)] {
        for sld in [0, 1, 2, 4, 10] {
            scenarios.extend([1, 2, 5, 10].map(|mld| point(mld, sld, mcs, ampdu)));
        }
    }
    scenarios
}

/// Like links with random counts, rates and frame sizes.
pub fn random_like_links(seed: u64, count: usize) -> Vec<Scenario> {
    let mut rng = Pcg64::seed_from_u64(seed);
    (0..count).map(|_| random_point(&mut rng, 10)).collect()
}

/// Few legacy stations, with in turn unlike counts, unlike rates, STR stations, uplink alone and
/// downlink alone.
pub fn random_beyond(seed: u64, count: usize) -> Vec<Scenario> {
    let mut rng = Pcg64::seed_from_u64(seed);
    let vary = |index: usize| {
        let mut scenario = random_point(&mut rng, 4);
        let second = &mut scenario.links[1];
        match index % 5 {
            0 => second.sld = (second.sld + rng.random_range(1..=5)) % 6,
            1 => second.mcs = (second.mcs + rng.random_range(1..=11)) % 12,
            2 => scenario.str_mld = rng.random_range(1..=4),
            3 => scenario.direction = Direction::Ul,
            _ => scenario.direction = Direction::Dl,
        }
        scenario
    };
    (0..count).map(vary).collect()
}

fn random_point(rng: &mut Pcg64, most_sld: u32) -> Scenario {
    let pick = |rng: &mut Pcg64, values: &[u32]| *values.choose(rng).expect("some values");
    let (mld, sld) = (rng.random_range(1..=10), rng.random_range(0..=most_sld));
    let (mcs, ampdu) = (
        rng.random_range(0..=11),
        pick(rng, &[8, 16, 32, 42, 64, 100, 128, 200, 256]),
    );
    let (width_mhz, gi_ns) = (pick(rng, &[20, 40, 80, 160]), pick(rng, &[800, 1600, 3200]));
    let scenario = point(mld, sld, mcs, ampdu);
    Scenario {
        payload_bytes: pick(rng, &[500, 1000, 1500]),
        links: scenario.links.map(|link| LinkConfig {
            width_mhz,
            gi_ns,
            ..link
        }),
        ..scenario
    }
}
