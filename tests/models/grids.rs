//! The scenarios on which the models are judged.

use nstr_core::scenario::{Direction, LinkConfig, PolicySpec, Scenario};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

pub struct Grid {
    pub name: &'static str,
    pub scenarios: Vec<Scenario>,
    /// The most busy spells that are measured at one point.
    pub most_spells: f64,
}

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

pub fn under(policy: &str, scenario: Scenario) -> Scenario {
    Scenario {
        policy: PolicySpec::named(policy),
        ..scenario
    }
}

pub fn only(direction: Direction, scenario: Scenario) -> Scenario {
    Scenario {
        direction,
        ..scenario
    }
}

/// The model was worked out on the first grid, among other points, and on none of the random ones.
pub fn all() -> Vec<Grid> {
    let grid = |name, scenarios, most_spells| Grid {
        name,
        scenarios,
        most_spells,
    };
    let paper = vec![point(2, 2, 8, 64), point(7, 7, 8, 64)];
    vec![
        grid("`wait`, the paper's ends", paper, 16e6),
        grid("`async`", random_under("async", 23, 24), 2.4e6),
        grid("`single-link`", random_under("single-link", 24, 24), 1.6e6),
        grid("`wait`, like links", random_like_links(31, 32), 12e6),
        grid("`wait`, beyond", random_beyond(22, 10), 6e6),
    ]
}

fn random_like_links(seed: u64, count: usize) -> Vec<Scenario> {
    let mut rng = Pcg64::seed_from_u64(seed);
    (0..count).map(|_| random_point(&mut rng, 7)).collect()
}

/// Like links under `policy`. Every third point has uplink alone.
fn random_under(policy: &str, seed: u64, count: usize) -> Vec<Scenario> {
    let directions = [Direction::Ul, Direction::Both, Direction::Both];
    let points = random_like_links(seed, count).into_iter();
    let directed = points.zip(directions.into_iter().cycle());
    Vec::from_iter(directed.map(|(point, direction)| under(policy, only(direction, point))))
}

/// Few legacy stations, with in turn unlike counts, unlike rates, STR stations, uplink alone and
/// downlink alone.
fn random_beyond(seed: u64, count: usize) -> Vec<Scenario> {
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
    let mcs = rng.random_range(3..=11);
    let ampdu = pick(rng, &[8, 16, 32, 42, 64, 100, 128]);
    let (width_mhz, gi_ns) = (pick(rng, &[40, 80, 160]), pick(rng, &[800, 1600, 3200]));
    let cw_min = pick(rng, &[15, 15, 15, 31]);
    let scenario = point(mld, sld, mcs, ampdu);
    Scenario {
        payload_bytes: pick(rng, &[500, 1000, 1500]),
        links: scenario.links.map(|link| LinkConfig {
            width_mhz,
            gi_ns,
            cw_min,
            ..link
        }),
        ..scenario
    }
}

/// Names a point of these grids.
pub fn describe(scenario: &Scenario) -> String {
    let Scenario {
        mld,
        str_mld,
        direction,
        ampdu,
        payload_bytes,
        links: [first, second],
        policy,
        ..
    } = scenario;
    format!(
        "{}, {direction:?}, mld {mld}, str {str_mld}, sld {}+{}, MCS {}+{}, {} MHz, {} ns, CW {}, {ampdu} x {payload_bytes} B",
        policy.name,
        first.sld,
        second.sld,
        first.mcs,
        second.mcs,
        first.width_mhz,
        first.gi_ns,
        first.cw_min
    )
}
