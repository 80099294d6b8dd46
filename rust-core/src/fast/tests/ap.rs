//! The AP's cases, and its queue.

use super::*;

/// The AP's counter on link 0 expires at 223 µs, with packets for the NSTR station.
fn ap_contends(engine: &mut Engine) {
    engine.queue(AP[0], MLD[0], 100);
    engine.resume(only(AP[0]), 20);
}

#[test]
fn it_sends_when_the_other_link_is_idle() {
    let log = play(&scenario("wait"), |engine| {
        ap_contends(engine);
        engine.resume(only(AP[1]), NEVER);
    });
    assert_eq!(log.first(Frame::Data, AP[0]).start_ns, expiry_ns(20));
}

#[test]
fn it_draws_again_while_another_device_sends_on_the_other_link() {
    let log = play(&scenario("wait"), |engine| {
        engine.legacy_sends(1, 100, 0);
        ap_contends(engine);
        engine.resume(only(AP[1]), NEVER);
    });
    assert_eq!(log.times(EventKind::Redraw, 0)[0], expiry_ns(20));
    assert!(log.first(Frame::Data, AP[0]).start_ns >= log.first(Frame::BlockAck, AP[1]).end_ns);
}

#[test]
fn it_sends_while_it_is_sending_to_someone_else() {
    let log = play(&scenario("wait"), |engine| {
        engine.sends(AP, SLD[1], 100, [NEVER, 0]);
        engine.advance(US);
        ap_contends(engine);
    });
    assert_eq!(log.first(Frame::Data, AP[1]).receiver, Device::Sld(1));
    let data = log.first(Frame::Data, AP[0]);
    assert_eq!(
        (data.start_ns, data.mpdus, data.padding_ns),
        (expiry_ns(20), 100, 0)
    );
}

#[test]
fn it_ends_together_with_its_ppdu_to_the_same_station() {
    for (packets, padded) in [(256, false), (130, true)] {
        let log = play(&scenario("wait"), |engine| {
            engine.sends(AP, MLD[0], packets, [20, 0])
        });
        let [late, early] = AP.map(|radio| log.first(Frame::Data, radio));
        assert_eq!(late.start_ns, expiry_ns(20));
        assert!(late.end_ns.abs_diff(early.end_ns) <= 8 * US);
        assert!(late.mpdus < early.mpdus && late.received_mpdus == late.mpdus);
        assert_eq!(late.padding_ns > 30 * US, padded);
    }
}

#[test]
fn it_draws_again_if_not_one_mpdu_fits() {
    let short = Scenario {
        ampdu: 2,
        ..scenario("wait")
    };
    let log = play(&short, |engine| engine.sends(AP, MLD[0], 4, [8, 0]));
    let early = log.first(Frame::Data, AP[1]);
    assert!(expiry_ns(8) < early.end_ns);
    assert_eq!(log.times(EventKind::Redraw, 0)[0], expiry_ns(8));
}

#[test]
fn the_oldest_packet_goes_first_and_blocks_the_rest_unless_it_is_skipped() {
    let first_start_to_legacy = |policy| {
        let log = play(&scenario(policy), |engine| {
            engine.legacy_sends(0, 100, 0);
            engine.queue(AP[1], MLD[1], 10);
            engine.advance(US);
            engine.sends(AP, SLD[1], 10, [NEVER, 20]);
        });
        let data = log.frames(Frame::Data, AP[1]);
        let to_legacy = data.iter().find(|ppdu| ppdu.receiver == Device::Sld(1));
        (
            to_legacy.unwrap().start_ns,
            log.times(EventKind::Skip, 1).first().copied(),
        )
    };
    let (blocked_ns, skip) = first_start_to_legacy("wait");
    assert!(blocked_ns > 2_500 * US && skip.is_none());
    assert_eq!(
        first_start_to_legacy("single-link"),
        (expiry_ns(20), Some(expiry_ns(20)))
    );
}
