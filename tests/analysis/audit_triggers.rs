//! Trigger frames, multi-user PPDUs, and the primary link of a mobile AP.

use nstr::analysis::{Excuse, Rule};
use nstr_core::trace::radios::Fact;
use nstr_core::trace::{Access, Frame, Ppdu};

use crate::script::*;

fn trigger(link: u8, start_us: u64, end_us: u64) -> Ppdu {
    Ppdu {
        frame: Frame::Trigger,
        end_ns: end_us * 1000,
        ..rts(AP, MLD, link, start_us)
    }
}

fn triggered(link: u8, start_us: u64, end_us: u64) -> Ppdu {
    Ppdu {
        access: Access::Response,
        ..data(MLD, AP, link, start_us, end_us)
    }
}

#[test]
fn a_request_ends_at_most_4_us_before_a_trigger_that_requires_carrier_sense() {
    let found = |end_us: u64, requires_sensing| {
        let script = Script::new(&[data(AP, MLD, 0, 2000, 3000), trigger(1, 2900, end_us)]);
        match requires_sensing {
            true => script.fact(AP, 1, 2900, Fact::SensingTrigger, end_us * 1000),
            false => script,
        }
        .findings()
    };
    assert_eq!(found(3004, true), []);
    assert_eq!(found(2994, true), []);
    assert_eq!(found(3006, false), []);
    assert_eq!(
        found(3006, true),
        [(Rule::TriggerAlignment, AP, 1, 2900, None)]
    );
}

#[test]
fn the_trigger_that_asks_for_block_acks_belongs_to_its_data() {
    let found = |wants_response| {
        let downlink = Ppdu {
            wants_response,
            ..lost(data(AP, MLD, 1, 2002, 2100))
        };
        let asking = continued(lost(trigger(1, 2116, 2200)));
        findings(&[data(MLD, AP, 0, 2000, 3000), downlink, asking])
    };
    let tie = (
        Rule::SendWhileReceiving,
        AP,
        1,
        2002,
        Some(Excuse::SameSlot),
    );
    assert_eq!(found(false), [tie]);
    let fresh_choice = (Rule::SendWhileReceiving, AP, 1, 2116, None);
    assert_eq!(found(true), [tie, fresh_choice]);
}

#[test]
fn one_answer_to_an_mu_rts_commits_the_ap_for_all_its_users() {
    let to_other = Ppdu {
        receiver: OTHER_MLD,
        ..trigger(1, 2002, 2080)
    };
    let cts = Ppdu {
        frame: Frame::Cts,
        ..response(to_other)
    };
    let next_us = cts.end_ns / 1000 + 16;
    let found = findings(&[
        data(MLD, AP, 0, 2000, 3000),
        to_other,
        cts,
        continued(lost(trigger(1, next_us, next_us + 80))),
    ]);
    assert_eq!(
        found,
        [(
            Rule::SendWhileReceiving,
            AP,
            1,
            2002,
            Some(Excuse::SameSlot)
        )]
    );
}

#[test]
fn the_ap_answers_for_triggered_ppdus_that_end_apart() {
    let found = |end_us| {
        findings(&[
            trigger(0, 2000, 2200),
            trigger(1, 2100, 2200),
            triggered(0, 2216, 4000),
            triggered(1, 2216, end_us),
        ])
    };
    assert_eq!(found(4008), []);
    assert_eq!(found(4020), [(Rule::EndAlignment, AP, 1, 2100, None)]);
}

#[test]
fn the_ap_answers_for_a_trigger_to_a_station_that_is_receiving() {
    let found = findings(&[
        data(AP, MLD, 0, 2000, 5000),
        trigger(1, 2500, 2600),
        triggered(1, 2616, 3000),
    ]);
    assert!(found.contains(&(Rule::SendWhileReceiving, AP, 1, 2500, None)));
}

#[test]
fn a_multi_user_ppdu_takes_the_air_once_and_does_not_collide_with_itself() {
    let first = lost(data(AP, MLD, 0, 2000, 12_000));
    let both = Script::new(&[first, continued(data(AP, OTHER_MLD, 0, 2000, 12_000))]).figures();
    let ap = &both.devices[0].figures;
    // A tenth of the window, on one of its two links.
    assert!((ap.airtime_share - 0.05).abs() < 1e-9, "{ap:?}");
    assert_eq!(ap.collision_rate, Some(0.0));
}

#[test]
fn a_mobile_aps_second_link_is_used_only_together_with_the_primary() {
    let found = |ppdus: &[Ppdu]| {
        let script = Script::new(ppdus).fact(AP, 0, 0, Fact::Primary, 0);
        script.findings()
    };
    let on = |link| data(MLD, AP, link, 2000, 3000);
    assert_eq!(found(&[on(0)]), []);
    assert_eq!(found(&[on(1), on(0)]), []);
    assert_eq!(found(&[on(1)]), [(Rule::PrimaryLink, MLD, 1, 2000, None)]);
    let downlink = data(AP, MLD, 1, 2000, 3000);
    for ppdu in [downlink, beacon(1, 2000)] {
        assert_eq!(found(&[ppdu]), [(Rule::PrimaryLink, AP, 1, 2000, None)]);
    }
}

#[test]
fn a_restart_renews_the_attempts_unless_the_trace_says_otherwise() {
    let found = |renews| {
        let script = Script::new(&[
            data(MLD, AP, 0, 2000, 2500),
            lost(rts(MLD, AP, 1, 2700)),
            data(MLD, AP, 0, 3000, 3500),
            lost(rts(MLD, AP, 1, 3700)),
        ]);
        match renews {
            true => script,
            false => script.fact(MLD, 0, 0, Fact::KeepsAttempts, 0),
        }
        .findings()
    };
    assert_eq!(found(true), []);
    assert_eq!(found(false), [(Rule::MediumSync, MLD, 1, 3700, None)]);
}
