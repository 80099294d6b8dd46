//! `conservative`: the baseline of Naribole, Lee, Kandala and Ranganath, WCNC 2020.
//!
//! Read, from their slides: a link's countdown is suspended while the other link is in the receive
//! state, and the AP sends nothing to an NSTR station while it receives a frame of its own BSS.
//! Inferred: that this state lasts through the gaps of an exchange, and that energy whose preamble
//! was missed is not part of it.

use nstr_policy::{
    Activity, ApAction, ApView, Controls, Decision, Definition, LinkView, Params, Policy, Rng,
    StationAction, StationView,
};

/// Counts down only while the other link receives nothing.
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

fn receives_nothing(link: &LinkView) -> bool {
    matches!(link.activity, Activity::Idle | Activity::Deaf) || link.noise || link.undecodable
}

impl Policy for Conservative {
    fn station_access(&mut self, view: &StationView, _rng: &mut Rng) -> Decision<StationAction> {
        if receives_nothing(&view.other) && view.other.activity != Activity::Deaf {
            StationAction::SendAlone.into()
        } else {
            StationAction::Redraw.into()
        }
    }

    fn ap_access(&mut self, view: &ApView, _rng: &mut Rng) -> Decision<ApAction> {
        match view.other.activity {
            Activity::Incoming if view.destination.nstr => ApAction::Redraw.into(),
            _ => view.eager_action().into(),
        }
    }

    fn activity_changed(&mut self, view: &StationView) {
        self.controls = (self.controls).suspend(view.link.other(), !receives_nothing(&view.own));
    }

    fn controls(&self) -> Controls {
        self.controls
    }
}
