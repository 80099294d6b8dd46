//! The random networks on which `aware` is judged. Each is drawn from its seed alone.

use nstr_core::network::{BssSpec, FlowSpec, GroupSpec, NetworkSpec, StationKind, TrafficKind};
use nstr_core::scenario::{AccessCategory, Band, Direction, Scenario};
use nstr_policy::{Rng, view};

/// The group whose figures count.
pub const SUBJECT: &str = "subject";

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.draw(choices.len() as u32 - 1) as usize]
}

/// Two links without stations: alike, or if `may_differ` mostly of other bands, widths and rates.
fn empty(rng: &mut Rng, may_differ: bool) -> NetworkSpec {
    let mut cell = Scenario {
        mld: 0,
        ampdu: pick(rng, &[32, 64, 64, 128]),
        warm_up_s: Some(1.0),
        ..Scenario::default()
    };
    for link in &mut cell.links {
        (link.sld, link.width_mhz, link.mcs) = (0, pick(rng, &[40, 80, 80, 160]), 4 + rng.draw(7));
    }
    match rng.draw(if may_differ { 3 } else { 0 }) {
        0 => {
            (cell.links[1].width_mhz, cell.links[1].mcs) =
                (cell.links[0].width_mhz, cell.links[0].mcs)
        }
        1 => (),
        _ => (cell.links[0].band, cell.links[0].width_mhz) = (Band::Ghz2_4, pick(rng, &[20, 40])),
    }
    cell.into()
}

fn group(name: &str, kind: StationKind, count: u32, flows: Vec<FlowSpec>) -> GroupSpec {
    view!(GroupSpec {
        name: name.to_owned(),
        kind,
        count: Some(count),
        flows
    })
}

fn bulk(direction: Direction) -> Vec<FlowSpec> {
    vec![view!(FlowSpec {
        name: "bulk".to_owned(),
        direction: Some(direction)
    })]
}

fn legacy_on(link: u8, count: u32, flows: Vec<FlowSpec>) -> GroupSpec {
    let stations = group(&format!("legacy-{link}"), StationKind::Legacy, count, flows);
    view!(GroupSpec {
        links: Some(vec![link]),
        ..stations
    })
}

/// One to three NSTR stations that send or receive all they can, on any two links, beside up to three
/// legacy senders on each.
pub fn any_links(seed: u64) -> NetworkSpec {
    let rng = &mut Rng::new(seed);
    let mut network = empty(rng, true);
    let flows = bulk(pick(rng, &[Direction::Ul, Direction::Dl]));
    network.stations.push(group(
        SUBJECT,
        StationKind::Nstr,
        pick(rng, &[1, 1, 2, 3]),
        flows,
    ));
    for link in 0..2 {
        network.stations.push(legacy_on(
            link,
            pick(rng, &[0, 0, 1, 2, 3]),
            bulk(Direction::Ul),
        ));
    }
    network
}

/// The paper's cell at any rate: one to seven saturated NSTR stations, and as many as seven legacy
/// ones per link, with or without downlink.
pub fn beside_legacy(seed: u64) -> NetworkSpec {
    let rng = &mut Rng::new(seed);
    let mut network = empty(rng, false);
    let direction = pick(rng, &[Direction::Ul, Direction::Both]);
    network.stations.push(group(
        SUBJECT,
        StationKind::Nstr,
        1 + rng.draw(6),
        bulk(direction),
    ));
    let legacy = 1 + rng.draw(6);
    network
        .stations
        .extend([0, 1].map(|link| legacy_on(link, legacy, bulk(direction))));
    network
}

/// One to three headsets, a download in their BSS, and a neighbour on one link or on both.
pub fn xr(seed: u64) -> NetworkSpec {
    let rng = &mut Rng::new(seed);
    let mut network = empty(rng, false);
    network.cell.ampdu = 64;
    for link in &mut network.cell.links {
        (link.width_mhz, link.mcs) = (pick(rng, &[80, 160]), 7 + rng.draw(4));
    }
    let category = Some(pick(rng, &[AccessCategory::Be, AccessCategory::Vi]));
    let video = view!(FlowSpec {
        name: "video".to_owned(),
        direction: Some(Direction::Dl),
        traffic: Some(TrafficKind::XrVideo),
        load_mbps: Some(pick(rng, &[30.0, 45.0])),
        access_category: category,
    });
    let pose = view!(FlowSpec {
        name: "pose".to_owned(),
        direction: Some(Direction::Ul),
        load_mbps: Some(0.2),
        payload_bytes: Some(100),
        deadline_ms: Some(10.0),
        access_category: category,
    });
    let mut loaded = |direction| {
        let load_mbps = pick(rng, &[Some(20.0), Some(100.0), None]);
        let traffic = load_mbps.map(|_| TrafficKind::Poisson);
        vec![view!(FlowSpec {
            load_mbps,
            traffic,
            ..bulk(direction).remove(0)
        })]
    };
    let others = [
        loaded(Direction::Dl),
        loaded(Direction::Ul),
        loaded(Direction::Ul),
    ];
    let [download, first, second] = others;
    network.bss = Vec::from(["home", "next-door"].map(|name| {
        view!(BssSpec {
            name: name.to_owned()
        })
    }));
    let next_door = |stations| {
        view!(GroupSpec {
            bss: Some("next-door".to_owned()),
            ..stations
        })
    };
    network.stations = vec![
        group(
            SUBJECT,
            StationKind::Nstr,
            1 + rng.draw(2),
            vec![video, pose],
        ),
        group("laptop", StationKind::Str, 1, download),
        next_door(legacy_on(0, 1, first)),
        next_door(legacy_on(1, rng.draw(1), second)),
    ];
    network
}
