//! What every device does, NSTR or not.

use super::*;
use crate::fast::state::agenda::Step;
use crate::trace::Access;

#[test]
fn data_is_answered_after_sifs_by_a_block_ack_or_for_one_mpdu_an_ack() {
    let log = play(&scenario("wait"), |engine| {
        engine.legacy_sends(0, 10, 3);
        engine.legacy_sends(1, 1, 0);
    });
    let data = log.first(Frame::Data, SLD[0]);
    assert_eq!(
        (data.start_ns, data.delivered_bytes),
        (expiry_ns(3), 15_000)
    );
    assert_eq!(
        log.first(Frame::BlockAck, AP[0]).start_ns,
        data.end_ns + SIFS_NS
    );
    let single = log.first(Frame::Data, SLD[1]);
    assert_eq!(
        log.first(Frame::Ack, AP[1]).start_ns,
        single.end_ns + SIFS_NS
    );
    assert_eq!(log.ppdus.len(), 4);
}

#[test]
fn the_loser_has_counted_the_boundary_on_which_the_winner_started() {
    let log = play(&scenario("wait"), |engine| {
        engine.legacy_sends(0, 10, 2);
        engine.sends(AP, SLD[0], 10, [7, NEVER]);
    });
    let idle_ns = log.first(Frame::BlockAck, AP[0]).end_ns;
    assert_eq!(
        log.first(Frame::Data, AP[0]).start_ns,
        idle_ns + expiry_ns(4)
    );
}

#[test]
fn a_collision_delivers_nothing_and_doubles_the_window_at_the_time_out() {
    let log = play(&scenario("wait"), |engine| {
        engine.legacy_sends(0, 10, 2);
        engine.sends(AP, SLD[0], 10, [2, NEVER]);
        engine.advance(expiry_ns(2));
        let timeout_ns = engine[SLD[0]].sent_until_ns + 45 * US;
        engine.advance(timeout_ns - 1);
        assert_eq!(engine[only(SLD[0])].backoff.window, 15);
        engine.advance(timeout_ns);
        assert_eq!(
            (
                engine[only(SLD[0])].backoff.window,
                engine[only(AP[0])].backoff.window
            ),
            (31, 31)
        );
        assert_eq!(
            engine[only(SLD[0])].slots(&engine[SLD[0]]).first_ns,
            timeout_ns + AIFS_NS
        );
        assert_eq!(
            engine[only(MLD[0])].slots(&engine[MLD[0]]).first_ns,
            timeout_ns - 45 * US + AIFS_NS
        );
    });
    let attempts = log.frames(Frame::Data, SLD[0]);
    assert_eq!(
        (attempts[0].received_mpdus, attempts[0].delivered_bytes),
        (0, 0)
    );
    assert_eq!(attempts.last().unwrap().delivered_bytes, 15_000);
}

/// Whether `late` collides with `early`, whose slot boundaries come `lead_ns` sooner.
fn collides(early: RadioId, late: RadioId, lead_ns: u64) -> bool {
    let log = play(&scenario("async"), |engine| {
        engine[late].busy_until_ns = lead_ns;
        engine.queue(early, AP[0], 1);
        engine.queue(late, AP[0], 1);
        engine.resume(only(MLD[1]), NEVER);
        engine.resume(only(early), 0);
        engine.resume(only(late), 0);
    });
    log.first(Frame::Data, early).received_mpdus == 0
}

#[test]
fn a_ppdu_is_sensed_after_4_us() {
    assert!(collides(SLD[0], MLD[0], 4_000));
    assert!(!collides(SLD[0], MLD[0], 4_001));
}

#[test]
fn a_legacy_station_senses_an_eht_ppdu_at_once() {
    assert!(collides(MLD[0], SLD[0], 0));
    assert!(!collides(MLD[0], SLD[0], 1));
}

#[test]
fn a_packet_that_finds_the_medium_idle_goes_at_the_next_boundary() {
    let log = play(&scenario("wait"), |engine| {
        engine.advance(expiry_ns(100) + 1);
        engine.queue(SLD[0], AP[0], 1);
    });
    let data = log.first(Frame::Data, SLD[0]);
    assert_eq!(
        (data.start_ns, data.access_delay_ns),
        (expiry_ns(101), SLOT_NS - 1)
    );
}

#[test]
fn a_packet_that_finds_the_medium_busy_draws_a_counter() {
    play(&scenario("wait"), |engine| {
        engine.legacy_sends(0, 10, 0);
        engine.advance(100 * US);
        engine[only(AP[0])].backoff.window = 1023;
        engine.queue(AP[0], SLD[0], 1);
        assert!(engine.counter(only(AP[0])) > 0);
    });
}

#[test]
fn a_beacon_goes_pifs_after_the_exchange_that_delayed_it() {
    let log = play(&scenario("wait"), |engine| {
        engine.legacy_sends(0, 200, 0);
        engine.agenda.add(100 * US, Step::Beacon(AP[0]));
    });
    let idle_ns = log.first(Frame::BlockAck, AP[0]).end_ns;
    assert_eq!(log.first(Frame::Beacon, AP[0]).start_ns, idle_ns + 25 * US);
}

#[test]
fn rts_cts_and_data_follow_each_other_after_sifs() {
    let with_rts = Scenario {
        rts: true,
        ..scenario("wait")
    };
    let log = play(&with_rts, |engine| engine.legacy_sends(0, 10, 0));
    let frames: Vec<_> = log
        .ppdus
        .iter()
        .map(|ppdu| (ppdu.frame, ppdu.access))
        .collect();
    let expected = [
        (Frame::Rts, Access::Contention),
        (Frame::Cts, Access::Response),
        (Frame::Data, Access::Continuation),
        (Frame::BlockAck, Access::Response),
    ];
    assert_eq!(frames, expected);
    assert!(
        log.ppdus
            .windows(2)
            .all(|pair| pair[1].start_ns == pair[0].end_ns + SIFS_NS)
    );
}
