//! `async`: the links contend independently, and the winner sends alone.

use nstr_policy::{Decision, Definition, Params, Policy, Rng, StationAction, StationView};

/// Never waits for the other link, which is deaf during each transmission.
pub struct Async;

impl Definition for Async {
    const NAME: &'static str = "async";
    const SUMMARY: &'static str = "Sends alone on the link whose counter expires. The other link is deaf meanwhile, and then recovers medium sync.";
    const KEEPS_TO_STANDARD: bool = true;

    fn new(_params: &mut Params) -> Self {
        Async
    }
}

impl Policy for Async {
    fn station_access(&mut self, view: &StationView, _rng: &mut Rng) -> Decision<StationAction> {
        if view.may_send() {
            StationAction::SendAlone.into()
        } else {
            StationAction::Redraw.into()
        }
    }
}
