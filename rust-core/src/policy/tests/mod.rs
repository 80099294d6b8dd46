//! Policies driven by scripted views, with no engine.

mod abi;
mod adaptive;
mod built_ins;
mod guard;
mod params;

use nstr_policy::{Activity, ApView, Destination, LinkView, StationView, view};

use super::{GuardedPolicy, load, parse_spec};

const ACTIVITIES: [Activity; 7] = [
    Activity::Idle,
    Activity::Unidentified,
    Activity::Overheard,
    Activity::Incoming,
    Activity::Sending,
    Activity::Awaiting,
    Activity::Deaf,
];

fn instance(name: &str, params: &str) -> GuardedPolicy {
    load(&parse_spec(name, params).unwrap())
        .unwrap()
        .instantiate(1)
}

/// A backlogged link with seven slots left.
fn link(activity: Activity) -> LinkView {
    view!(LinkView {
        activity,
        idle_ns: if activity == Activity::Idle {
            43_000
        } else {
            0
        },
        counter: 7,
        window: 15,
        min_window: 15,
        has_data: true,
        slot_ns: 9_000,
        pifs_ns: 25_000,
    })
}

fn expired() -> LinkView {
    view!(LinkView {
        counter: 0,
        ..link(Activity::Idle)
    })
}

fn station(other: LinkView) -> StationView {
    view!(StationView {
        now_ns: 1_000_009_000,
        own: expired(),
        other
    })
}

fn ap(activity: Activity, nstr: bool, on_other_link: bool) -> ApView {
    let destination = view!(Destination {
        id: 3,
        nstr,
        on_other_link
    });
    view!(ApView {
        now_ns: 2_000,
        own: expired(),
        other: link(activity),
        destination
    })
}
