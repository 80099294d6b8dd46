//! A station's PPDU on one link against its AP's group frame on the other.

use nstr::analysis::{Excuse, Rule};
use nstr_core::trace::radios::Fact;
use nstr_core::trace::{Device, Frame, Ppdu};

use crate::script::*;

fn found(ppdus: &[Ppdu]) -> Vec<Found> {
    Script::new(ppdus).with_radios().findings()
}

fn blamed(device: Device, link: u8, time_us: u64, excuse: Option<Excuse>) -> Found {
    (Rule::SendOverGroupFrame, device, link, time_us, excuse)
}

#[test]
fn whoever_starts_second_is_blamed() {
    for frame in [Frame::Beacon, Frame::Data, Frame::Management] {
        let group = Ppdu {
            frame,
            ..beacon(0, 2000)
        };
        let beside = |start_us| found(&[group, data(MLD, AP, 1, start_us, 3000)]);
        assert_eq!(beside(2100), [blamed(MLD, 1, 2100, None)]);
        assert_eq!(beside(1900), [blamed(AP, 0, 2000, None)]);
        assert_eq!(beside(2005), [blamed(MLD, 1, 2005, Some(Excuse::SameSlot))]);
        assert_eq!(beside(2400), []);
    }
}

#[test]
fn the_ap_answers_for_the_response_that_it_asks_for() {
    let downlink = data(AP, MLD, 1, 2100, 2200);
    assert_eq!(
        found(&[beacon(0, 2000), downlink, response(downlink)]),
        [blamed(AP, 1, 2100, None)]
    );
}

#[test]
fn a_station_that_missed_the_preamble_is_excused_but_no_other() {
    let (first, again) = (data(MLD, AP, 1, 1995, 2050), data(MLD, AP, 1, 2100, 2150));
    let another = data(OTHER_MLD, AP, 1, 2200, 2250);
    assert_eq!(
        found(&[first, beacon(0, 2000), again, another]),
        [
            blamed(AP, 0, 2000, Some(Excuse::SameSlot)),
            blamed(MLD, 1, 2100, Some(Excuse::Deaf)),
            blamed(OTHER_MLD, 1, 2200, None),
        ]
    );
    let collided = [
        beacon(0, 2000),
        lost(data(SLD[0], AP, 0, 2000, 2300)),
        again,
    ];
    assert_eq!(
        found(&collided),
        [blamed(MLD, 1, 2100, Some(Excuse::Collision))]
    );
}

#[test]
fn it_binds_only_the_nstr_stations_of_that_ap() {
    let ppdus = [beacon(0, 2000), data(MLD, AP, 1, 2100, 3000)];
    for (fact, value) in [(Fact::Joined, 1), (Fact::Left, 0)] {
        assert_eq!(
            Script::new(&ppdus)
                .fact(MLD, 0, 1500, fact, value)
                .findings(),
            []
        );
    }
    assert_eq!(found(&[ppdus[0], data(STR, AP, 1, 2100, 3000)]), []);
    let cf_end = Ppdu {
        frame: Frame::CfEnd,
        ..ppdus[0]
    };
    assert_eq!(found(&[cf_end, ppdus[1]]), []);
}
