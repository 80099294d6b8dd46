//! TXOP limits above zero.

use super::*;
use crate::trace::Access;

const LIMIT_NS: u64 = 2_528 * US;

fn limited(policy: &str) -> Scenario {
    Scenario {
        txop_limit_us: (LIMIT_NS / US) as u32,
        ampdu: 32,
        ..scenario(policy)
    }
}

/// The data of the radio's first TXOP.
fn first_txop(log: &Log, radio: RadioId) -> Vec<Ppdu> {
    let mut data = log.frames(Frame::Data, radio);
    let others = data[1..].iter().position(|it| it.access_delay_ns > 0);
    data.truncate(others.map_or(data.len(), |place| place + 1));
    data
}

#[test]
fn exchanges_follow_each_other_after_sifs_and_the_last_is_cut_to_fit() {
    let log = play(&limited("wait"), |engine| engine.legacy_sends(0, 200, 0));
    let (data, answers) = (first_txop(&log, SLD[0]), log.frames(Frame::BlockAck, AP[0]));
    assert_eq!(Vec::from_iter(data.iter().map(|it| it.mpdus)), [32, 32, 11]);
    assert_eq!(data[1].start_ns, answers[0].end_ns + SIFS_NS);
    assert_eq!(data[1].access, Access::Continuation);
    let slack_ns = data[0].start_ns + LIMIT_NS - answers[2].end_ns;
    assert!(slack_ns < 42 * US, "{slack_ns} ns were left unused");
}

#[test]
fn a_cf_end_hands_the_rest_back_to_those_who_kept_a_nav() {
    let log = play(&limited("async"), |engine| {
        engine.legacy_sends(0, 5, 0);
        engine.sends(MLD, AP[0], 5, [3, NEVER]);
    });
    let cf_end = log.first(Frame::CfEnd, SLD[0]);
    assert_eq!(
        cf_end.start_ns,
        log.first(Frame::BlockAck, AP[0]).end_ns + SIFS_NS
    );
    assert_eq!(
        log.first(Frame::Data, MLD[0]).start_ns,
        cf_end.end_ns + expiry_ns(2)
    );
}

#[test]
fn a_txop_that_is_used_up_keeps_bystanders_off_to_a_whole_microsecond_after_its_last_data() {
    let log = play(&limited("async"), |engine| {
        engine.legacy_sends(0, 74, 0);
        engine.sends(MLD, AP[0], 5, [1, NEVER]);
    });
    let last_ns = first_txop(&log, SLD[0])[2].end_ns;
    let left_ns = expiry_ns(0) + LIMIT_NS - last_ns;
    assert_ne!(left_ns % US, 0);
    assert_eq!(log.frames(Frame::CfEnd, SLD[0]), []);
    assert_eq!(
        log.first(Frame::Data, MLD[0]).start_ns,
        last_ns + left_ns.next_multiple_of(US) + AIFS_NS
    );
}

#[test]
fn each_destination_of_a_txop_gets_one_rts() {
    let with_rts = Scenario {
        rts: true,
        ampdu: 4,
        ..limited("async")
    };
    let log = play(&with_rts, |engine| {
        engine.sends(AP, MLD[0], 8, [0, NEVER]);
        engine.advance(US);
        engine.queue(AP[0], SLD[0], 8);
    });
    let asked = log.frames(Frame::Rts, AP[0]);
    let asked = Vec::from_iter(asked.iter().map(|it| (it.receiver, it.received_mpdus)));
    assert_eq!(asked, [(Device::Mld(0), 1), (Device::Sld(0), 1)]);
    assert_eq!(first_txop(&log, AP[0]).len(), 4);
}

#[test]
fn an_rts_within_a_reservation_goes_unanswered_and_bystanders_then_drop_their_nav() {
    let with_rts = Scenario {
        rts: true,
        ..limited("async")
    };
    let log = play(&with_rts, |engine| {
        engine[SLD[0]].reservations.others_until_ns = LIMIT_NS;
        engine.sends(AP, SLD[0], 4, [0, NEVER]);
        engine.sends(MLD, AP[0], 4, [3, NEVER]);
        engine.advance(expiry_ns(0) + (52 + 45) * US);
        engine.resume(only(AP[0]), NEVER);
    });
    let refused = log.first(Frame::Rts, AP[0]);
    assert_eq!(
        (refused.received_mpdus, log.frames(Frame::Cts, SLD[0]).len()),
        (1, 0)
    );
    assert_eq!(
        log.first(Frame::Rts, MLD[0]).start_ns,
        refused.end_ns + 114 * US + expiry_ns(2)
    );
}

#[test]
fn both_halves_of_a_synchronous_start_go_on_and_end_together() {
    let mut unequal = limited("wait");
    unequal.links[0].mcs = 2;
    let log = play(&unequal, |engine| engine.sends(MLD, AP[0], 60, [2, 5]));
    let [slow, fast] = MLD.map(|radio| first_txop(&log, radio));
    assert_eq!((slow.len(), fast.len()), (1, 1));

    unequal.ampdu = 8;
    let log = play(&unequal, |engine| engine.sends(MLD, AP[0], 30, [2, 5]));
    let [slow, fast] = MLD.map(|radio| first_txop(&log, radio));
    assert_eq!((slow.len(), fast.len()), (2, 2));
    let later_answer_ns = log.first(Frame::BlockAck, AP[0]).end_ns;
    assert!(later_answer_ns > log.first(Frame::BlockAck, AP[1]).end_ns);
    assert_eq!(
        [slow[1].start_ns, fast[1].start_ns],
        [later_answer_ns + SIFS_NS; 2]
    );
    assert!(slow[1].end_ns.abs_diff(fast[1].end_ns) <= 8 * US);
    let [one, other] = MLD.map(|radio| log.first(Frame::CfEnd, radio).start_ns);
    assert_eq!(one, other);
    assert_eq!(log.times(EventKind::SyncStart, 1).len(), 1);
}

#[test]
fn beside_a_busy_link_a_station_sends_no_cf_end_and_waits_out_its_reservation() {
    let log = play(&limited("async"), |engine| {
        engine.sends(MLD, AP[0], 40, [0, NEVER]);
        // The station is deaf to this preamble, so it cannot tell whom the PPDU is for.
        engine.legacy_sends(1, 32, 50);
    });
    let data = log.frames(Frame::Data, MLD[0]);
    assert_eq!((data[1].mpdus, data[1].access), (8, Access::Contention));
    assert!(data[1].start_ns >= data[0].start_ns + LIMIT_NS + AIFS_NS);
    assert!(log.first(Frame::CfEnd, MLD[0]).start_ns > data[1].end_ns);
}

#[test]
fn an_ap_that_gets_no_answer_in_mid_txop_goes_on_after_pifs() {
    let log = play(&limited("async"), |engine| {
        engine.sends(AP, MLD[0], 40, [0, NEVER]);
        engine.advance(expiry_ns(0));
        engine.advance(engine[AP[0]].sent_until_ns + 60 * US);
        engine[MLD[0]].blind_until_ns = engine.now_ns + 100 * US;
    });
    let data = first_txop(&log, AP[0]);
    let fates = Vec::from_iter(data.iter().map(|it| (it.mpdus, it.received_mpdus)));
    assert_eq!(fates, [(32, 32), (8, 0), (8, 8)]);
    assert_eq!(data[2].start_ns, data[1].end_ns + (45 + 25) * US);
}
