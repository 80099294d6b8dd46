//! In-device interference and medium synchronisation.

use nstr_policy::{Activity, ApAction, ApView, Decision, Policy, Rng, StationAction, StationView};

use super::*;
use crate::fast::state::contender::Phase;

const TIMER_NS: u64 = 5_484 * US;

/// Sends whenever a counter expires.
struct Careless;
definition!(Careless);

impl Policy for Careless {
    fn station_access(&mut self, _view: &StationView, _rng: &mut Rng) -> Decision<StationAction> {
        StationAction::SendAlone.into()
    }

    fn ap_access(&mut self, _view: &ApView, _rng: &mut Rng) -> Decision<ApAction> {
        ApAction::Send.into()
    }
}

/// The station starts on link 1 about half-way through the AP's PPDU to it on link 0.
fn clash(interference: bool) -> Log {
    let mut scenario = scenario("wait");
    scenario.nstr.interference = interference;
    let log = play_policy::<Careless>(&scenario, |engine| {
        engine.sends(AP, MLD[0], 100, [0, NEVER]);
        engine.sends(MLD, AP[1], 10, [NEVER, 160]);
    });
    log.unwrap()
}

#[test]
fn sending_loses_the_rest_of_what_the_other_link_was_receiving() {
    let log = clash(true);
    let attempts = log.frames(Frame::Data, AP[0]);
    assert_eq!(
        (attempts[0].received_mpdus, attempts[0].delivered_bytes),
        (48, 48 * 1500)
    );
    assert_eq!(
        (attempts[1].received_mpdus, attempts[1].delivered_bytes),
        (100, 52 * 1500)
    );
    assert!(log.first(Frame::BlockAck, MLD[0]).start_ns > attempts[1].end_ns);
}

#[test]
fn nothing_is_lost_with_interference_off() {
    let log = clash(false);
    assert_eq!(log.first(Frame::Data, AP[0]).received_mpdus, 100);
    assert!(log.times(EventKind::SyncLost, 0).is_empty());
}

/// The station sends alone on link 0, then not again there. Returns when that PPDU ended.
fn deafen_link_1(engine: &mut Engine, counter: u32) -> u64 {
    engine.sends(MLD, AP[0], 200, [0, counter]);
    engine.advance(expiry_ns(0));
    let end_ns = engine[MLD[0]].sent_until_ns;
    engine.advance(end_ns + 80 * US);
    engine.resume(only(MLD[0]), NEVER);
    end_ns
}

#[test]
fn a_deaf_link_is_frozen_and_then_starts_with_rts() {
    let mut end_ns = 0;
    let log = play(&scenario("async"), |engine| {
        end_ns = deafen_link_1(engine, 11)
    });
    assert_eq!(log.times(EventKind::SyncLost, 1), [end_ns]);
    assert_eq!(
        log.first(Frame::Rts, MLD[1]).start_ns,
        end_ns + expiry_ns(10)
    );
    assert_eq!(
        log.times(EventKind::SyncRegained, 1),
        [log.first(Frame::Cts, AP[1]).end_ns]
    );
}

#[test]
fn an_overheard_frame_or_the_timer_restores_sync() {
    let mut end_ns = 0;
    let log = play(&scenario("async"), |engine| {
        end_ns = deafen_link_1(engine, NEVER)
    });
    assert_eq!(log.times(EventKind::SyncRegained, 1), [end_ns + TIMER_NS]);

    let log = play(&scenario("async"), |engine| {
        deafen_link_1(engine, NEVER);
        engine.legacy_sends(1, 10, 0);
    });
    assert_eq!(
        log.times(EventKind::SyncRegained, 1),
        [log.first(Frame::Data, SLD[1]).end_ns]
    );
}

#[test]
fn a_link_whose_attempt_failed_is_barred_until_the_timer_stops() {
    let mut end_ns = 0;
    let log = play(&scenario("async"), |engine| {
        end_ns = deafen_link_1(engine, 11);
        // The same slot boundaries and counter, so that the RTS collides.
        engine[SLD[1]].busy_until_ns = end_ns;
        engine.legacy_sends(1, 1, engine.counter(only(MLD[1])));
        engine.advance(end_ns + expiry_ns(10));
        engine.advance(engine[SLD[1]].sent_until_ns + 45 * US);
        engine.resume(only(SLD[1]), NEVER);
        engine.advance(end_ns + TIMER_NS - 1);
        assert_eq!(engine[only(MLD[1])].phase, Phase::Barred);
    });
    assert_eq!(log.frames(Frame::Rts, MLD[1]).len(), 1);
    assert_eq!(log.times(EventKind::Redraw, 1), [end_ns + TIMER_NS]);
    assert!(log.first(Frame::Data, MLD[1]).start_ns > end_ns + TIMER_NS);
}

#[test]
fn a_collision_is_undecodable_but_a_clean_preamble_is_not() {
    for collision in [false, true] {
        play(&scenario("wait"), |engine| {
            engine.legacy_sends(0, 10, 0);
            engine.sends(AP, SLD[0], 10, [if collision { 0 } else { NEVER }, NEVER]);
            engine.advance(expiry_ns(1));
            let view = engine.link_view(only(MLD[0]), &engine.situation(MLD[0]));
            assert_eq!(
                (view.activity, view.undecodable),
                (Activity::Unidentified, collision)
            );
        });
    }
}

#[test]
fn a_block_ack_is_too_short_to_lose_sync() {
    let log = play(&scenario("wait"), |engine| {
        engine.sends(AP, MLD[0], 10, [0, NEVER])
    });
    assert_eq!(log.first(Frame::BlockAck, MLD[0]).received_mpdus, 1);
    assert_eq!(log.events, []);
}

#[test]
fn a_preamble_is_unidentified_even_under_a_nav() {
    let scenario = Scenario {
        rts: true,
        ..scenario("wait")
    };
    let start = |engine: &mut Engine| engine.legacy_sends(0, 10, 0);
    let data_ns = play(&scenario, start).first(Frame::Data, SLD[0]).start_ns;
    play(&scenario, |engine| {
        start(engine);
        for (time_ns, activity) in [
            (data_ns - 5 * US, Activity::Overheard),
            (data_ns + 10 * US, Activity::Unidentified),
            (data_ns + 100 * US, Activity::Overheard),
        ] {
            engine.advance(time_ns);
            engine.now_ns = time_ns;
            assert_eq!(engine.situation(MLD[0]).activity, activity, "{time_ns}");
        }
    });
}

#[test]
fn a_preamble_tells_who_is_concerned_only_if_its_format_says_so() {
    use nstr_policy::Activity::{Overheard, Unidentified};
    // An HE preamble lasts 44 µs, and the first MAC header is in the 13.6 µs symbol after it.
    let seen = |is_uplink: bool, after_us: u64| {
        let mut activity = None;
        play(&scenario("wait"), |engine| {
            match is_uplink {
                true => engine.legacy_sends(1, 100, 0),
                false => engine.sends(AP, SLD[1], 100, [NEVER, 0]),
            }
            engine.advance(expiry_ns(0) + after_us * US);
            activity = Some(engine.situation(MLD[1]).activity);
        });
        activity.unwrap()
    };
    assert_eq!([seen(true, 43), seen(true, 45)], [Unidentified, Overheard]);
    assert_eq!(
        [seen(false, 57), seen(false, 58)],
        [Unidentified, Overheard]
    );
}
