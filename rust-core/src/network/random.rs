//! Seeded random networks, for checking policies and engines beyond the cases one thinks of.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::{
    BssSpec, ChannelKind, FlowSpec, GroupSpec, NetworkSpec, RateControl, StationKind, TrafficKind,
    Wall,
};
use crate::scenario::random::{pick, random_link};
use crate::scenario::{AccessCategory, Band, Coverage, Direction, LinkConfig, Scenario};

/// With path loss, a station this near its AP can receive every rate that is drawn here.
const CELL_RADIUS_M: f64 = 6.0;

/// A valid, short network with at least one NSTR station. No group and no BSS names a policy.
///
/// With [`Coverage::Fast`] both engines take it. [`Coverage::Ns3`] may add path loss, walls, rate
/// control and TCP. The same `seed` and `coverage` always give the same network.
pub fn random_network(seed: u64, coverage: Coverage) -> NetworkSpec {
    let rng = &mut Pcg64::seed_from_u64(seed);
    let links = random_links(rng);
    let mut spec = NetworkSpec::from(Scenario {
        mld: 0,
        links: [links[0], links[1]],
        ampdu: pick(rng, &[8, 16, 32, 64]),
        txop_limit_us: pick(rng, &[0, 0, 0, 1024, 2528, 4096]),
        rts: rng.random_ratio(1, 4),
        duration_s: 1.0,
        ..Scenario::default()
    });
    spec.link_count = links.len();
    spec.third_link = *links.get(2).unwrap_or(&spec.third_link);

    let all_links: Vec<u8> = (0..links.len() as u8).collect();
    for index in 0..pick(rng, &[1, 1, 2, 2, 3]) {
        let is_first = index == 0;
        let links = match is_first {
            true => all_links.clone(),
            false => some_of(rng, &all_links, 1),
        };
        let name = format!("bss{index}");
        for place in 0..rng.random_range(1..=if is_first { 3 } else { 2 }) {
            let kind = match links.len() {
                _ if is_first && place == 0 => StationKind::Nstr,
                1 => StationKind::Legacy,
                _ => pick(
                    rng,
                    &[StationKind::Nstr, StationKind::Str, StationKind::Legacy],
                ),
            };
            spec.stations.push(GroupSpec {
                name: format!("group{}", spec.stations.len()),
                bss: Some(name.clone()),
                ..random_group(rng, kind, &links)
            });
        }
        spec.bss.push(BssSpec {
            name,
            links: Some(links),
            ..BssSpec::default()
        });
    }
    if coverage == Coverage::Ns3 {
        add_ns3_settings(&mut spec, rng);
    }
    spec
}

/// Narrow ones, since ns-3's time goes by the number of packets.
fn random_links(rng: &mut Pcg64) -> Vec<LinkConfig> {
    use Band::{Ghz2_4, Ghz5, Ghz6};
    let all = [Ghz2_4, Ghz5, Ghz6];
    let bands = pick(rng, &[&all[..2], &all[1..], &all[1..], &all, &all]);
    let links = bands.iter().map(|&band| {
        let link = random_link(rng, band);
        LinkConfig {
            width_mhz: link.width_mhz.min(pick(rng, &[20, 40, 80])),
            sld: 0,
            ..link
        }
    });
    links.collect()
}

/// At least `fewest` of `links`, and as often as not all.
fn some_of(rng: &mut Pcg64, links: &[u8], fewest: usize) -> Vec<u8> {
    let count = match rng.random() {
        true => links.len(),
        false => rng.random_range(fewest..=links.len()),
    };
    let mut chosen = links.to_vec();
    chosen.shuffle(rng);
    chosen.truncate(count);
    chosen.sort_unstable();
    chosen
}

