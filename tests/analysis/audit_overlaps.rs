//! Each rule on overlapping PPDUs and on counters: a trace that trips it, and a near miss.

use nstr::analysis::Excuse::{Collision, Deaf, SameSlot, WindowEdge};
use nstr::analysis::Rule::{EndAlignment, SendWhileReceiving, StartAlignment, UnexpiredCounter};
use nstr::analysis::analyze_run;
use nstr_core::trace::{Device, DeviceLink, Frame, Ppdu};

use crate::script::*;

fn later_by_1_ns(ppdu: Ppdu) -> Ppdu {
    Ppdu {
        start_ns: ppdu.start_ns + 1,
        end_ns: ppdu.end_ns + 1,
        ..ppdu
    }
}

#[test]
fn starts_may_be_4_us_apart_and_no_more() {
    let first = data(MLD, AP, 0, 2000, 3000);
    let second = data(MLD, AP, 1, 2004, 3000);
    assert_eq!(findings(&[first, second]), []);
    assert_eq!(
        findings(&[first, later_by_1_ns(second)]),
        [(StartAlignment, MLD, 1, 2004, None)]
    );
}

#[test]
fn ends_may_be_8_us_apart_and_no_more() {
    for (sender, receiver) in [(MLD, AP), (AP, MLD)] {
        let first = data(sender, receiver, 0, 2000, 3000);
        let second = data(sender, receiver, 1, 2000, 3008);
        assert_eq!(findings(&[first, second]), []);
        assert_eq!(
            findings(&[first, later_by_1_ns(second)]),
            [(EndAlignment, sender, 1, 2000, None)]
        );
    }
}

#[test]
fn the_limits_are_those_of_the_run() {
    let mut script = Script::new(&[data(MLD, AP, 0, 2000, 3000), data(MLD, AP, 1, 2006, 3012)]);
    assert_eq!(script.findings().len(), 2);
    script.scenario.nstr.start_tolerance_ns = 6_000;
    script.scenario.nstr.end_tolerance_ns = 12_000;
    assert_eq!(script.findings(), []);
}

#[test]
fn the_ap_may_join_late_and_the_two_block_acks_need_no_alignment() {
    let [first, second] = [data(AP, MLD, 0, 2000, 3000), data(AP, MLD, 1, 2500, 3007)];
    let script = Script::new(&[first, second, response(first), response(second)]);
    assert_eq!(script.findings(), []);
    let audit = script.figures().audit;
    let paired = audit.downlink;
    assert_eq!((audit.uplink.pairs, paired.pairs), (0, 1));
    assert_eq!(paired.max_start_offset_ns, 500_000);
    assert_eq!(paired.max_end_offset_ns, 7_000);
}

#[test]
fn a_ppdu_that_asks_for_no_response_may_end_when_it_likes() {
    let unanswered = Ppdu {
        wants_response: false,
        ..data(AP, MLD, 1, 2100, 2500)
    };
    assert_eq!(findings(&[data(AP, MLD, 0, 2000, 3000), unanswered]), []);
}

#[test]
fn str_stations_different_stations_and_beacons_are_free() {
    let beacon = Ppdu {
        frame: Frame::Beacon,
        wants_response: false,
        ..lost(data(AP, Device::Broadcast, 1, 2100, 2400))
    };
    for pair in [
        [data(STR, AP, 0, 2000, 3000), data(STR, AP, 1, 2100, 2500)],
        [data(STR, AP, 0, 2000, 3000), data(AP, STR, 1, 2100, 2500)],
        [
            data(AP, MLD, 0, 2000, 3000),
            data(AP, OTHER_MLD, 1, 2100, 2500),
        ],
        [
            data(MLD, AP, 0, 2000, 3000),
            data(AP, OTHER_MLD, 1, 2100, 2500),
        ],
        [data(MLD, AP, 0, 2000, 3000), beacon],
    ] {
        assert_eq!(findings(&pair), [], "{pair:?}");
    }
}

