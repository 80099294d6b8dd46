//! `conservative`: the baseline of Naribole, Lee, Kandala and Ranganath, WCNC 2020.
//!
//! Read, from their slides: a link's countdown is suspended while the other link receives anything.
//! Inferred: that this lasts through the gaps of an exchange and covers Wi-Fi that cannot be
//! decoded, but not noise; and that the AP keeps the rule of `wait`.

use nstr_policy::{
    Activity, Controls, Decision, Definition, LinkView, Params, Policy, Rng, StationAction,
    StationView,
};

/// Counts down only while both links are idle.
pub struct Conservative {
    controls: Controls,
}

impl Definition for Conservative {
    const NAME: &'static str = "conservative";
    const SUMMARY: &'static str =
        "Suspends a link's countdown while the other link receives anything, and sends alone.";
    const KEEPS_TO_STANDARD: bool = true;

    fn new(_params: &mut Params) -> Self {
        Conservative {
            controls: Controls::default().watch_links(),
        }
    }
}

fn is_quiet(link: &LinkView) -> bool {
    matches!(link.activity, Activity::Idle | Activity::Deaf) || link.noise
}

impl Policy for Conservative {
    fn station_access(&mut self, view: &StationView, _rng: &mut Rng) -> Decision<StationAction> {
        if view.may_send() && is_quiet(&view.other) {
            StationAction::SendAlone.into()
        } else {
            StationAction::Redraw.into()
        }
    }

    fn activity_changed(&mut self, view: &StationView) {
        self.controls = (self.controls).suspend(view.link.other(), !is_quiet(&view.own));
    }

    fn controls(&self) -> Controls {
        self.controls
    }
}
