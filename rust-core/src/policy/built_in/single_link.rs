//! `single-link`: an NSTR station's data stays on one link, in both directions.

use nstr_policy::{
    ApAction, ApView, Decision, Definition, Link, Params, Policy, Rng, StationAction, StationView,
};

/// The baseline that gives up the second link.
pub struct SingleLink {
    link: Link,
}

impl Definition for SingleLink {
    const NAME: &'static str = "single-link";
    const SUMMARY: &'static str = "Keeps all data from and to NSTR stations on one link.";
    const KEEPS_TO_STANDARD: bool = true;

    fn new(params: &mut Params) -> Self {
        SingleLink {
            link: params.link("link", Link::First, "The link that carries the data"),
        }
    }
}

impl Policy for SingleLink {
    fn station_access(&mut self, view: &StationView, _rng: &mut Rng) -> Decision<StationAction> {
        if view.link == self.link && view.may_send() {
            StationAction::SendAlone.into()
        } else {
            StationAction::Redraw.into()
        }
    }

    fn ap_access(&mut self, view: &ApView, _rng: &mut Rng) -> Decision<ApAction> {
        if view.destination.nstr && view.link != self.link {
            ApAction::Skip.into()
        } else {
            view.eager_action().into()
        }
    }
}
