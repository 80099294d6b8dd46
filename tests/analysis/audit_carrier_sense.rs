//! The idle air before a TXOP. AIFS is 43 µs here, PIFS 25 µs and a slot 9 µs.

use nstr::analysis::Rule;
use nstr_core::trace::radios::Fact;
use nstr_core::trace::{Device, Ppdu};

use crate::script::*;

/// `later` after another device's PPDU on link 0, from 2000 to 3000 µs.
fn after_another(later: Ppdu) -> Script {
    Script::new(&[data(SLD[0], AP, 0, 2000, 3000), later]).with_radios()
}

fn blamed(device: Device, time_us: u64) -> Vec<Found> {
    vec![(Rule::CarrierSense, device, 0, time_us, None)]
}

#[test]
fn every_kind_of_device_must_wait_for_its_aifs() {
    for (sender, receiver) in [(MLD, AP), (STR, AP), (SLD[0], AP), (AP, STR)] {
        let at = |start_us| after_another(data(sender, receiver, 0, start_us, 4000)).findings();
        assert_eq!(at(3043), []);
        assert_eq!(at(3042), blamed(sender, 3042));
        assert_eq!(at(2500), blamed(sender, 2500));
    }
}

#[test]
fn a_beacon_waits_for_pifs() {
    assert_eq!(after_another(beacon(0, 3025)).findings(), []);
    assert_eq!(after_another(beacon(0, 3024)).findings(), blamed(AP, 3024));
}

#[test]
fn starts_within_a_slot_are_a_collision() {
    let at = |start_us| after_another(data(MLD, AP, 0, start_us, 4000)).findings();
    assert_eq!((at(2008), at(2009)), (vec![], blamed(MLD, 2009)));
}

#[test]
fn only_an_opening_on_the_same_channel_is_held_to_it() {
    let early = data(MLD, AP, 0, 3016, 4000);
    for other in [continued(early), Ppdu { link: 1, ..early }] {
        assert_eq!(after_another(other).findings(), []);
    }
    let moved = after_another(early).fact(MLD, 0, 3016, Fact::Channel, 7);
    assert_eq!(moved.findings(), []);
}

#[test]
fn the_aifs_is_the_one_that_the_device_has_then() {
    let early = || after_another(data(MLD, AP, 0, 3034, 4000));
    assert_eq!(
        early().fact(MLD, 0, 3034, Fact::Aifs, 34_000).findings(),
        []
    );
    let anothers = early().fact(STR, 0, 3034, Fact::Aifs, 34_000);
    assert_eq!(anothers.findings(), blamed(MLD, 3034));
}

#[test]
fn a_hidden_ppdu_frees_only_the_device_that_missed_it_and_only_from_that_ppdu() {
    let missed = |device, end_ns| {
        let script = after_another(data(MLD, AP, 0, 2500, 4000));
        (script.fact(device, 0, 2500, Fact::Unsensed, end_ns)).findings()
    };
    assert_eq!(missed(MLD, 3_000_000), []);
    assert_eq!(missed(STR, 3_000_000), blamed(MLD, 2500));
    assert_eq!(missed(MLD, 2_900_000), blamed(MLD, 2500));
}

#[test]
fn a_trace_that_does_not_tell_its_radios_is_not_checked_and_says_so() {
    let ppdus = [
        data(SLD[0], AP, 0, 2000, 3000),
        data(MLD, AP, 0, 2500, 4000),
    ];
    let counts = |script: Script| {
        let audit = script.figures().audit;
        (audit.openings_checked, audit.violations)
    };
    assert_eq!(counts(Script::new(&ppdus)), (0, 0));
    assert_eq!(counts(Script::new(&ppdus).with_radios()), (2, 1));
}
