//! Holds, redraws and synchronous starts.

use nstr_policy::{Decision, HoldAction, Policy, Rng, StationAction, StationView};

use super::*;
use crate::scenario::Band;

#[test]
fn a_link_holds_until_the_other_expires_and_both_start_together() {
    let log = play(&scenario("wait"), |engine| {
        engine.sends(MLD, AP[0], 201, [2, 5])
    });
    assert_eq!(log.times(EventKind::Hold, 0), [expiry_ns(2)]);
    assert_eq!(log.times(EventKind::HoldEnd, 0), [expiry_ns(5)]);
    assert_eq!(log.times(EventKind::SyncStart, 1), [expiry_ns(5)]);
    let [joined, decided] = MLD.map(|radio| log.first(Frame::Data, radio));
    assert_eq!(
        (joined.start_ns, decided.start_ns),
        (expiry_ns(5), expiry_ns(5))
    );
    assert_eq!((joined.mpdus, decided.mpdus), (100, 101));
    assert_eq!((joined.end_ns, decided.padding_ns), (decided.end_ns, 0));
    assert_eq!(joined.delivered_bytes, 100 * 1500);
    assert!(log.times(EventKind::SyncLost, 0).is_empty());
}

#[test]
fn a_short_queue_is_shared_by_the_links_rates() {
    let mut unequal = scenario("wait");
    unequal.links[0].width_mhz = unequal.links[1].width_mhz / 2;
    for counters in [[2, 5], [5, 2]] {
        let log = play(&unequal, |engine| engine.sends(MLD, AP[0], 90, counters));
        let [slow, fast] = MLD.map(|radio| log.first(Frame::Data, radio));
        assert_eq!((slow.mpdus, fast.mpdus), (29, 61), "{counters:?}");
    }
}

#[test]
fn counters_that_expire_in_one_instant_start_together() {
    let log = play(&scenario("wait"), |engine| {
        engine.sends(MLD, AP[0], 256, [3, 3])
    });
    let starts = MLD.map(|radio| log.first(Frame::Data, radio).start_ns);
    assert_eq!(starts, [expiry_ns(3); 2]);
}

#[test]
fn unequal_links_end_within_half_a_symbol_with_or_without_rts() {
    for rts in [false, true] {
        let mut unequal = Scenario {
            rts,
            ampdu: 20,
            ..scenario("wait")
        };
        let slow = &mut unequal.links[0];
        (slow.band, slow.width_mhz, slow.gi_ns) = (Band::Ghz2_4, 20, 3200);
        let log = play(&unequal, |engine| engine.sends(MLD, AP[0], 40, [2, 5]));
        let [slow, fast] = MLD.map(|radio| log.first(Frame::Data, radio));
        assert_eq!(slow.start_ns, fast.start_ns);
        assert!(slow.end_ns.abs_diff(fast.end_ns) <= 6_800);
        assert!(slow.padding_ns == 0 && fast.padding_ns > 1_000 * US);
    }
}

#[test]
fn a_busy_other_link_means_a_redraw_from_the_same_window() {
    let log = play(&scenario("wait"), |engine| {
        engine.legacy_sends(1, 128, 0);
        engine.sends(MLD, AP[0], 256, [2, 5]);
        engine.advance(3_000 * US);
        assert_eq!(engine[only(MLD[0])].backoff.window, 15);
    });
    let busy_until_ns = log.first(Frame::BlockAck, AP[1]).end_ns;
    let mut redraws = log.times(EventKind::Redraw, 0);
    redraws.retain(|&time_ns| time_ns < busy_until_ns);
    assert_eq!(redraws[0], expiry_ns(2));
    let slots: Vec<u64> = redraws
        .windows(2)
        .map(|pair| (pair[1] - pair[0]) / SLOT_NS)
        .collect();
    assert_eq!(
        (slots.iter().min(), slots.iter().max()),
        (Some(&1), Some(&16))
    );
    assert!(log.first(Frame::Data, MLD[0]).start_ns > busy_until_ns);
}

#[test]
fn a_hold_ends_when_either_link_is_sensed_busy() {
    for link in 0..2 {
        let log = play(&scenario("wait"), |engine| {
            engine.legacy_sends(link, 10, 4);
            engine.sends(MLD, AP[0], 256, [2, 9]);
        });
        assert_eq!(log.times(EventKind::HoldEnd, 0)[0], expiry_ns(4) + 4 * US);
        assert_eq!(log.times(EventKind::Redraw, 0)[0], expiry_ns(4) + 4 * US);
    }
}

