use nstr_policy::Activity::{Idle, Incoming, Overheard, Unidentified};
use nstr_policy::StationAction::{Hold, Redraw, SendAlone, SendBoth};
use nstr_policy::{ApAction, LinkView, StationAction, StationView, view};

use super::{ap, expired, instance, link, station};
use crate::policy::GuardedPolicy;

fn action(policy: &mut GuardedPolicy, other: LinkView) -> StationAction {
    let decision = policy.station_access(&station(other)).unwrap();
    assert_eq!(
        decision,
        decision.action.into(),
        "a counter or a window changed"
    );
    decision.action
}

#[test]
fn it_holds_on_a_quiet_channel() {
    let mut policy = instance("adaptive", "");
    for _ in 0..100 {
        assert_eq!(action(&mut policy, link(Idle)), Hold);
        assert_eq!(
            action(
                &mut policy,
                view!(LinkView {
                    holding: true,
                    ..expired()
                })
            ),
            SendBoth
        );
    }
    assert_eq!(
        action(
            &mut policy,
            view!(LinkView {
                has_data: false,
                ..link(Idle)
            })
        ),
        SendAlone
    );
}

#[test]
fn it_gives_up_holding_after_an_interruption_and_later_tries_again() {
    let mut policy = instance("adaptive", "");
    assert_eq!(action(&mut policy, link(Idle)), Hold);
    policy
        .hold_interrupted(&station(link(Unidentified)))
        .unwrap();
    let alone = (0..1000).take_while(|_| action(&mut policy, link(Idle)) == SendAlone);
    assert!((10..100).contains(&alone.count()));
}

#[test]
fn it_sits_out_a_short_ppdu_only_on_a_quiet_channel() {
    let short = view!(LinkView {
        remaining_ns: 300_000,
        ..link(Overheard)
    });
    let mut policy = instance("adaptive", "");
    assert_eq!(action(&mut policy, short), Redraw);
    action(&mut policy, link(Idle));
    policy
        .hold_interrupted(&station(link(Unidentified)))
        .unwrap();
    assert_eq!(action(&mut policy, short), SendAlone);
}

#[test]
fn it_sends_over_noise_but_not_over_a_preamble() {
    let noise = view!(LinkView {
        undecodable: true,
        ..link(Unidentified)
    });
    assert_eq!(action(&mut instance("adaptive", ""), noise), SendAlone);
    assert_eq!(
        action(&mut instance("adaptive", ""), link(Unidentified)),
        Redraw
    );
    assert_eq!(
        action(&mut instance("adaptive", "over_noise=false"), noise),
        Redraw
    );
}

#[test]
fn its_ap_skips_a_station_that_may_be_sending() {
    let mut policy = instance("adaptive", "");
    let mut decide = |view| policy.ap_access(&view).unwrap().action;
    assert_eq!(decide(ap(Incoming, true, true)), ApAction::Skip);
    assert_eq!(decide(ap(Incoming, true, false)), ApAction::Send);
    let mut collision = ap(Unidentified, true, false);
    collision.other.undecodable = true;
    assert_eq!(decide(collision), ApAction::Skip);
}

#[test]
fn it_does_not_wait_for_ever_for_a_link_that_is_never_idle() {
    let mut policy = instance("adaptive", "");
    let other = view!(LinkView {
        remaining_ns: 300_000,
        ..link(Overheard)
    });
    let actions = [0, 5, 6, 7].map(|ms| {
        let view = view!(StationView {
            now_ns: ms * 1_000_000,
            ..station(other)
        });
        policy.station_access(&view).unwrap().action
    });
    assert_eq!(actions, [Redraw, Redraw, SendAlone, SendAlone]);
}