#[test]
fn whoever_starts_second_is_blamed_unless_it_was_in_the_same_slot() {
    for (first, second) in [(AP, MLD), (MLD, AP)] {
        let at = |start_us| {
            findings(&[
                data(first, second, 0, 2000, 3000),
                data(second, first, 1, start_us, 3500),
            ])
        };
        let blamed = |start_us, excuse| [(SendWhileReceiving, second, 1, start_us, excuse)];
        assert_eq!(at(2008), blamed(2008, Some(SameSlot)));
        assert_eq!(at(2009), blamed(2009, None));
        assert_eq!(at(2999), blamed(2999, None));
    }
    let back_to_back = [data(MLD, AP, 0, 2000, 3000), rts(AP, MLD, 1, 3000)];
    assert_eq!(findings(&back_to_back), []);
}

#[test]
fn a_collision_hides_a_ppdu_only_if_it_came_first_and_nothing_was_decoded() {
    let uplink = data(MLD, AP, 0, 2000, 3000);
    let downlink = lost(data(AP, MLD, 1, 2300, 2900));
    let legacy =
        |link: u8, start_us| lost(data(SLD[link as usize], AP, link, start_us, start_us + 200));
    let blamed = |excuse| [(SendWhileReceiving, AP, 1, 2300, excuse)];
    let hidden = blamed(Some(Collision));
    assert_eq!(findings(&[lost(uplink), legacy(0, 2000), downlink]), hidden);
    assert_eq!(findings(&[lost(uplink), legacy(0, 1998), downlink]), hidden);
    assert_eq!(findings(&[uplink, legacy(0, 2000), downlink]), blamed(None));
    for harmless in [legacy(0, 2400), legacy(0, 1800), legacy(1, 2000)] {
        assert_eq!(findings(&[lost(uplink), harmless, downlink]), blamed(None));
    }
}

#[test]
fn a_station_that_was_deaf_to_the_preamble_could_not_know() {
    let mut script = Script::new(&[
        data(MLD, AP, 0, 2000, 2500),
        lost(data(AP, MLD, 1, 2200, 5000)),
        data(MLD, AP, 0, 3000, 3500),
    ]);
    let blamed = |excuse| {
        [
            (SendWhileReceiving, AP, 1, 2200, None),
            (SendWhileReceiving, MLD, 0, 3000, excuse),
        ]
    };
    assert_eq!(script.findings(), blamed(Some(Deaf)));
    script.scenario.nstr.interference = false;
    assert_eq!(script.findings(), blamed(None));
}

#[test]
fn a_block_ack_is_the_fault_of_the_ap_that_asked_for_it() {
    let short = data(AP, MLD, 1, 2100, 2500);
    assert_eq!(
        findings(&[data(AP, MLD, 0, 2000, 3000), short, response(short)]),
        [
            (EndAlignment, AP, 1, 2100, None),
            (SendWhileReceiving, AP, 1, 2100, None)
        ]
    );
}

#[test]
fn whoever_starts_into_a_coming_response_is_blamed() {
    for (sender, receiver) in [(AP, MLD), (MLD, AP)] {
        let first = data(sender, receiver, 0, 2000, 2060);
        let at = |start_us| {
            let second = data(sender, receiver, 1, start_us, 3000);
            findings(&[first, response(first), second])
        };
        assert_eq!(at(2070), [(SendWhileReceiving, sender, 1, 2070, None)]);
        assert_eq!(at(2119), [(SendWhileReceiving, sender, 1, 2119, None)]);
        assert_eq!(at(2120), []);
    }
}

