//! What `radios.csv` changes: excuses under fading, overlapping channels and channel switches.

use std::fs;

use nstr::analysis::{Excuse, Rule, analyze_run};
use nstr_core::trace::radios::Fact;
use nstr_core::trace::{EventKind, Frame, Ppdu, RunWriter};

use crate::script::*;

#[test]
fn a_device_is_excused_for_a_ppdu_that_did_not_reach_it() {
    let ppdus = [
        lost(data(AP, MLD, 0, 2000, 3000)),
        data(MLD, AP, 1, 2500, 2900),
    ];
    let found = |excuse| [(Rule::SendWhileReceiving, MLD, 1, 2500, excuse)];
    for (fact, excuse) in [
        (Fact::Unsensed, Excuse::Unsensed),
        (Fact::Undecoded, Excuse::Undecoded),
    ] {
        let told = |device| Script::new(&ppdus).fact(device, 0, 2500, fact, 3_000_000);
        assert_eq!(told(MLD).findings(), found(Some(excuse)));
        assert_eq!(told(OTHER_MLD).findings(), found(None));
    }
}

#[test]
fn after_its_cts_a_device_is_excused_only_if_it_sensed_nothing() {
    let asking = rts(MLD, AP, 0, 2000);
    let after_cts = continued(lost(data(MLD, AP, 0, 2128, 3000)));
    let ppdus = [
        asking,
        response(asking),
        after_cts,
        data(AP, MLD, 1, 2500, 2900),
    ];
    for (fact, excuse) in [
        (Fact::Unsensed, Some(Excuse::Unsensed)),
        (Fact::Undecoded, None),
    ] {
        let script = Script::new(&ppdus).fact(AP, 0, 2500, fact, 3_000_000);
        assert_eq!(
            script.findings(),
            [(Rule::SendWhileReceiving, AP, 1, 2500, excuse)]
        );
    }
}

#[test]
fn a_frame_from_an_overlapping_channel_restores_medium_sync() {
    let ppdus = [data(MLD, AP, 0, 2000, 3000), data(MLD, AP, 1, 4000, 5000)];
    let script = || Script::new(&ppdus).event(MLD, 1, 3000, EventKind::SyncLost);
    let overheard_at = |time_us| {
        script()
            .fact(MLD, 1, time_us, Fact::Overheard, time_us * 1000)
            .findings()
    };
    assert_eq!(overheard_at(3500), []);
    // It was deaf then.
    assert_eq!(overheard_at(2500), [(Rule::MediumSync, MLD, 1, 4000, None)]);
}

#[test]
fn a_station_that_is_not_associated_has_no_pair_yet() {
    let ppdus = [data(MLD, AP, 0, 2000, 3000), data(MLD, AP, 1, 4000, 5000)];
    let scanning = Script::new(&ppdus).fact(MLD, 0, 2000, Fact::Left, 0);
    assert_eq!(scanning.findings(), []);
    assert_eq!(
        Script::new(&ppdus).findings(),
        [(Rule::MediumSync, MLD, 1, 4000, None)]
    );
}

#[test]
fn probes_before_association_may_come_from_a_radio_outside_the_pair() {
    let probe = |link, start_us| Ppdu {
        sender: MLD,
        frame: Frame::Management,
        ..beacon(link, start_us)
    };
    let ppdus = [probe(0, 2000), probe(1, 2200)];
    let scanning = Script::new(&ppdus).fact(MLD, 0, 2000, Fact::Left, 0);
    assert_eq!(scanning.findings(), []);
    let misaligned = (Rule::StartAlignment, MLD, 1, 2200, None);
    assert!(Script::new(&ppdus).findings().contains(&misaligned));
}

#[test]
fn a_ppdu_on_a_channel_that_the_station_is_not_on_does_not_bind_it() {
    let ppdus = [
        lost(data(AP, MLD, 0, 2000, 3000)),
        data(MLD, AP, 1, 2500, 2900),
    ];
    let moved = || Script::new(&ppdus).fact(AP, 0, 2000, Fact::Channel, 7);
    assert_eq!(moved().findings(), []);
    assert_eq!(
        moved()
            .fact(MLD, 0, 2000, Fact::Channel, 7)
            .findings()
            .len(),
        1
    );
}

#[test]
fn a_links_airtime_is_that_of_both_its_channels() {
    let ppdus = [
        data(AP, STR, 0, 2000, 12_000),
        data(AP, STR, 0, 50_000, 70_000),
    ];
    let run = Script::new(&ppdus)
        .fact(AP, 0, 30_000, Fact::Channel, 7)
        .figures();
    assert!((run.links[0].figures.airtime_share - 0.3).abs() < 1e-12);
    assert!((run.total.airtime_share - 0.15).abs() < 1e-12);
}

#[test]
fn a_new_run_takes_the_optional_tables_of_the_old_one_away() {
    let folder = Script::new(&[]).write();
    let stale = folder.path().join("metrics.csv");
    fs::write(&stale, "").unwrap();
    RunWriter::create(folder.path()).unwrap();
    assert!(!stale.exists());
}

#[test]
fn a_cut_or_missing_table_is_refused() {
    let folder = Script::new(&[]).with_radios().write();
    let path = folder.path().join("radios.csv");
    fs::write(&path, "time_ns,link,device,fact,value\n").unwrap();
    let error = || analyze_run(folder.path()).unwrap_err().to_string();
    assert!(error().contains("truncated"), "{}", error());
    fs::remove_file(path).unwrap();
    assert!(error().contains("radios.csv"), "{}", error());
}
