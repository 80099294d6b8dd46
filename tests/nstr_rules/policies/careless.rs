//! Sends whenever a counter expires, whatever the other link is doing.

use nstr_policy::{
    ApAction, ApView, Decision, Definition, Params, Policy, Rng, StationAction, StationView,
};

struct Careless;

impl Definition for Careless {
    const NAME: &'static str = "careless";
    const SUMMARY: &'static str = "Ignores the other link.";
    const KEEPS_TO_STANDARD: bool = false;

    fn new(_params: &mut Params) -> Self {
        Careless
    }
}

impl Policy for Careless {
    fn station_access(&mut self, _view: &StationView, _rng: &mut Rng) -> Decision<StationAction> {
        StationAction::SendAlone.into()
    }

    fn ap_access(&mut self, _view: &ApView, _rng: &mut Rng) -> Decision<ApAction> {
        ApAction::Send.into()
    }
}

nstr_policy::export_policy!(Careless);
