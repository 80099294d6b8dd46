//! `wait`: the rules of Jung et al., arXiv:2509.01201.

use nstr_policy::{Decision, Definition, Params, Policy, Rng, StationAction, StationView};

/// The paper's AP rule, and its redraw when a hold is interrupted, are the trait's defaults.
pub struct Wait;

impl Definition for Wait {
    const NAME: &'static str = "wait";
    const SUMMARY: &'static str = "Holds a counter at zero until the other link's is too, then sends on both. Draws again if either link is or turns busy.";
    const KEEPS_TO_STANDARD: bool = true;

    fn new(_params: &mut Params) -> Self {
        Wait
    }
}

impl Policy for Wait {
    fn station_access(&mut self, view: &StationView, _rng: &mut Rng) -> Decision<StationAction> {
        let action = if view.other.noise {
            // The paper knows only Wi-Fi, which ends. Waiting out noise could stall the queue.
            StationAction::SendAlone
        } else if !view.other.is_idle() {
            StationAction::Redraw
        } else if view.other.holding {
            StationAction::SendBoth
        } else if view.other.is_ready() {
            StationAction::Hold
        } else {
            // The other link will never reach zero, so waiting for it would stall the queue.
            StationAction::SendAlone
        };
        action.into()
    }
}
