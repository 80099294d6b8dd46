//! More than a cell: several BSSs, a third link, and stations with rates of their own.

use nstr_policy::Activity;

use super::*;
use crate::network::{BssSpec, GroupSpec, StationKind};
use crate::scenario::Band;

const STATION: Device = Device::Mld(0);

/// A BSS for each entry, with one station that has an uplink stream and then a downlink one.
fn network(policy: &str, link_count: usize, stations: &[(StationKind, &[u8])]) -> NetworkSpec {
    let mut spec = NetworkSpec::from(Scenario {
        mld: 0,
        ..scenario(policy)
    });
    spec.cell.links.iter_mut().for_each(|link| link.sld = 0);
    spec.link_count = link_count;
    (spec.third_link.sld, spec.third_link.band) = (0, Band::Ghz5);
    for (index, &(kind, links)) in stations.iter().enumerate() {
        let name = format!("n{index}");
        spec.bss.push(BssSpec {
            name: name.clone(),
            links: Some(links.to_vec()),
            ..BssSpec::default()
        });
        spec.stations.push(GroupSpec {
            bss: Some(name.clone()),
            name,
            kind,
            ..GroupSpec::default()
        });
    }
    spec
}

fn tri_band(policy: &str) -> NetworkSpec {
    network(policy, 3, &[(StationKind::Nstr, &[0, 1, 2])])
}

fn with_neighbour(policy: &str) -> NetworkSpec {
    let stations = [
        (StationKind::Nstr, &[0, 1][..]),
        (StationKind::Legacy, &[1]),
    ];
    network(policy, 2, &stations)
}

fn set_counters(engine: &mut Engine, device: Device, counters: &[u32]) {
    for (link, &counter) in (0..).zip(counters) {
        engine.count(engine.radio(device, link), &[counter]);
    }
}

#[test]
fn a_third_link_neither_deafens_the_pair_nor_waits_for_it() {
    let log = play_network(&tri_band("wait"), |engine| {
        engine.offer(0, 250, 1500);
        set_counters(engine, STATION, &[0, 4, 9]);
    });
    let data = [0, 1, 2].map(|link| log.sent(Frame::Data, STATION, link)[0]);
    assert_eq!(data.map(|it| it.start_ns), [0, 9, 9].map(expiry_ns));
    assert_eq!(data.map(|it| it.received_mpdus), [128, 61, 61]);
    assert!(log.events.iter().all(|event| event.link > 0));
}

#[test]
fn a_policy_calls_the_lower_link_of_the_pair_its_first() {
    let log = play_network(&tri_band("single-link"), |engine| {
        engine.offer(1, 10, 1500);
        set_counters(engine, Device::Ap(0), &[NEVER, 30, 0]);
    });
    assert_eq!(log.times(EventKind::Skip, 2)[0], expiry_ns(0));
    assert_eq!(
        log.sent(Frame::Data, Device::Ap(0), 1)[0].received_mpdus,
        10
    );
}

#[test]
fn a_neighbour_shares_the_channel_and_answers_for_itself() {
    let log = play_network(&with_neighbour("async"), |engine| {
        engine.offer(2, 10, 1500);
        engine.count(engine.radio(Device::Sld(0), 1), &[2]);
        engine.offer(0, 10, 1500);
        set_counters(engine, STATION, &[NEVER, 7]);
    });
    let answer = log.sent(Frame::BlockAck, Device::Ap(1), 1)[0];
    let data = log.sent(Frame::Data, STATION, 1)[0];
    assert_eq!(answer.receiver, Device::Sld(0));
    assert_eq!(
        (data.start_ns, data.receiver),
        (answer.end_ns + expiry_ns(4), Device::Ap(0))
    );
}

#[test]
fn a_station_keeps_quiet_for_its_own_aps_beacon_only() {
    let start_ns = |ap| {
        let log = play_network(&with_neighbour("async"), |engine| {
            engine.plan_beacon(engine.radio(Device::Ap(ap), 1), 0);
            engine.offer(0, 10, 1500);
            set_counters(engine, STATION, &[5, NEVER]);
        });
        log.sent(Frame::Data, STATION, 0)[0].start_ns
    };
    assert!(start_ns(0) > 300 * US);
    assert_eq!(start_ns(1), expiry_ns(5));
}

#[test]
fn a_ppdu_with_more_streams_than_a_station_has_antennas_stays_unidentified() {
    for (streams, activity) in [(1, Activity::Overheard), (2, Activity::Unidentified)] {
        let mut spec = with_neighbour("async");
        spec.stations[1].streams = Some(streams);
        play_network(&spec, |engine| {
            engine.offer(2, 100, 1500);
            engine.advance(500 * US);
            let radio = engine.radio(STATION, 1);
            assert_eq!(engine.situation(radio).activity, activity);
            assert!(engine.is_locked(radio));
        });
    }
}

#[test]
fn a_stations_own_rate_sets_its_data_and_its_answers() {
    let durations_ns = |mcs| {
        let mut spec = network("wait", 1, &[(StationKind::Legacy, &[0])]);
        spec.stations[0].mcs = mcs;
        let log = play_network(&spec, |engine| engine.offer(1, 1, 1500));
        Vec::from_iter(log.ppdus.iter().map(|it| it.end_ns - it.start_ns))
    };
    assert_eq!(durations_ns(None), [84_800, 28_000]);
    assert_eq!(durations_ns(Some(0)), [397_600, 44_000]);
}
