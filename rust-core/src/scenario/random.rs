//! Seeded random scenarios, for checking policies and engines beyond the cases one thinks of.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::{AccessCategory, Band, Direction, LinkConfig, Phy, Scenario, Traffic};
use crate::airtime::widths_mhz;

/// Which settings a random scenario may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coverage {
    /// Only settings that the fast engine models.
    Fast,
    /// For a scenario, also TXOP limits, BlockAckReq, all access categories and both PHYs.
    Ns3,
}

/// A valid, short scenario with at least one NSTR station and the default policy.
///
/// The same `seed` and `coverage` always give the same scenario.
pub fn random_scenario(seed: u64, coverage: Coverage) -> Scenario {
    let rng = &mut Pcg64::seed_from_u64(seed);
    let mut scenario = Scenario {
        mld: rng.random_range(1..=4),
        str_mld: pick(rng, &[0, 0, 0, 1, 2]),
        links: random_links(rng),
        payload_bytes: pick(rng, &[200, 700, 1500, 1500]),
        ampdu: pick(rng, &[1, 8, 32, 64, 128]),
        direction: pick(
            rng,
            &[
                Direction::Both,
                Direction::Both,
                Direction::Ul,
                Direction::Dl,
            ],
        ),
        traffic: random_traffic(rng),
        rts: rng.random_ratio(1, 3),
        duration_s: 1.0,
        ..Scenario::default()
    };
    if coverage == Coverage::Ns3 {
        add_ns3_settings(&mut scenario, rng);
    }
    scenario
}

fn add_ns3_settings(scenario: &mut Scenario, rng: &mut Pcg64) {
    use AccessCategory::{Be, Bk, Vi, Vo};
    scenario.block_ack_request = rng.random_ratio(1, 3);
    scenario.txop_limit_us = pick(rng, &[0, 0, 0, 1024, 2528, 4096]);
    scenario.phy = pick(rng, &[Phy::Yans, Phy::Yans, Phy::Spectrum]);
    let categories: [&[AccessCategory]; 8] = [
        &[Be],
        &[Be],
        &[Be],
        &[Bk],
        &[Vi],
        &[Vo],
        &[Be, Vi],
        &[Be, Bk, Vi, Vo],
    ];
    scenario.access_categories = pick(rng, &categories).to_vec();
    scenario.duration_s = 0.3;
}

fn random_traffic(rng: &mut Pcg64) -> Traffic {
    let load_mbps = pick(rng, &[0.5, 2.0, 10.0, 40.0]);
    match rng.random_range(0..4) {
        0 => Traffic::Constant { load_mbps },
        1 => Traffic::Poisson { load_mbps },
        _ => Traffic::Saturated,
    }
}

fn random_links(rng: &mut Pcg64) -> [LinkConfig; 2] {
    use Band::{Ghz2_4, Ghz5, Ghz6};
    let bands = pick(
        rng,
        &[[Ghz5, Ghz6], [Ghz5, Ghz6], [Ghz2_4, Ghz5], [Ghz2_4, Ghz6]],
    );
    let first = random_link(rng, bands[0]);
    let second = if rng.random_ratio(1, 3) {
        LinkConfig {
            band: bands[1],
            ..first
        }
    } else {
        random_link(rng, bands[1])
    };
    [first, second]
}

pub(crate) fn random_link(rng: &mut Pcg64, band: Band) -> LinkConfig {
    LinkConfig {
        band,
        // Every ns-3 release has these.
        width_mhz: pick(
            rng,
            widths_mhz(band)
                .strip_suffix(&[320])
                .unwrap_or(widths_mhz(band)),
        ),
        mcs: rng.random_range(0..=9),
        streams: pick(rng, &[1, 1, 2]),
        gi_ns: pick(rng, &[800, 800, 1600, 3200]),
        cw_min: pick(rng, &[7, 15, 15, 31]),
        cw_max: pick(rng, &[63, 1023, 1023]),
        // With many legacy stations an NSTR station seldom sends, and little is tested.
        sld: pick(rng, &[0, 0, 0, 1, 1, 2, 3]),
    }
}

pub(crate) fn pick<T: Copy>(rng: &mut Pcg64, choices: &[T]) -> T {
    choices[rng.random_range(0..choices.len())]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_scenario_is_valid_and_repeatable() {
        for coverage in [Coverage::Fast, Coverage::Ns3] {
            for seed in 0..500 {
                let scenario = random_scenario(seed, coverage);
                assert_eq!(scenario.validate(), Ok(()), "seed {seed}");
                assert_eq!(scenario, random_scenario(seed, coverage));
                assert_ne!(scenario, random_scenario(seed + 1, coverage));
            }
        }
    }
}
