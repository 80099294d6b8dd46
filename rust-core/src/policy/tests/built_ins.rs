use nstr_policy::Activity::{Awaiting, Idle, Incoming, Overheard, Sending, Unidentified};
use nstr_policy::StationAction::{Hold, Redraw, SendAlone, SendBoth};
use nstr_policy::{ApAction, ApView, HoldAction, Link, LinkView, StationAction, StationView, view};

use super::{ACTIVITIES, ap, expired, instance, link, station};
use crate::policy::built_ins;

fn action(name: &str, params: &str, view: StationView) -> StationAction {
    instance(name, params).station_access(&view).unwrap().action
}

#[test]
fn no_built_in_waits_out_noise() {
    let other = view!(LinkView {
        noise: true,
        ..link(Overheard)
    });
    for policy in built_ins() {
        assert_eq!(action(&policy.name, "", station(other)), SendAlone);
        let view = view!(ApView {
            other,
            ..ap(Overheard, true, false)
        });
        let decision = instance(&policy.name, "").ap_access(&view).unwrap();
        assert_eq!(decision.action, ApAction::Send, "{}", policy.name);
    }
}

#[test]
fn tokens_outlast_a_change_of_parameters() {
    let mut policy = instance("tokens", "");
    let on_shared = station(link(Idle));
    policy.station_access(&on_shared).unwrap();
    let fresh = instance("tokens", "most_tokens=4");
    policy.retune(fresh, 0).unwrap();
    let on_other = view!(StationView {
        link: Link::Second,
        other: view!(LinkView {
            idle_ns: 1_000_000,
            ..link(Idle)
        }),
        ..on_shared
    });
    assert_eq!(policy.station_access(&on_other).unwrap().action, SendBoth);
}

#[test]
fn aware_widens_its_window_again_when_it_no_longer_repays() {
    let mut policy = instance("aware", "repay=true");
    let mut view = station(link(Idle));
    let given = view.own.min_window;
    policy.station_access(&view).unwrap();
    policy.retune(instance("aware", ""), 0).unwrap();
    (view.own.window, view.own.min_window) = (given - 3, given - 3);
    let decision = policy.station_access(&view).unwrap();
    assert_eq!(decision.own.min_window, Some(given));
}

#[test]
fn wait_follows_the_papers_station_rules() {
    let idle = link(Idle);
    for (other, expected) in [
        (idle, Hold),
        (
            view!(LinkView {
                holding: true,
                ..expired()
            }),
            SendBoth,
        ),
        (
            view!(LinkView {
                has_data: false,
                ..idle
            }),
            SendAlone,
        ),
        (
            view!(LinkView {
                barred: true,
                ..idle
            }),
            SendAlone,
        ),
    ] {
        assert_eq!(action("wait", "", station(other)), expected, "{other:?}");
    }
    for &busy in &ACTIVITIES[1..] {
        assert_eq!(action("wait", "", station(link(busy))), Redraw);
    }
    let interrupted = instance("wait", "").hold_interrupted(&station(link(Unidentified)));
    assert_eq!(interrupted, Ok(HoldAction::Redraw.into()));
}

#[test]
fn wait_follows_the_papers_ap_rules() {
    let mut wait = instance("wait", "");
    for activity in ACTIVITIES {
        for same_station in [false, true] {
            let expected = match (activity, same_station) {
                (Idle, _) | (Sending | Awaiting, false) => ApAction::Send,
                (Sending, true) => ApAction::SendAligned,
                _ => ApAction::Redraw,
            };
            let mut decide = |nstr| wait.ap_access(&ap(activity, nstr, same_station)).unwrap();
            assert_eq!(decide(true), expected.into(), "{activity:?} {same_station}");
            assert_eq!(decide(false), ApAction::Send.into());
        }
    }
}

#[test]
fn no_built_in_starts_over_an_exchange_that_may_be_its_own() {
    for info in built_ins() {
        for deciding in [Link::First, Link::Second] {
            for activity in [Unidentified, Incoming, Sending, Awaiting] {
                let view = view!(StationView {
                    link: deciding,
                    ..station(link(activity))
                });
                let action = action(&info.name, "", view);
                assert!(
                    !matches!(action, SendAlone | SendBoth),
                    "{} {activity:?}",
                    info.name
                );
                let decision = instance(&info.name, "").ap_access(&ap(activity, true, true));
                assert_ne!(
                    decision.unwrap().action,
                    ApAction::Send,
                    "{} {activity:?}",
                    info.name
                );
            }
        }
    }
}

#[test]
fn exactly_the_policies_marked_as_breaking_the_standard_ride_free() {
    for info in built_ins() {
        // One link after the other, since a ride may have to be earned.
        let mut policy = instance(&info.name, "");
        let rides = [Link::First, Link::Second].into_iter().any(|deciding| {
            let view = view!(StationView {
                link: deciding,
                ..station(link(Idle))
            });
            policy.station_access(&view).unwrap().action == SendBoth
        });
        assert_eq!(rides, !info.keeps_to_standard, "{}", info.name);
    }
}

#[test]
fn a_ride_needs_a_whole_pifs() {
    let idle_for = |idle_ns| {
        station(view!(LinkView {
            idle_ns,
            ..link(Idle)
        }))
    };
    assert_eq!(action("pifs", "", idle_for(25_000)), SendBoth);
    assert_eq!(action("pifs", "", idle_for(24_999)), SendAlone);
    assert_eq!(action("pifs", "", station(link(Overheard))), SendAlone);
}

#[test]
fn compensation_is_a_fresh_draw_up_to_the_cap_for_free_rides_only() {
    let extremes = |params, other| {
        let mut policy = instance("pifs-compensated", params);
        let added: Vec<u32> = (0..500)
            .map(|_| {
                policy
                    .station_access(&station(other))
                    .unwrap()
                    .other
                    .add_slots
            })
            .collect();
        (*added.iter().min().unwrap(), *added.iter().max().unwrap())
    };
    assert_eq!(extremes("", link(Idle)), (0, 15));
    assert_eq!(extremes("cap=10", link(Idle)), (0, 3));
    assert_eq!(extremes("cap=5", link(Idle)), (0, 0));
    assert_eq!(extremes("", expired()), (0, 0));
    assert_eq!(extremes("", link(Overheard)), (0, 0));
}

#[test]
fn only_the_configured_link_contends() {
    let on = |deciding| {
        view!(StationView {
            link: deciding,
            ..station(link(Idle))
        })
    };
    for (name, sends) in [("single-link", SendAlone), ("primary", SendBoth)] {
        assert_eq!(action(name, "link=1", on(Link::Second)), sends);
        assert_eq!(action(name, "link=1", on(Link::First)), Redraw);
    }
}

#[test]
fn single_link_keeps_only_nstr_downlink_on_its_link() {
    let decide = |params, nstr| {
        let decision = instance("single-link", params).ap_access(&ap(Incoming, nstr, false));
        decision.unwrap().action
    };
    assert_eq!(decide("link=0", true), ApAction::Send);
    assert_eq!(decide("link=1", true), ApAction::Skip);
    assert_eq!(decide("link=1", false), ApAction::Send);
}
