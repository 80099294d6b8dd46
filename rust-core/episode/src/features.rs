//! What an agent observes of a station's view.

use nstr_policy::{Activity, Category, Link, StationView};

macro_rules! features {
    ($view:ident => $($name:ident: $value:expr,)*) => {
        pub const NAMES: &[&str] = &[$(stringify!($name)),*];

        /// Each from 0 to 1, in the order of [`NAMES`].
        pub fn of($view: &StationView) -> [f32; NAMES.len()] {
            [$(f32::from($value)),*]
        }
    };
}

features! { view =>
    second_link: view.link == Link::Second,
    urgent: matches!(view.category, Category::Video | Category::Voice),
    queued: squash(view.queue().packets.into(), 64),
    oldest_age: squash(view.queue().oldest_age_ns, 10_000_000),
    own_window: squash(view.own.window.into(), 16),
    own_sync_lost: view.own.sync_lost,
    own_busy_share: view.own.busy_share() as f32,
    own_airtime: squash(view.own.airtime_ns, 1_000_000),
    other_idle: view.other.is_idle(),
    other_overheard: view.other.activity == Activity::Overheard,
    other_undecodable: view.other.undecodable,
    other_holding: view.other.holding,
    other_ready: view.other.is_ready(),
    other_counter: squash(view.other.counter.into(), 16),
    other_window: squash(view.other.window.into(), 16),
    other_idle_time: squash(view.other.idle_ns, 100_000),
    other_remaining: squash(view.other.remaining_ns, 1_000_000),
    other_sync_lost: view.other.sync_lost,
    other_busy_share: view.other.busy_share() as f32,
    other_airtime: squash(view.other.airtime_ns, 1_000_000),
}

/// Maps any amount below 1, and `typical` to a half.
fn squash(amount: u64, typical: u64) -> f32 {
    amount as f32 / (amount + typical) as f32
}