#[test]
fn the_link_that_gets_the_only_packet_sends_alone() {
    let log = play(&scenario("wait"), |engine| {
        engine.sends(MLD, AP[0], 1, [2, 5])
    });
    assert_eq!(log.first(Frame::Data, MLD[1]).start_ns, expiry_ns(5));
    assert_eq!(log.frames(Frame::Data, MLD[0]), []);
    assert!(log.times(EventKind::SyncStart, 1).is_empty());
}

#[test]
fn a_link_that_gets_no_cts_drops_out_and_the_other_goes_on_unpadded() {
    let with_rts = Scenario {
        rts: true,
        ..scenario("wait")
    };
    let log = play(&with_rts, |engine| {
        engine.sends(MLD, AP[0], 25, [2, 5]);
        engine.legacy_sends(1, 1, 5);
    });
    assert_eq!(log.first(Frame::Rts, MLD[1]).received_mpdus, 0);
    let data = log.first(Frame::Data, MLD[0]);
    assert_eq!(data.start_ns, log.first(Frame::Cts, AP[0]).end_ns + SIFS_NS);
    assert_eq!((data.mpdus, data.padding_ns), (12, 0));
}

#[test]
fn a_free_rider_resumes_with_the_counter_it_had() {
    let counter_after_ride = |policy| {
        let mut counter = 0;
        let log = play(&scenario(policy), |engine| {
            engine.sends(MLD, AP[0], 256, [2, 40]);
            engine[only(MLD[1])].backoff.window = 1023;
            engine.advance(expiry_ns(2));
            engine.advance(engine[MLD[1]].sent_until_ns + 80 * US);
            counter = engine.counter(only(MLD[1]));
            assert_eq!(engine[only(MLD[1])].backoff.window, 15);
        });
        let ride = log.first(Frame::Data, MLD[1]);
        assert_eq!((ride.start_ns, ride.counter), (expiry_ns(2), 37));
        counter
    };
    assert_eq!(counter_after_ride("pifs"), 37);
    assert!(counter_after_ride("pifs-compensated") > 37);
}

/// Holds for 20 µs, then sends alone.
struct Impatient;
definition!(Impatient);

impl Policy for Impatient {
    fn station_access(&mut self, view: &StationView, _rng: &mut Rng) -> Decision<StationAction> {
        match view.own.holding {
            true => StationAction::SendAlone.into(),
            false => StationAction::HoldFor {
                duration_ns: 20 * US,
            }
            .into(),
        }
    }

    fn hold_interrupted(&mut self, _view: &StationView, _rng: &mut Rng) -> Decision<HoldAction> {
        HoldAction::KeepCounter.into()
    }
}

#[test]
fn a_limited_hold_asks_again_when_it_runs_out() {
    let script = |engine: &mut Engine| engine.sends(MLD, AP[0], 10, [2, NEVER]);
    let log = play_policy::<Impatient>(&scenario("wait"), script).unwrap();
    assert_eq!(
        log.first(Frame::Data, MLD[0]).start_ns,
        expiry_ns(2) + 20 * US
    );
}

#[test]
fn a_kept_counter_expires_at_the_next_idle_boundary() {
    let log = play_policy::<Impatient>(&scenario("wait"), |engine| {
        engine.sends(MLD, AP[0], 10, [2, NEVER]);
        engine.legacy_sends(0, 10, 3);
    });
    let log = log.unwrap();
    let idle_ns = log.first(Frame::BlockAck, AP[0]).end_ns;
    assert_eq!(
        log.times(EventKind::Hold, 0),
        [expiry_ns(2), idle_ns + AIFS_NS]
    );
    assert!(log.times(EventKind::Redraw, 0).is_empty());
}

struct Spinning;
definition!(Spinning);

impl Policy for Spinning {
    fn station_access(&mut self, _view: &StationView, _rng: &mut Rng) -> Decision<StationAction> {
        StationAction::HoldFor { duration_ns: 1 }.into()
    }
}

#[test]
fn a_policy_that_keeps_time_from_advancing_ends_the_run() {
    let script = |engine: &mut Engine| engine.sends(MLD, AP[0], 10, [2, NEVER]);
    let error = play_policy::<Spinning>(&scenario("wait"), script).unwrap_err();
    assert!(matches!(error, FastError::Loop { time_ns, .. } if time_ns < expiry_ns(3)));
}

struct Stalling;
definition!(Stalling);

impl Policy for Stalling {
    fn station_access(&mut self, _view: &StationView, _rng: &mut Rng) -> Decision<StationAction> {
        StationAction::Hold.into()
    }
}

#[test]
fn a_policy_that_holds_for_ever_only_starves_its_station() {
    let script = |engine: &mut Engine| engine.sends(MLD, AP[0], 10, [2, 5]);
    let log = play_policy::<Stalling>(&scenario("wait"), script).unwrap();
    assert_eq!((log.ppdus.len(), log.events.len()), (0, 2));
}