#[test]
fn data_after_a_cts_shares_the_excuse_of_its_rts_but_the_next_ppdu_needs_its_own() {
    let request = rts(MLD, AP, 0, 2000);
    let forced = continued(data(MLD, AP, 0, 2128, 2500));
    let mut ppdus = vec![request, response(request), forced, response(forced)];
    ppdus.push(lost(data(AP, MLD, 1, 2003, 4000)));
    let first = (SendWhileReceiving, AP, 1, 2003, Some(SameSlot));
    assert_eq!(findings(&ppdus), [first]);
    ppdus.push(continued(data(MLD, AP, 0, 2576, 3000)));
    let next = (SendWhileReceiving, MLD, 0, 2576, Some(Deaf));
    assert_eq!(findings(&ppdus), [first, next]);
}

#[test]
fn the_ap_is_blamed_for_starting_between_a_cts_and_its_data() {
    let request = rts(MLD, AP, 0, 2000);
    assert_eq!(
        findings(&[
            request,
            response(request),
            lost(data(AP, MLD, 1, 2125, 4000)),
            continued(data(MLD, AP, 0, 2128, 2500)),
        ]),
        [(SendWhileReceiving, AP, 1, 2125, None)]
    );
}

#[test]
fn nobody_is_blamed_for_what_the_window_cut_off() {
    let downlink = |start_us| lost(data(AP, MLD, 1, start_us, 2500));
    let uplink = data(MLD, AP, 0, 500, 3000);
    assert_eq!(findings(&[uplink, downlink(900)]), []);
    let blamed = |excuse| [(SendWhileReceiving, AP, 1, 1100, excuse)];
    assert_eq!(findings(&[uplink, downlink(1100)]), blamed(None));
    let maybe_hidden = [lost(uplink), downlink(1100)];
    assert_eq!(findings(&maybe_hidden), blamed(Some(WindowEdge)));
    let unasked = response(data(AP, MLD, 0, 500, 990));
    assert_eq!(findings(&[downlink(900), unasked]), []);
    let after_cts = continued(data(MLD, AP, 0, 1010, 3000));
    assert_eq!(findings(&[downlink(900), after_cts]), []);
}

#[test]
fn a_free_ride_is_access_without_an_expired_counter() {
    let with_counter = |counter| {
        let joining = Ppdu {
            counter,
            ..data(MLD, AP, 1, 2000, 3000)
        };
        findings(&[data(MLD, AP, 0, 2000, 3000), joining])
    };
    assert_eq!(with_counter(0), []);
    assert_eq!(with_counter(1), [(UnexpiredCounter, MLD, 1, 2000, None)]);
}

#[test]
fn only_the_nstr_pair_of_three_links_is_bound() {
    let sent_to_on = |link| {
        let script = Script::new(&[
            data(MLD, AP, 0, 2000, 3000),
            data(AP, MLD, link, 2100, 2500),
        ]);
        let mut info = script.info();
        for device in &mut info.devices[..2] {
            device.links.push(DeviceLink::of_only_ap(2));
            device.nstr.iter_mut().for_each(|pair| pair.links = [2, 0]);
        }
        findings_of(&analyze_run(script.write_with(&info, |_| {}).path()).unwrap())
    };
    assert_eq!(sent_to_on(1), []);
    assert_eq!(sent_to_on(2), [(SendWhileReceiving, AP, 2, 2100, None)]);
}

#[test]
fn a_ppdu_on_another_aps_channel_hides_nothing() {
    let script = Script::new(&[
        lost(data(MLD, AP, 0, 2000, 3000)),
        data(SLD[0], Device::Ap(1), 0, 2000, 3000),
        lost(data(AP, MLD, 1, 2300, 2900)),
    ]);
    let excuse_on = |channel| {
        let mut info = script.info();
        let legacy = info
            .devices
            .iter_mut()
            .find(|one| one.name == SLD[0])
            .unwrap();
        legacy.links[0].channel = channel;
        let mut second_ap = legacy.clone();
        second_ap.name = Device::Ap(1);
        info.devices.push(second_ap);
        let figures = analyze_run(script.write_with(&info, |_| {}).path()).unwrap();
        figures.audit.findings[0].excuse
    };
    assert_eq!(excuse_on(0), Some(Collision));
    assert_eq!(excuse_on(7), None);
}
