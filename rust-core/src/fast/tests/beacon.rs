//! An NSTR station hears the beacons of one link, whatever goes on on the other.

use super::*;
use crate::fast::simulate;
use crate::policy::built_ins;
use crate::scenario::Direction;

const PIFS_NS: u64 = SIFS_NS + SLOT_NS;

#[test]
fn a_lone_exchange_ends_before_the_other_links_beacon_is_due() {
    let due_ns = 1_000 * US;
    let log = play(&scenario("async"), |engine| {
        engine.plan_beacon(AP[1], due_ns);
        engine.sends(MLD, AP[0], 128, [0, NEVER]);
    });
    let data = log.first(Frame::Data, MLD[0]);
    let slack_ns = due_ns - log.first(Frame::BlockAck, AP[0]).end_ns;
    let mpdu_ns = (data.end_ns - data.start_ns) / u64::from(data.mpdus);
    assert!(slack_ns < 2 * mpdu_ns, "{slack_ns} ns were left unused");
    let beacon = log.first(Frame::Beacon, AP[1]);
    assert_eq!(beacon.start_ns, due_ns + PIFS_NS);
    assert!(log.frames(Frame::Data, MLD[0])[1].start_ns >= beacon.end_ns);
}

#[test]
fn a_station_waits_for_a_beacon_that_a_busy_link_delays() {
    let log = play(&scenario("async"), |engine| {
        engine.legacy_sends(1, 128, 0);
        engine.plan_beacon(AP[1], 200 * US);
        engine.sends(MLD, AP[0], 128, [30, NEVER]);
    });
    let beacon = log.first(Frame::Beacon, AP[1]);
    assert!(beacon.start_ns > 2_000 * US);
    assert!(log.first(Frame::Data, MLD[0]).start_ns >= beacon.end_ns);
}

#[test]
fn a_beacon_waits_only_for_an_answer_that_would_run_into_it() {
    let run = |due_ns| {
        play(&scenario("wait"), |engine| {
            engine.plan_beacon(AP[1], due_ns);
            engine.sends(AP, MLD[0], 128, [0, NEVER]);
        })
    };
    let early = run(500 * US);
    assert_eq!(
        early.first(Frame::Beacon, AP[1]).start_ns,
        500 * US + PIFS_NS
    );
    let late = run(early.first(Frame::Data, AP[0]).end_ns - 100 * US);
    let answered_ns = late.first(Frame::BlockAck, MLD[0]).end_ns;
    let start_ns = late.first(Frame::Beacon, AP[1]).start_ns;
    assert!((answered_ns..=answered_ns + SLOT_NS).contains(&start_ns));
}

#[test]
fn data_beside_a_beacon_is_answered_after_it() {
    for packets in [2, 128] {
        let log = play(&scenario("wait"), |engine| {
            engine.plan_beacon(AP[1], 0);
            engine.sends(AP, MLD[0], packets, [3, NEVER]);
        });
        let data = log.first(Frame::Data, AP[0]);
        assert_eq!((data.start_ns, data.mpdus), (expiry_ns(3), packets));
        assert_eq!(data.padding_ns > 0, packets == 2);
        let beacon = log.first(Frame::Beacon, AP[1]);
        assert!(log.first(Frame::BlockAck, MLD[0]).start_ns >= beacon.end_ns);
    }
}

#[test]
fn under_every_built_in_stations_send_over_few_beacons() {
    for policy in built_ins() {
        for (mld, sld, direction) in [(1, 0, Direction::Both), (3, 1, Direction::Ul)] {
            let mut busy = Scenario {
                mld,
                direction,
                policy: PolicySpec::named(&policy.name),
                duration_s: 10.0,
                ..Scenario::default()
            };
            busy.links.iter_mut().for_each(|link| link.sld = sld);
            let mut log = Log::default();
            simulate(&busy, 1, &mut log).unwrap();
            let of = |wanted: fn(&Ppdu) -> bool| log.ppdus.iter().filter(move |ppdu| wanted(ppdu));
            let beacons: Vec<_> = of(|ppdu| ppdu.frame == Frame::Beacon).collect();
            let sent: Vec<_> = of(|ppdu| ppdu.sender == Device::Mld(0)).collect();
            let overlaps = |one: &Ppdu, other: &Ppdu| {
                one.start_ns < other.end_ns && other.start_ns < one.end_ns
            };
            let missed = beacons
                .iter()
                .filter(|beacon| sent.iter().any(|ppdu| overlaps(ppdu, beacon)))
                .count();
            assert!(
                beacons.len() >= 194,
                "{}: beacons were left out",
                policy.name
            );
            assert!(missed * 10 <= beacons.len(), "{}: {missed}", policy.name);
        }
    }
}
