//! Streams: their arrivals, the queue that they share, and their records.

use super::*;
use crate::fast::simulate_network;
use crate::network::{FlowSpec, GroupSpec, StationKind, TrafficKind, random_network};
use crate::policy::built_ins;
use crate::scenario::{Coverage, Direction};
use crate::trace::streams::Fate;
use crate::traffic::Arrivals;

/// One legacy station whose uplink flows share a queue, each given by its traffic and payload.
fn sharing(flows: &[(TrafficKind, u32)]) -> NetworkSpec {
    let mut spec = NetworkSpec::from(Scenario {
        mld: 0,
        ampdu: 4,
        direction: Direction::Ul,
        duration_s: 0.2,
        ..Scenario::default()
    });
    spec.cell.links.iter_mut().for_each(|link| link.sld = 0);
    let flows = flows.iter().map(|&(traffic, payload_bytes)| FlowSpec {
        name: format!("of{payload_bytes}"),
        traffic: Some(traffic),
        load_mbps: (traffic != TrafficKind::Saturated).then_some(20.0),
        payload_bytes: Some(payload_bytes),
        ..FlowSpec::default()
    });
    spec.stations.push(GroupSpec {
        name: "laptop".to_owned(),
        kind: StationKind::Legacy,
        flows: flows.collect(),
        ..GroupSpec::default()
    });
    spec
}

fn packets(log: &Log, stream: u32, is_wanted: fn(Fate) -> bool) -> u32 {
    let records = log.streams.iter();
    let wanted = records.filter(|it| it.stream == stream && is_wanted(it.fate));
    wanted.map(|it| it.packets).sum()
}

#[test]
fn more_small_packets_fit_an_ampdu_and_each_arrives_as_its_mpdu_ends() {
    let spec = sharing(&[(TrafficKind::Poisson, 1500), (TrafficKind::Poisson, 344)]);
    let log = play_network(&spec, |engine| {
        engine.offer(0, 2, 1500);
        engine.offer(1, 20, 344);
    });
    let data = log.sent(Frame::Data, Device::Sld(0), 0)[0];
    assert_eq!((data.mpdus, data.delivered_bytes), (9, 3000 + 7 * 344));
    let times = log.streams.iter().filter_map(|it| match it.fate {
        Fate::Delivered { last_ns, step_ns } => Some((last_ns, u64::from(step_ns))),
        _ => None,
    });
    let [(large_ns, large_step_ns), (small_ns, small_step_ns), ..] = Vec::from_iter(times)[..]
    else {
        panic!("{log:#?}");
    };
    assert_eq!(small_ns, data.end_ns);
    assert!((small_ns - large_ns).abs_diff(7 * small_step_ns) < 10);
    assert!(large_step_ns.abs_diff(small_step_ns * 1544 / 388) < 10);
}

#[test]
fn each_stream_of_a_queue_has_its_own_backlog() {
    let spec = sharing(&[(TrafficKind::Poisson, 1500), (TrafficKind::Poisson, 700)]);
    let log = play_network(&spec, |engine| {
        engine.advance(US);
        engine.offer(0, 1030, 1500);
        engine.offer(1, 5, 700);
    });
    let dropped = [0, 1].map(|stream| packets(&log, stream, |fate| fate == Fate::Dropped));
    assert_eq!(dropped, [6, 0]);
}

#[test]
fn a_stream_offers_its_arrivals_and_a_saturated_one_beside_it_takes_the_rest() {
    let spec = sharing(&[(TrafficKind::XrVideo, 1500), (TrafficKind::Saturated, 700)]);
    let (network, mut log) = (spec.lower().unwrap(), Log::default());
    let window = simulate_network(&network, 5, &mut log).unwrap();
    assert_eq!(window.start_ns, network.warm_up_ns());
    assert_eq!(window.duration_ns(), network.duration_ns());

    let mut arrivals = Arrivals::new(&network.streams[0], 5).unwrap().unwrap();
    let bursts = std::iter::repeat_with(|| arrivals.next_burst().unwrap())
        .skip_while(|burst| burst.time_ns <= window.start_ns)
        .take_while(|burst| burst.time_ns <= window.end_ns);
    let expected = BTreeMap::from_iter(bursts.map(|burst| (burst.time_ns, burst.bytes(1500))));
    let mut offered = BTreeMap::new();
    for record in (log.streams.iter()).filter(|it| it.stream == 0 && it.fate == Fate::Offered) {
        *offered.entry(record.offered_ns).or_default() += record.bytes;
    }
    assert!(offered.len() >= 11 && offered == expected);
    let delivered = |stream| packets(&log, stream, |fate| matches!(fate, Fate::Delivered { .. }));
    assert!(delivered(1) > 5 * delivered(0) && delivered(0) > 300);
}

#[test]
fn the_streams_account_for_every_delivered_byte_except_in_a_cell() {
    for (seed, policy) in (0..40).zip(built_ins().iter().cycle()) {
        let mut spec = random_network(seed, Coverage::Fast);
        (spec.cell.policy, spec.cell.duration_s) = (PolicySpec::named(&policy.name), 0.3);
        let mut log = Log::default();
        simulate_network(&spec.lower().unwrap(), seed, &mut log).unwrap();
        let delivered = (log.streams.iter()).filter(|it| matches!(it.fate, Fate::Delivered { .. }));
        let bytes: u64 = delivered.map(|it| it.bytes).sum();
        let on_air: u64 = log.ppdus.iter().map(|it| it.delivered_bytes).sum();
        assert!(bytes > 0 && bytes == on_air, "seed {seed}");
    }
    let log = play(&scenario("wait"), |engine| engine.legacy_sends(0, 10, 0));
    assert_eq!(log.streams, []);
}