fn random_group(rng: &mut Pcg64, kind: StationKind, links_of_bss: &[u8]) -> GroupSpec {
    let links = match kind {
        StationKind::Legacy => vec![pick(rng, links_of_bss)],
        _ => some_of(rng, links_of_bss, 2),
    };
    let pair =
        (kind == StationKind::Nstr).then(|| links.choose_multiple(rng, 2).copied().collect());
    GroupSpec {
        kind,
        count: Some(pick(rng, &[1, 1, 2])),
        links: Some(links),
        pair,
        mcs: rng.random_ratio(1, 4).then(|| rng.random_range(1..=9)),
        streams: rng.random_ratio(1, 6).then(|| rng.random_range(1..=2)),
        flows: (0..rng.random_range(1..=2))
            .map(|index| random_flow(rng, index))
            .collect(),
        ..GroupSpec::default()
    }
}

fn random_flow(rng: &mut Pcg64, index: u32) -> FlowSpec {
    use AccessCategory::{Be, Bk, Vi, Vo};
    use TrafficKind::{Constant, OnOff, Poisson, Saturated, XrVideo};
    let traffic = pick(
        rng,
        &[Saturated, Constant, Poisson, Poisson, OnOff, XrVideo],
    );
    let spell_ms = (traffic == OnOff).then(|| pick(rng, &[5.0, 20.0]));
    // Saturated voice would starve the rest, and little would be tested.
    let categories: &[AccessCategory] = match traffic {
        Saturated => &[Be, Be, Be, Be, Bk, Vi],
        _ => &[Be, Be, Be, Bk, Vi, Vo],
    };
    let payload_bytes = pick(rng, &[200, 700, 1500, 1500, 1500]);
    let packets_per_s = pick(rng, &[50.0, 150.0, 400.0, 1000.0]);
    FlowSpec {
        name: format!("flow{index}"),
        direction: Some(pick(rng, &[Direction::Ul, Direction::Dl, Direction::Both])),
        traffic: Some(traffic),
        load_mbps: (traffic != Saturated).then(|| packets_per_s * f64::from(payload_bytes) / 125e3),
        payload_bytes: Some(payload_bytes),
        access_category: Some(pick(rng, categories)),
        on_ms: spell_ms,
        off_ms: spell_ms,
        ..FlowSpec::default()
    }
}

fn add_ns3_settings(spec: &mut NetworkSpec, rng: &mut Pcg64) {
    spec.cell.duration_s = 0.3;
    for flow in spec.stations.iter_mut().flat_map(|group| &mut group.flows) {
        if flow.traffic() == TrafficKind::Saturated && rng.random() {
            flow.traffic = Some(TrafficKind::Tcp);
        }
    }
    if rng.random_ratio(1, 4) {
        return;
    }
    spec.channel = ChannelKind::LogDistance;
    spec.cell.radius_m = CELL_RADIUS_M;
    // From neighbours that hear each other well to ones that are hidden from each other.
    let spacing_m = pick(rng, &[15.0, 30.0, 50.0]);
    for (index, bss) in (0..).zip(&mut spec.bss) {
        let x_m = spacing_m * f64::from(index);
        bss.position = Some([x_m, 0.0]);
        if index > 0 && rng.random() {
            let wall_m = x_m - spacing_m / 2.0;
            spec.walls.push(Wall {
                name: format!("wall{index}"),
                from: [wall_m, -CELL_RADIUS_M],
                to: [wall_m, CELL_RADIUS_M],
                loss_db: pick(rng, &[5.0, 12.0]),
            });
        }
    }
    use RateControl::{Fixed, Ideal, Minstrel, Thompson};
    spec.rate_control = pick(rng, &[Fixed, Fixed, Ideal, Minstrel, Thompson]);
    if spec.rate_control != Fixed {
        spec.stations.iter_mut().for_each(|group| group.mcs = None);
        let links = spec.cell.links.iter_mut().chain([&mut spec.third_link]);
        links.for_each(|link| link.gi_ns = 800);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_network_is_valid_and_repeatable_and_has_an_nstr_station() {
        for coverage in [Coverage::Fast, Coverage::Ns3] {
            for seed in 0..300 {
                let spec = random_network(seed, coverage);
                assert_eq!(spec.lower().err(), None, "seed {seed}");
                assert!(spec.count(StationKind::Nstr) > 0 && spec.policies().count() == 1);
                assert_eq!(spec, random_network(seed, coverage));
                assert_ne!(spec, random_network(seed + 1, coverage));
            }
        }
    }
}
